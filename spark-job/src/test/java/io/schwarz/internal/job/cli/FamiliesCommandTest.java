package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.schwarz.internal.job.LocalSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The families of quantities, from a file to predictions. Their references are MLlib's own fits. */
class FamiliesCommandTest {
    private static final int ROWS = 240;

    @TempDir
    Path folder;

    /** Visits that are about Poisson in a number and a category. */
    private Path table(String name, UnaryOperator<String> change) throws IOException {
        Random random = new Random(1);
        StringBuilder text = new StringBuilder("age,town,visits\n");
        for (int row = 0; row < ROWS; row++) {
            double age = Math.round(100 * random.nextGaussian()) / 100.0;
            long visits = Math.round(Math.exp(0.5 * age + row % 3 * 0.4 + 0.5 * random.nextGaussian()));
            text.append(age + "," + List.of("c", "a", "b").get(row % 3) + "," + visits + "\n");
        }
        return Files.writeString(folder.resolve(name), change.apply(text.toString()));
    }

    private Invocation fit(Path table, String options) {
        return Invocation.of(
                "fit", table, "--label visits --quiet --overwrite " + options + " --out", folder.resolve("fit"));
    }

    private static double[] column(Path file, int index) throws IOException {
        return Files.readAllLines(file).stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",")[index]))
                .toArray();
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"gaussian", "poisson"})
    void theFitIsMllibsAndStockSparkScoresItAsPredictDoes(String family) throws IOException {
        Path table = table("visits.csv", text -> text);
        assertEquals("", fit(table, "--family " + family).succeeds().err());
        Invocation.of("predict", folder.resolve("fit"), table, "--out", folder.resolve("scored"))
                .succeeds();
        JsonNode summary = Invocation.summary(folder.resolve("fit"));
        assertEquals(
                "feature,coefficient",
                Files.readAllLines(folder.resolve("fit/coefficients.csv")).get(0));
        assertEquals(0, summary.get("options").get("reg_param").asDouble());
        assertEquals(
                summary.get("deviance").asDouble() / ROWS,
                Invocation.summary(folder.resolve("scored"))
                        .get("mean_deviance")
                        .asDouble(),
                1e-12);
        try (SparkSession spark = LocalSpark.session()) {
            Dataset<Row> rows = spark.read().option("header", true).csv(table.toString());
            Dataset<Row> coded = new VectorAssembler()
                    .setInputCols(new String[] {"x", "b", "c"})
                    .setOutputCol("features")
                    .transform(rows.selectExpr(
                            "double(age) x", "double(town = 'b') b", "double(town = 'c') c", "double(visits) label"));
            GeneralizedLinearRegressionModel stock = new GeneralizedLinearRegression()
                    .setFamily(family)
                    .setTol(1e-12)
                    .fit(coded);
            double[] b = stock.coefficients().toArray();
            assertArrayEquals(
                    new double[] {stock.intercept(), b[0], 0, b[1], b[2]},
                    column(folder.resolve("fit/coefficients.csv"), 1),
                    1e-7);
            assertEquals(stock.summary().deviance(), summary.get("deviance").asDouble(), 1e-7);
            assertEquals(
                    stock.summary().nullDeviance(), summary.get("null_deviance").asDouble(), 1e-7);
            assertArrayEquals(
                    column(folder.resolve("scored/predictions.csv"), 0),
                    PipelineModel.load(folder.resolve("fit/model").toString())
                            .transform(rows)
                            .select("prediction")
                            .collectAsList()
                            .stream()
                            .mapToDouble(row -> row.getDouble(0))
                            .toArray(),
                    1e-9);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"--family gaussian --elastic-net 1", "--family poisson"})
    void foldsChooseThePenaltyWithTheLeastDeviance(String options) throws IOException {
        fit(table("visits.csv", text -> text), options + " --cv 4").succeeds();
        JsonNode summary = Invocation.summary(folder.resolve("fit"));
        assertEquals(
                Arrays.stream(column(folder.resolve("fit/path.csv"), 1)).min().orElseThrow(),
                summary.get("mean_deviance").asDouble(),
                1e-12);
        assertTrue(summary.get("mean_deviance").asDouble()
                < 0.7 * summary.get("baseline_mean_deviance").asDouble());
    }

    @Test
    void withoutAnInterceptTheFirstCategoryThatVariesKeepsAllItsLevels() throws IOException {
        Path table = table(
                "sited.csv", text -> text.replaceAll("(?m)^(?=.)", "north,").replaceFirst("north", "site"));
        fit(table, "--family gaussian").succeeds();
        double deviance =
                Invocation.summary(folder.resolve("fit")).get("deviance").asDouble();
        fit(table, "--family gaussian --no-intercept").succeeds();
        assertEquals(
                deviance,
                Invocation.summary(folder.resolve("fit")).get("deviance").asDouble(),
                1e-9 * deviance);
    }

    @Test
    void aLabelIsReadAsAnyOtherNumberIs() throws IOException {
        fit(table("plain.csv", text -> text.replaceAll("(\\d)\n", "$1000.5\n")), "--family gaussian")
                .succeeds();
        double[] expected = column(folder.resolve("fit/coefficients.csv"), 1);
        fit(
                        table(
                                "money.csv",
                                text -> text.replace(',', ';')
                                        .replace('.', ',')
                                        .replaceAll("(\\d)\n", "$1.000,50 €\n")
                                        .replace(";0.000", ";0")),
                        "--family gaussian")
                .succeeds();
        assertArrayEquals(expected, column(folder.resolve("fit/coefficients.csv"), 1), 1e-9);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1,a,-2|--family poisson|line 242, column 'visits': the label is -2",
                "1,a,many|--family gaussian|line 242, column 'visits': 'many' is no number",
                "1,a,2|--family poisson --class-weight balanced|no classes"
            })
    void badInputIsRefusedWithItsCause(String row, String options, String cause) throws IOException {
        fit(table("bad.csv", text -> text + row + "\n"), options).isRefusedWith(cause);
    }
}
