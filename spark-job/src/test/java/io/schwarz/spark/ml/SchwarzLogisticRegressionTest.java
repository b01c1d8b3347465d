package io.schwarz.spark.ml;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.job.LocalSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SchwarzLogisticRegressionTest {
    private static SparkSession spark;

    @BeforeAll
    static void startSpark() {
        spark = LocalSpark.session();
    }

    @AfterAll
    static void stopSpark() {
        spark.stop();
    }

    /** Sorted by class. The third feature is sparse, and the fourth constant. */
    private static List<Row> rows(int classes) {
        Random random = new Random(classes);
        return IntStream.range(0, 150)
                .mapToObj(i -> {
                    int label = (int) (classes * Math.pow(i / 150.0, 1.5));
                    double[] x = {
                        label + random.nextGaussian(),
                        5 + 3 * (label % 2 + random.nextGaussian()),
                        i % 4 == 0 ? random.nextGaussian() : 0,
                        2
                    };
                    return RowFactory.create(
                            (double) label,
                            i % 2 == 0 ? new DenseVector(x) : new DenseVector(x).toSparse(),
                            i % 5 / 2.0);
                })
                .toList();
    }

    private static Dataset<Row> frame(List<Row> rows, int partitions) {
        StructType schema = new StructType()
                .add("label", "double")
                .add("features", SQLDataTypes.VectorType())
                .add("weight", "double");
        return spark.createDataFrame(
                JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(rows, partitions), schema);
    }

    private static Arguments option(
            String name, int classes, boolean unique, UnaryOperator<LogisticRegression> setting) {
        return Arguments.of(Named.of(name, setting), classes, unique);
    }

    static Stream<Arguments> options() {
        return Stream.of(
                option("binomial", 2, true, lr -> lr.setThreshold(0.3)),
                option("two classes as multinomial", 2, true, lr -> lr.setFamily("multinomial")),
                option(
                        "weights and thresholds",
                        3,
                        true,
                        lr -> lr.setWeightCol("weight").setThresholds(new double[] {0.2, 0.5, 0.3})),
                option("no standardisation", 3, true, lr -> lr.setStandardization(false)),
                option("no intercept", 3, true, lr -> lr.setFitIntercept(false)),
                option("L1", 2, true, lr -> lr.setElasticNetParam(1).setStandardization(false)),
                option("multinomial L1", 4, false, lr -> lr.setElasticNetParam(1)),
                option("elastic net", 3, true, lr -> lr.setElasticNetParam(0.4).setWeightCol("weight")),
                option("no penalty", 3, true, lr -> lr.setRegParam(0)),
                option(
                        "bounds",
                        2,
                        true,
                        lr -> lr.setUpperBoundsOnCoefficients(Matrices.dense(1, 4, new double[] {0.3, 9, 9, 9}))
                                .setLowerBoundsOnIntercepts(new DenseVector(new double[] {-1}))),
                option("multinomial bounds", 3, false, lr -> lr.setLowerBoundsOnCoefficients(Matrices.zeros(3, 4))));
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("options")
    void matchesMllibRunToConvergence(UnaryOperator<LogisticRegression> setting, int classes, boolean unique) {
        List<Row> rows = rows(classes);
        LogisticRegression stock = setting.apply(
                new LogisticRegression().setRegParam(0.05).setTol(1e-13).setMaxIter(400));
        LogisticRegressionModel theirs = stock.fit(frame(rows, 1));
        LogisticRegressionModel ours = setting.apply(
                        new SchwarzLogisticRegression().setRegParam(0.05).setTol(1e-11))
                .fit(frame(rows, 3));

        FitReport report = SchwarzLogisticRegression.report(ours).orElseThrow();
        double[] history = theirs.summary().objectiveHistory();
        double reached = history[history.length - 1];
        assertEquals("converged", report.stopReason());
        assertEquals(reached, report.objective(), 1e-7);
        assertTrue(report.objective() <= reached * (1 + 2e-11) && !(report.lowerBound() > reached));
        if (unique) {
            assertArrayEquals(
                    theirs.coefficientMatrix().toArray(),
                    ours.coefficientMatrix().toArray(),
                    1e-3);
            assertArrayEquals(
                    theirs.interceptVector().toArray(), ours.interceptVector().toArray(), 1e-3);
        }
        for (Row row : rows) {
            assertEquals(theirs.predict(row.<Vector>getAs(1)), ours.predict(row.<Vector>getAs(1)));
        }
    }

    @Test
    @Tag("slow")
    void theDualFormOnSparkGivesThePrimalsModelAndLeavesNothingCached() {
        Dataset<Row> data = frame(rows(3), 2).union(frame(List.of(), 2));
        SchwarzLogisticRegression estimator =
                new SchwarzLogisticRegression().setRegParam(1).setTol(1e-6);
        double[] primal = estimator.fit(data).coefficientMatrix().toArray();
        for (String method : List.of("peaceman-rachford", "momentum")) {
            assertArrayEquals(
                    primal,
                    estimator
                            .setForm("dual")
                            .setMethod(method)
                            .setNumPartitions(2)
                            .fit(data)
                            .coefficientMatrix()
                            .toArray(),
                    2e-3);
        }
        assertEquals(
                Map.of(),
                JavaSparkContext.fromSparkContext(spark.sparkContext()).getPersistentRDDs());
    }

    @Tag("slow")
    @Test
    void aClassWithoutWeightIsNoClassAndTheModelHasTheChosenPenalty() {
        Dataset<Row> data = spark.sql(
                "SELECT double(id % 3) AS label, double(id % 3 < 2) AS w, id % 3 + id % 7 / 3 AS x FROM range(90)");
        Dataset<Row> rows = new VectorAssembler()
                .setInputCols(new String[] {"x"})
                .setOutputCol("features")
                .transform(data);
        SchwarzLogisticRegression estimator = new SchwarzLogisticRegression().setNumFolds(3);
        estimator.setRegParam(5).setWeightCol("w");
        LogisticRegressionModel model = estimator.fit(rows);
        assertEquals(2, model.numClasses());
        assertEquals(SchwarzLogisticRegression.report(model).orElseThrow().regParam(), model.getRegParam());
        assertTrue(model.getRegParam() < 1);
    }

    @Test
    void balancedClassesEqualTheirWeightsAndAWarmStartIsDoneAtOnce() {
        List<Row> rows = rows(3);
        Map<Double, Long> counts =
                rows.stream().collect(Collectors.groupingBy(row -> row.getDouble(0), Collectors.counting()));
        List<Row> weighted = rows.stream()
                .map(row -> RowFactory.create(row.get(0), row.get(1), 1.0 / counts.get(row.getDouble(0))))
                .toList();
        LogisticRegressionModel expected = new SchwarzLogisticRegression()
                .setRegParam(0.1)
                .setTol(1e-12)
                .setWeightCol("weight")
                .fit(frame(weighted, 2));
        LogisticRegressionModel warm = new SchwarzLogisticRegression()
                .setRegParam(0.1)
                .setClassWeight("balanced")
                .setInitialModel(expected)
                .fit(frame(rows, 2));
        assertEquals(0, warm.summary().totalIterations());
        assertArrayEquals(
                expected.coefficientMatrix().toArray(), warm.coefficientMatrix().toArray(), 1e-12);
    }

    @Tag("slow")
    @Test
    void worksInAPipelineUnderCrossValidationAndSavesAndLoads(@TempDir Path folder) throws IOException {
        SchwarzLogisticRegression estimator =
                new SchwarzLogisticRegression().setForm("primal").setTol(1e-3).setLabelCol("label");
        new Pipeline()
                .setStages(new PipelineStage[] {estimator})
                .save(folder.resolve("pipeline").toString());
        Pipeline pipeline = Pipeline.load(folder.resolve("pipeline").toString());
        SchwarzLogisticRegression loaded = (SchwarzLogisticRegression) pipeline.getStages()[0];
        assertEquals(estimator.explainParams(), loaded.explainParams());

        double[] accuracies = new CrossValidator()
                .setEstimator(pipeline)
                .setNumFolds(2)
                .setEvaluator(new MulticlassClassificationEvaluator().setMetricName("accuracy"))
                .setEstimatorParamMaps(new ParamGridBuilder()
                        .addGrid(loaded.regParam(), new double[] {0.01, 100})
                        .build())
                .fit(frame(rows(3), 2))
                .avgMetrics();
        assertTrue(accuracies[0] > accuracies[1] + 0.1, Arrays.toString(accuracies));
    }

    @Tag("slow")
    @Test
    void whereMllibReturnsAModelSoDoesThis() {
        for (double[] labels : new double[][] {{0, 0, 0}, {1, 1, 1}, {2, 2, 2}, {0, 1, 1}, {0, 3, 3}}) {
            List<Row> rows = IntStream.range(0, 3)
                    .mapToObj(i -> RowFactory.create(labels[i], new DenseVector(new double[] {i}), 1.0))
                    .toList();
            LogisticRegressionModel model = new SchwarzLogisticRegression().fit(frame(rows, 2));
            assertEquals(
                    "no-minimum",
                    SchwarzLogisticRegression.report(model).orElseThrow().stopReason());
            rows.forEach(row -> assertEquals(row.getDouble(0), model.predict(row.<Vector>getAs(1))));
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "0, Infinity, 1, Column 'features': a value is infinite",
        "0, 1, -1, Column 'weight': a weight is -1",
        "0.5, 1, 1, Column 'label': a label is 0.5"
    })
    void badRowsThrowTheCommandsWords(double label, double x, double weight, String words) {
        Dataset<Row> data = frame(List.of(RowFactory.create(label, new DenseVector(new double[] {x}), weight)), 1);
        String message = assertThrows(
                        InputException.class,
                        () -> new SchwarzLogisticRegression()
                                .setWeightCol("weight")
                                .fit(data))
                .getMessage();
        assertTrue(message.contains(words), message);
    }

    @Tag("slow")
    @Test
    void foldsChooseThePenaltyWhateverThePartitionsAndTheModelIsMllibsAtIt() {
        SchwarzLogisticRegression estimator =
                new SchwarzLogisticRegression().setNumFolds(4).setTol(1e-11);
        LogisticRegressionModel model = estimator.fit(frame(rows(3), 1));
        FitReport report = SchwarzLogisticRegression.report(model).orElseThrow();
        PathPoint best = Collections.min(report.path(), Comparator.comparingDouble(PathPoint::logLoss));
        assertEquals(best.regParam(), report.regParam());
        assertTrue(report.path().get(0).logLoss() > best.logLoss() && best.logLossError() > 0);
        assertEquals(
                best.logLoss(),
                SchwarzLogisticRegression.report(estimator.fit(frame(rows(3), 5))).orElseThrow().path().stream()
                        .mapToDouble(PathPoint::logLoss)
                        .min()
                        .orElseThrow(),
                1e-4);
        assertArrayEquals(
                new LogisticRegression()
                        .setRegParam(best.regParam())
                        .setTol(1e-13)
                        .fit(frame(rows(3), 1))
                        .coefficientMatrix()
                        .toArray(),
                model.coefficientMatrix().toArray(),
                1e-3);
    }
}
