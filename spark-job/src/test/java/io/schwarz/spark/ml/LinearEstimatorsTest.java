package io.schwarz.spark.ml;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.job.LocalSpark;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.feature.OneHotEncoder;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The linear and the generalised linear Estimator beside MLlib's own, and separated levels in all three. */
@Tag("slow")
class LinearEstimatorsTest {
    private static SparkSession spark;
    private static Dataset<Row> data;

    /** The feature far from 0 makes the fit centre its rows. */
    @BeforeAll
    static void startSpark() {
        spark = LocalSpark.session();
        Random random = new Random(1);
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < 300; i++) {
            double[] x = {random.nextDouble(), 3 * random.nextDouble(), 40 + random.nextDouble(), i % 3 == 0 ? 1 : 0};
            double mean = 2 + x[0] + 0.4 * x[1] - 0.5 * x[3];
            rows.add(RowFactory.create(
                    Vectors.dense(x),
                    mean * (0.5 + random.nextDouble()),
                    Math.floor(2 * mean * random.nextDouble()),
                    Math.min(4, Math.floor(1.6 * mean * random.nextDouble())) / 4,
                    1.0 + random.nextInt(3),
                    0.02 * random.nextDouble(),
                    (double) (i % 4)));
        }
        StructType schema = new StructType().add("features", SQLDataTypes.VectorType());
        for (String name : List.of("amount", "count", "share", "weight", "offset", "level")) {
            schema = schema.add(name, DataTypes.DoubleType);
        }
        data = spark.createDataFrame(rows, schema).cache();
        data.count();
    }

    @AfterAll
    static void stopSpark() {
        spark.stop();
    }

    private static void assertClose(double[] expected, double[] actual, double tolerance) {
        assertEquals(expected.length, actual.length);
        for (int j = 0; j < expected.length; j++) {
            assertEquals(expected[j], actual[j], tolerance * (0.01 + Math.abs(expected[j])), "entry " + j);
        }
    }

    private static double[] all(Vector slopes, double intercept) {
        return DoubleStream.concat(Arrays.stream(slopes.toArray()), DoubleStream.of(intercept))
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({
        "gaussian, , amount, 0, true",
        "gaussian, , amount, 0.3, true",
        "gaussian, , amount, 0.3, false",
        "gaussian, log, amount, 0.1, true",
        "gaussian, inverse, amount, 0, true",
        "binomial, , share, 0.05, true",
        "binomial, probit, share, 0, false",
        "binomial, cloglog, share, 0.05, true",
        "Poisson, , count, 0.1, true",
        "poisson, identity, count, 0, true",
        "poisson, sqrt, count, 0.1, false",
        "gamma, , amount, 0.1, true",
        "gamma, identity, amount, 0, true",
        "gamma, log, amount, 0.1, true",
        "1.5, , amount, 0, true",
        "1.2, 0, count, 0.1, true",
        "3, 0.25, amount, 0.1, true"
    })
    void everyFamilyAndLinkAgreesWithMllib(
            String family, @Nullable String link, String label, double regParam, boolean intercept) {
        GeneralizedLinearRegression theirs = new GeneralizedLinearRegression();
        GeneralizedLinearRegression ours = new SchwarzGeneralizedLinearRegression();
        for (GeneralizedLinearRegression estimator : List.of(theirs, ours)) {
            boolean tweedie = Character.isDigit(family.charAt(0));
            estimator
                    .setFamily(tweedie ? "tweedie" : family)
                    .setRegParam(regParam)
                    .setFitIntercept(intercept)
                    .setWeightCol("weight")
                    .setOffsetCol("offset")
                    .setLabelCol(label);
            if (tweedie) {
                estimator.setVariancePower(Double.parseDouble(family));
            }
            if (link != null && tweedie) {
                estimator.setLinkPower(Double.parseDouble(link));
            } else if (link != null) {
                estimator.setLink(link);
            }
        }
        GeneralizedLinearRegressionModel expected = theirs.setTol(1e-8).fit(data);
        GeneralizedLinearRegressionModel model = ours.fit(data);
        assertEquals(
                "converged",
                SchwarzGeneralizedLinearRegression.report(model).orElseThrow().stopReason());
        assertClose(
                all(expected.coefficients(), expected.intercept()), all(model.coefficients(), model.intercept()), 1e-4);
        assertClose(
                expected.summary().coefficientStandardErrors(), model.summary().coefficientStandardErrors(), 1e-5);
        assertEquals(
                1,
                JavaSparkContext.fromSparkContext(spark.sparkContext())
                        .getPersistentRDDs()
                        .size());
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0, true, true, auto",
        "0.3, 0, true, true, auto",
        "0.3, 0, false, false, normal",
        "0.1, 0.5, true, true, auto",
        "0.1, 1, false, true, auto",
        "0.3, 0, true, true, l-bfgs",
        "0.1, 0.5, false, true, l-bfgs"
    })
    void leastSquaresAgreesWithMllib(
            double regParam, double elasticNet, boolean standardize, boolean intercept, String solver) {
        LinearRegression ours = new SchwarzLinearRegression()
                .setRegParam(regParam)
                .setElasticNetParam(elasticNet)
                .setStandardization(standardize)
                .setFitIntercept(intercept)
                .setSolver(solver)
                .setWeightCol("weight")
                .setLabelCol("amount");
        LinearRegressionModel expected = ours.copyValues(new LinearRegression(), ParamMap.empty())
                .setTol(1e-14)
                .setMaxIter(1000)
                .fit(data);
        LinearRegressionModel model = ours.fit(data);
        assertClose(
                all(expected.coefficients(), expected.intercept()), all(model.coefficients(), model.intercept()), 1e-4);
        assertEquals(expected.summary().r2adj(), model.summary().r2adj(), 1e-6);
        if (elasticNet == 0 && !solver.equals("l-bfgs")) {
            assertClose(expected.summary().tValues(), model.summary().tValues(), 1e-5);
        } else {
            double[] theirs = expected.summary().objectiveHistory();
            double[] history = model.summary().objectiveHistory();
            assertEquals(theirs[theirs.length - 1], history[history.length - 1], 1e-9);
        }
    }

    /** MLlib has nothing to compare with here, so the gradient is held to the conditions for the lasso's minimum. */
    @Test
    void aWideLassoWithFactorsIsAtItsMinimum() {
        int width = 5000;
        Random random = new Random(2);
        List<Row> rows = IntStream.range(0, 2000)
                .mapToObj(i -> RowFactory.create(
                        Vectors.sparse(width, new int[] {i % 10, 10 + random.nextInt(width - 10)}, new double[] {1, 1}),
                        (double) random.nextInt(2 + i % 10)))
                .toList();
        double[] factors = new double[width];
        Arrays.setAll(factors, j -> j == 0 ? 0 : 1 + j % 2);
        double regParam = 1e-3;
        GeneralizedLinearRegressionModel model = new SchwarzGeneralizedLinearRegression()
                .setFamily("poisson")
                .setRegParam(regParam)
                .setElasticNetParam(1)
                .setPenaltyFactors(factors)
                .setTol(1e-9)
                .fit(spark.createDataFrame(
                        rows,
                        new StructType()
                                .add("features", SQLDataTypes.VectorType())
                                .add("label", DataTypes.DoubleType)));
        double[] slopes = new double[width];
        for (Row row : rows) {
            Vector x = row.getAs(0);
            Arrays.stream(x.toSparse().indices())
                    .forEach(j -> slopes[j] += (row.getDouble(1) - model.predict(x)) / rows.size());
        }
        for (int j = 0; j < width; j++) {
            double b = model.coefficients().apply(j);
            double allowed = regParam * factors[j];
            assertEquals(
                    b == 0 ? Math.max(-allowed, Math.min(allowed, slopes[j])) : Math.signum(b) * allowed,
                    slopes[j],
                    1e-6);
        }
        assertTrue(model.coefficients().numNonzeros() > 10);
    }

    @ParameterizedTest
    @CsvSource({"gaussian, amount, 0.5", "binomial, share, 0", "binomial, share, 0.5"})
    void theFoldsChoiceGivesTheSameModelAsARegParam(String family, String label, double elasticNet) {
        SchwarzGeneralizedLinearRegression estimator = new SchwarzGeneralizedLinearRegression()
                .setFamily(family)
                .setLabelCol(label)
                .setElasticNetParam(elasticNet);
        GeneralizedLinearRegressionModel chosen = estimator.setNumFolds(3).fit(data);
        assertTrue(chosen.getRegParam() > 0);
        assertTrue(SchwarzGeneralizedLinearRegression.report(chosen)
                        .orElseThrow()
                        .path()
                        .size()
                > 2);
        assertClose(
                estimator
                        .setNumFolds(0)
                        .setRegParam(chosen.getRegParam())
                        .fit(data)
                        .coefficients()
                        .toArray(),
                chosen.coefficients().toArray(),
                1e-4);
    }

    private static Dataset<Row> withLevels(Dataset<Row> rows) {
        return new VectorAssembler()
                .setInputCols(new String[] {"offset", "kind"})
                .setOutputCol("x")
                .transform(new OneHotEncoder()
                        .setInputCol("level")
                        .setOutputCol("kind")
                        .fit(rows)
                        .transform(rows));
    }

    @Test
    void aLevelThatNeverHasSomeClassIsNamed() {
        Dataset<Row> rows =
                withLevels(data.withColumn("label", functions.expr("double(pmod(hash(offset), if(level = 1, 2, 3)))")));
        FitReport report = SchwarzLogisticRegression.report(
                        new SchwarzLogisticRegression().setFeaturesCol("x").fit(rows))
                .orElseThrow();
        assertEquals("no-minimum", report.stopReason());
        assertTrue(report.warnings().get(0).contains("'kind_1' is never 2"), report.warnings()::toString);
    }

    /** OneHotEncoder drops level 3. The infimum is MLlib's minimum on the other three quarters of the rows. */
    @ParameterizedTest
    @CsvSource({"1, ': ''kind_1''.'", "3, the dropped level (all 0 from 'kind_0' to 'kind_2')"})
    void aSeparatedLevelIsNamedAndTheInfimumReported(int level, String named) {
        Dataset<Row> rows =
                data.withColumn("label", functions.expr("if(level = " + level + " or count < 2, 0.0, 1.0)"));
        Dataset<Row> rest = withLevels(
                rows.filter("level != " + level).withColumn("level", functions.expr("if(level = 3, 1.0, level)")));
        GeneralizedLinearRegressionModel expected = new GeneralizedLinearRegression()
                .setFamily("binomial")
                .setFeaturesCol("x")
                .fit(rest);
        double infimum = expected.summary().deviance() / 2 / 300;
        GeneralizedLinearRegressionModel general = new SchwarzGeneralizedLinearRegression()
                .setFamily("binomial")
                .setFeaturesCol("x")
                .fit(withLevels(rows));
        LogisticRegressionModel logistic = new SchwarzLogisticRegression()
                .setTol(1e-10)
                .setFeaturesCol("x")
                .fit(withLevels(rows));
        for (FitReport report : List.of(
                SchwarzGeneralizedLinearRegression.report(general).orElseThrow(),
                SchwarzLogisticRegression.report(logistic).orElseThrow())) {
            assertEquals("no-minimum", report.stopReason());
            assertEquals(infimum, report.objective(), 1e-9);
            assertEquals(1, report.warnings().size(), report.warnings()::toString);
            assertTrue(report.warnings().get(0).contains(named), report.warnings()::toString);
        }
        assertEquals(infimum, general.summary().deviance() / 2 / 300, 1e-9);
        assertEquals(expected.coefficients().apply(0), logistic.coefficients().apply(0), 1e-3);
    }

    /** Only the separated level is unpenalised, so the penalty on the others must still be that of a mean over all rows. */
    @Test
    void rowsThatAreSetAsideDoNotChangeThePenalty() {
        Dataset<Row> rows =
                withLevels(data.withColumn("label", functions.expr("if(level = 1 or count < 2, 0.0, 1.0)")));
        SchwarzLogisticRegression estimator = new SchwarzLogisticRegression()
                .setFeaturesCol("x")
                .setRegParam(0.05)
                .setStandardization(false)
                .setTol(1e-10);
        LogisticRegressionModel nearly =
                estimator.setPenaltyFactors(new double[] {1, 1, 1e-9, 1}).fit(rows);
        LogisticRegressionModel model =
                estimator.setPenaltyFactors(new double[] {1, 1, 0, 1}).fit(rows);
        assertEquals(
                SchwarzLogisticRegression.report(nearly).orElseThrow().objective(),
                SchwarzLogisticRegression.report(model).orElseThrow().objective(),
                1e-7);
        assertEquals(nearly.coefficients().apply(1), model.coefficients().apply(1), 1e-4);
    }

    @Test
    void degenerateTablesGetAModelAndBadOnesAMessage() {
        Dataset<Row> twice = new VectorAssembler()
                .setInputCols(new String[] {"count", "share", "copy"})
                .setOutputCol("x")
                .transform(data.withColumn("copy", functions.expr("2 * count"))
                        .withColumn("label", functions.expr("1 + count - share")));
        LinearRegressionModel exact =
                new SchwarzLinearRegression().setFeaturesCol("x").fit(twice);
        FitReport report = SchwarzLinearRegression.report(exact).orElseThrow();
        assertArrayEquals(new double[] {1, -1, 0, 1}, all(exact.coefficients(), exact.intercept()), 1e-9);
        assertEquals("converged", report.stopReason());
        assertTrue(report.warnings().get(0).endsWith("coefficient of 0: 'copy'."), report.warnings()::toString);
        assertEquals(
                7,
                new SchwarzLinearRegression()
                        .setRegParam(0.1)
                        .fit(data.withColumn("label", functions.lit(7)))
                        .intercept());
        Dataset<Row> empty = new VectorAssembler()
                .setInputCols(new String[0])
                .setOutputCol("x")
                .transform(data);
        assertEquals(
                Math.log(data.agg(functions.avg("count")).first().getDouble(0)),
                new SchwarzGeneralizedLinearRegression()
                        .setFamily("poisson")
                        .setFeaturesCol("x")
                        .setLabelCol("count")
                        .fit(empty)
                        .intercept(),
                1e-9);
        Map<String, Runnable> faults = Map.of(
                "For the loss huber",
                        () -> new SchwarzLinearRegression()
                                .setLoss("huber")
                                .setLabelCol("count")
                                .fit(data),
                "Column 'count': a label is 0, but labels must be above 0",
                        () -> new SchwarzGeneralizedLinearRegression()
                                .setFamily("gamma")
                                .setLabelCol("count")
                                .fit(data),
                "2 penalty factors for 4 features",
                        () -> new SchwarzLinearRegression()
                                .setPenaltyFactors(new double[2])
                                .setLabelCol("count")
                                .fit(data),
                "elasticNetParam must be",
                        () -> new SchwarzGeneralizedLinearRegression()
                                .setElasticNetParam(2)
                                .setLabelCol("count")
                                .fit(data));
        faults.forEach((words, fit) -> {
            String message = assertThrows(InputException.class, fit::run).getMessage();
            assertTrue(message.contains(words), message);
        });
    }
}
