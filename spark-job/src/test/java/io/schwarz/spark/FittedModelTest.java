package io.schwarz.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.job.LocalSpark;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.feature.RFormula;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code Schwarz.fit} and {@code Schwarz.load}. */
@Tag("slow")
class FittedModelTest {
    private static final Map<String, Object> POISSON = Map.of(
            "label",
            "claims",
            "family",
            "poisson",
            "exposure",
            "years",
            "features",
            List.of("age", "area"),
            "standard_errors",
            "classical",
            "reference",
            Map.of("area", "=c"));

    private static SparkSession spark;
    private static Dataset<Row> table;

    @TempDir
    Path folder;

    /** The levels need quotes or an apostrophe in a CSV file, and no model could read the column {@code notes}. */
    @BeforeAll
    static void startSpark() {
        spark = LocalSpark.session();
        table = spark.range(0, 400, 1, 3)
                .selectExpr(
                        "id",
                        "cast(pmod(hash(id), 50) as double) age",
                        "array('a, \"b\"', 'b', '=c')[cast(id % 3 as int)] area",
                        "(1 + id % 4) / 4 years",
                        "pmod(hash(id, 1), 3 + id % 3) claims",
                        "map('k', array(id)) `notes.all`");
    }

    @AfterAll
    static void stopSpark() {
        spark.stop();
    }

    private static double[] numbers(Dataset<Row> rows, String column) {
        return rows.select(column).collectAsList().stream()
                .mapToDouble(row -> row.getDouble(0))
                .toArray();
    }

    private static JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(spark.sparkContext());
    }

    @Test
    void aFitAgreesWithMllibAndLeavesTheSessionAsItWas() {
        String settings = spark.conf().getAll().toString();
        FittedModel model = Schwarz.fit(table, POISSON);
        assertEquals(settings, spark.conf().getAll().toString());
        assertEquals(Map.of(), context().getPersistentRDDs());
        Dataset<Row> plain = table.selectExpr("claims", "age", "area", "log(years) offset");
        Dataset<Row> encoded = new RFormula()
                .setFormula("claims ~ age + area")
                .setStringIndexerOrderType("alphabetDesc")
                .fit(plain)
                .transform(plain);
        GeneralizedLinearRegressionModel expected = new GeneralizedLinearRegression()
                .setFamily("poisson")
                .setOffsetCol("offset")
                .fit(encoded);
        assertEquals(expected.summary().deviance(), (Double) model.summary().get("deviance"), 1e-7);
        Dataset<Row> inference = model.inference().orElseThrow();
        assertEquals(
                List.of("(intercept)", "age", "area=a, \"b\"", "area=b"),
                inference.collectAsList().stream().map(row -> row.getString(0)).toList());
        double[] errors = expected.summary().coefficientStandardErrors();
        assertArrayEquals(
                new double[] {errors[3], errors[0], errors[2], errors[1]}, numbers(inference, "standard_error"), 1e-6);
        assertEquals(expected.intercept(), numbers(model.coefficients(), "coefficient")[0], 1e-6);
        Dataset<Row> scored = model.transform(table);
        assertEquals(table.collectAsList(), scored.drop("prediction").collectAsList());
        assertArrayEquals(numbers(expected.transform(encoded), "prediction"), numbers(scored, "prediction"), 1e-5);
    }

    @Test
    void transformIsLazyAndKeepsRowsWithGaps() {
        FittedModel model = Schwarz.fit(table, POISSON);
        Dataset<Row> failing =
                model.transform(table.withColumn("age", functions.expr("cast(raise_error('read') as double)")));
        assertThrows(Exception.class, failing::collectAsList);
        List<Row> rows = model.transform(
                        spark.sql(
                                "select * from values (1d, 'b', 1d), (null, null, null), (null, 'new', 1d) as t(age, area, years)"))
                .collectAsList();
        assertNull(rows.get(1).get(3));
        assertTrue(rows.get(0).getDouble(3) > 0 && rows.get(2).getDouble(3) > 0);
        assertThrows(InputException.class, () -> model.transform(table.drop("years")));
        assertThrows(InputException.class, () -> model.transform(model.transform(table)));
    }

    @Test
    void aSavedModelLoadsAndIsNotReplacedUnasked() {
        FittedModel model = Schwarz.fit(table, POISSON);
        String path = folder.resolve("a model").toString();
        model.save(path);
        FittedModel loaded = Schwarz.load(spark, path);
        assertThrows(InputException.class, () -> loaded.save(path));
        loaded.save(path, true);
        assertEquals(model.summary(), Schwarz.load(spark, path).summary());
        assertEquals(
                model.inference().orElseThrow().collectAsList(),
                loaded.inference().orElseThrow().collectAsList());
        FittedModel alone = Schwarz.load(spark, path + "/model");
        alone.save(folder.resolve("again").toString());
        assertEquals(
                model.coefficients().collectAsList(),
                Schwarz.load(spark, folder.resolve("again").toString())
                        .coefficients()
                        .collectAsList());
    }

    @Test
    void aModelOfTheFirstFormatGivesTheProbabilitiesThatItGave() {
        Path stored = Path.of("src/test/resources/stored/format-1-kinds").toAbsolutePath();
        Dataset<Row> words = spark.read()
                .format("libsvm")
                .load(stored.resolve("inputs/words.svm").toString());
        Dataset<Row> then = spark.read()
                .option("header", true)
                .option("inferSchema", true)
                .csv(stored.resolve("scores/words/predictions.csv").toString());
        FittedModel model = Schwarz.load(spark, stored.resolve("models/words").toString());
        String column = then.columns()[1];
        assertArrayEquals(
                numbers(then, "`" + column + "`"), numbers(model.transform(words), "`" + column + "`"), 1e-12);
        assertEquals("converged", model.summary().get("status"));
    }

    @Test
    void aFailedFitSaysWhyAndLeavesNothingCached() {
        Dataset<Row> plain = table.drop("notes.all");
        Map<String, Map<String, ?>> faults = Map.of(
                "Did you mean reg_param", Map.of("reg_parm", 1),
                "only for the command line", Map.of("out", "here"),
                "it must be above 0", Map.of("label", "claims", "family", "gamma"),
                "there is no minimum",
                        Map.of("label", "old", "reg-param", 0, "test", plain.withColumn("old", functions.lit(true))));
        faults.forEach((words, options) -> {
            String message = assertThrows(
                            InputException.class,
                            () -> Schwarz.fit(plain.withColumn("old", functions.expr("age > 20")), options))
                    .getMessage();
            assertTrue(message.contains(words), message);
            assertEquals(Map.of(), context().getPersistentRDDs());
        });
    }
}
