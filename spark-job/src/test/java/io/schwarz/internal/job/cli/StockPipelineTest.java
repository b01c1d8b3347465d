package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.job.LocalSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.Metadata;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A stored model, loaded by stock Spark, against {@code predict}. */
@Tag("slow")
class StockPipelineTest {
    private static final String HEADING = "car.age,to`wn,fuel,load,years,shift,tries,wins,count,cost,won,grade\n";

    @TempDir
    Path folder;

    /** Some rows lack a feature. New rows also go beyond the knots, have an unknown town, and may lack their offset. */
    private Path table(String name, int rows, boolean fresh) throws IOException {
        Random random = new Random(rows);
        StringBuilder text = new StringBuilder(HEADING);
        for (int row = 0; row < rows; row++) {
            double age = (fresh ? 9 : 1) * random.nextGaussian();
            double mean = Math.exp(0.2 * Math.tanh(age) + 0.1 * (row % 3));
            text.append(Stream.of(
                            row % 11 == 3 ? "" : age,
                            row % 13 == 5
                                    ? ""
                                    : fresh && row % 7 == 0
                                            ? "Nowhere"
                                            : List.of("Ayr", "Ely", "Rye").get(row % 3),
                            random.nextBoolean() ? "gas" : "oil",
                            random.nextDouble(),
                            0.5 + random.nextDouble(),
                            fresh && row == 4 ? "" : random.nextDouble() / 10,
                            5,
                            random.nextInt(6),
                            Math.round(3 * mean * random.nextDouble()),
                            mean * (1 + random.nextDouble()),
                            age + random.nextGaussian() > 0 ? "won't" : "lost",
                            "abc".charAt(random.nextInt(3)))
                    .map(String::valueOf)
                    .collect(Collectors.joining(",", "", "\n")));
        }
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void everyKindOfModelScoresAsPredictDoesAndLeavesNoOtherColumns() throws IOException {
        Path training = table("old.csv", 300, false);
        Path fresh = table("new.csv", 30, true);
        List<String> kinds = List.of(
                "count --family poisson --exposure years --offset shift --spline car.age --interact to`wn:fuel --interact car.age:to`wn --interact load:car.age",
                "cost --family tweedie --link -0.5",
                "wins --family binomial --trials tries --link cloglog",
                "won --link probit --offset shift",
                "won --offset shift",
                "grade --spline car.age");
        for (int k = 0; k < kinds.size(); k++) {
            fitAndPredict(
                    k,
                    training,
                    "--features car.age,to`wn,fuel,load --missing indicator --label " + kinds.get(k),
                    fresh);
        }
        try (SparkSession spark = LocalSpark.session()) {
            Dataset<Row> rows = spark.read().option("header", true).csv(fresh.toString());
            Dataset<Row> described = rows.withMetadata("fuel", Metadata.fromJson("{\"comment\":\"What it burns\"}"));
            for (int k = 0; k < kinds.size(); k++) {
                compare(k, described);
            }
            Dataset<Row> unexposed = model(0).transform(rows.withColumn("years", functions.lit(0)));
            Exception refusal = assertThrows(Exception.class, unexposed::collectAsList);
            assertTrue(
                    String.valueOf(refusal.getMessage()).contains("An exposure in the column 'years' is not above 0"));
        }
    }

    @Test
    void vectorsAndWideArraysScoreAsPredictDoes() throws IOException {
        Path table = folder.resolve("vectors");
        try (SparkSession spark = LocalSpark.session()) {
            Dataset<Row> rows = spark.range(0, 60, 1, 1)
                    .selectExpr(
                            "sin(id) AS a",
                            "cos(3 * id) AS b",
                            "IF(id % 3 = 0, 'gas', 'oil') AS fuel",
                            "sin(7 * id) + id % 3 AS y",
                            "transform(sequence(1, 2100), k -> sin(k * id)) AS wide");
            new VectorAssembler()
                    .setInputCols(new String[] {"a", "b"})
                    .setOutputCol("features")
                    .transform(rows)
                    .drop("a", "b")
                    .write()
                    .parquet(table.toString());
        }
        fitAndPredict(0, table, "--label y --family gaussian --features features,fuel --interact fuel:features", table);
        fitAndPredict(1, table, "--label y --family gaussian --features features", table);
        fitAndPredict(2, table, "--label fuel --features wide --reg-param 10", table);
        try (SparkSession spark = LocalSpark.session()) {
            for (int k = 0; k < 3; k++) {
                compare(k, spark.read().parquet(table.toString()));
            }
        }
    }

    private void fitAndPredict(int number, Path training, String options, Path fresh) {
        Invocation.of("fit", training, options, "--quiet --out", folder.resolve("fit" + number))
                .succeeds();
        Invocation.of("predict", folder.resolve("fit" + number), fresh, "--out", folder.resolve("scored" + number))
                .succeeds();
    }

    private PipelineModel model(int number) {
        return PipelineModel.load(
                folder.resolve("fit" + number).resolve("model").toString());
    }

    private void compare(int number, Dataset<Row> rows) throws IOException {
        List<String[]> lines = Files.readAllLines(
                        folder.resolve("scored" + number).resolve("predictions.csv"))
                .stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
        boolean classes = lines.get(0).length > 1;
        Dataset<Row> scored = model(number).transform(rows);
        int own = rows.columns().length;
        assertEquals(
                List.of(rows.schema().fields()),
                List.of(scored.schema().fields()).subList(0, own));
        assertEquals(
                classes
                        ? List.of("rawPrediction", "probability", "prediction", "predicted_label")
                        : List.of("prediction"),
                Stream.of(scored.columns()).skip(own).toList());
        List<Row> results = scored.collectAsList();
        assertEquals(lines.size(), results.size());
        for (int i = 0; i < lines.size(); i++) {
            String[] line = lines.get(i);
            Row row = results.get(i);
            String where = "model " + number + ", row " + i;
            if (line[0].isEmpty()) {
                assertTrue(IntStream.range(own, row.size()).allMatch(row::isNullAt), where);
                continue;
            }
            double[] numbers =
                    classes ? row.<Vector>getAs("probability").toArray() : new double[] {row.getAs("prediction")};
            for (int k = 0; k < numbers.length; k++) {
                double expected = Double.parseDouble(line[classes ? k + 1 : 0]);
                assertEquals(expected, numbers[k], 1e-10 * Math.abs(expected), where);
            }
            if (classes) {
                assertEquals(line[0], row.getAs("predicted_label"), where);
                assertEquals(row.<Vector>getAs("probability").argmax(), row.<Double>getAs("prediction"), 0, where);
                assertEquals(
                        row.<Vector>getAs("probability").argmax(),
                        row.<Vector>getAs("rawPrediction").argmax(),
                        where);
            }
        }
    }
}
