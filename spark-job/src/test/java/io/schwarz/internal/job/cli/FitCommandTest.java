package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.schwarz.internal.job.LocalSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitCommandTest {
    private static final Path CROPS = Path.of("../datasets/samples/crops.csv");

    @TempDir
    Path folder;

    @Tag("slow")
    @Test
    void aFitPredictsAlikeByItselfAsStockStagesAndFromParquet() throws IOException {
        Path fit = folder.resolve("the fit");
        String printed = Invocation.of("fit --label CROP", CROPS, "--test", CROPS, "--out", fit)
                .succeeds()
                .out();
        JsonNode summary = Invocation.summary(fit);
        assertTrue(printed.contains("accuracy 0.") && summary.get("accuracy").asDouble() > 0.8, printed);
        assertTrue(summary.get("objective").asDouble()
                <= summary.get("lower_bound").asDouble() * (1 + 1e-6));
        assertEquals(
                List.of(
                        "feature,barley",
                        "(intercept)",
                        "temperature",
                        "rainfall",
                        "soil_ph",
                        "nitrogen",
                        "soil=clay",
                        "soil=loam",
                        "soil=sand"),
                Files.readAllLines(fit.resolve("coefficients.csv")).stream()
                        .map(line -> line.replaceAll(",[-\\dmpr].*", ""))
                        .toList());

        Path other = Files.writeString(
                folder.resolve("other.csv"),
                "soil,nitrogen,soil_ph,rainfall,temperature\nclay,0.7,6,1200,27\npeat,,7.5,450,11\n");
        Invocation.of("predict", fit, other, "--out", folder.resolve("scores")).succeeds();
        List<String[]> lines = Files.readAllLines(folder.resolve("scores/predictions.csv")).stream()
                .map(line -> line.split(","))
                .toList();
        assertArrayEquals(new String[] {"prediction", "p_barley", "p_maize", "p_potato", "p_rice"}, lines.get(0));
        assertEquals(List.of("rice", "barley"), List.of(lines.get(1)[0], lines.get(2)[0]));

        try (SparkSession spark = LocalSpark.session()) {
            Dataset<Row> table = spark.read().option("header", true).csv(other.toString());
            List<Row> scored = PipelineModel.load(fit.resolve("model").toString())
                    .transform(table)
                    .select("predicted_label", "probability")
                    .collectAsList();
            for (int i = 0; i < 2; i++) {
                assertEquals(lines.get(i + 1)[0], scored.get(i).getString(0));
                assertArrayEquals(
                        Arrays.stream(lines.get(i + 1))
                                .skip(1)
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        scored.get(i).<Vector>getAs(1).toArray(),
                        1e-12);
            }
            spark.read()
                    .option("header", true)
                    .option("inferSchema", true)
                    .csv(CROPS.toString())
                    .repartition(3)
                    .write()
                    .parquet(folder.resolve("parts").toString());
        }
        Invocation.of(
                        "predict --format parquet --overwrite",
                        fit.resolve("model"),
                        folder.resolve("parts"),
                        "--out",
                        folder.resolve("scores"))
                .succeeds();
        assertEquals(
                List.of("figures.json", "predictions.parquet", "report.html", "spark.log", "summary.json"),
                Invocation.names(folder.resolve("scores")));
        assertEquals(
                summary.get("log_loss").asDouble(),
                Invocation.summary(folder.resolve("scores")).get("log_loss").asDouble(),
                1e-12);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            a,b/1,x/2,y                | --quiet            | no column called label
            a,label/1,x/2,x            | --quiet            | column 'label': there is only one class
            a,label/1,x/2,y/oops,x     | --quiet            | line 4, column 'a': 'oops' stands among numbers
            a,w,label/1,1,x/2,-3,y     | --weight-column w  | line 3, column 'w': a weight is -3
            a,label/1,x/2,y            | --reg-param 0      | the classes are separable
            a,label/,x/,y/1,x          | --missing drop     | 2 of 3 rows lack values, in a (2)
            a,label/1,x/2,y/3,z        | --family binomial  | there are 3 classes
            1 1:1/0 2000000000:1       | --form auto        | too large for memory
            """)
    void badInputGetsOneMessageAndNoFiles(String text, String options, String cause) throws IOException {
        Path data = Files.writeString(folder.resolve("data"), text.replace('/', '\n'));
        Invocation.of(
                        "fit",
                        data,
                        options.contains("quiet") ? options : options + " --quiet",
                        "--out",
                        folder.resolve("run"))
                .isRefusedWith(cause);
        assertFalse(Files.exists(folder.resolve("run")));
    }
}
