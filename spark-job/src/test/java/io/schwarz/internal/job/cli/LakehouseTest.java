package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.job.LocalSpark;
import io.schwarz.internal.job.files.DataFiles;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.job.table.TableModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Folders, catalogue tables and typed columns, and the user's own files beside a result. */
class LakehouseTest {
    /** A quarter of the rows with x = 0 have the label 1, and three quarters of those with x = 1. */
    private static final String GROUPS = "x,label\n" + "0,1\n0,0\n0,0\n0,0\n1,1\n1,1\n1,1\n1,0\n".repeat(5);

    private static final String SOLVE = "solve poisson --grid 4 --engine threads --quiet --overwrite --out";

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text);
    }

    private Invocation fit(Object data, String options) {
        return Invocation.of("fit --overwrite --quiet", data, options, "--out", folder.resolve("fit"));
    }

    private double[] coefficients() throws IOException {
        return Files.readAllLines(folder.resolve("fit/coefficients.csv")).stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(',') + 1)))
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "_delta_log/0.json",
                ".hoodie/hoodie.properties",
                "metadata/v1.metadata.json",
                "_spark_metadata/0"
            })
    void aFolderWithALogIsRefusedFromAboveAndFromWithin(String log) throws IOException {
        file("lake/t/" + log, "{}");
        file("lake/t/data/year=1/a.csv", GROUPS);
        for (String path : List.of("lake", "lake/t", "lake/t/data", "lake/t/data/year=1", "lake/t/data/*/*.csv")) {
            assertTrue(
                    assertThrows(
                                    InputException.class,
                                    () -> DataFiles.of(
                                            new LocalFile(folder.resolve(path)), DataFiles.NATURAL, warning -> {}))
                            .getMessage()
                            .contains("table:"),
                    path);
        }
    }

    @Test
    void anUploadIsSkippedAndAnEmptyPartIsNamed() throws IOException {
        file("t/a.csv", GROUPS);
        file("t/b.csv._COPYING_", "x,label\n0,1\n0,1\n");
        file("t/c.csv", "");
        file("t/a.csv.bak", "x,label\n0,1\n0,1\n");
        assertTrue(fit(folder.resolve("t"), "--reg-param 0").succeeds().err().contains("c.csv"));
        assertEquals(2 * Math.log(3), coefficients()[1], 1e-6);
    }

    @Test
    void overwritingKeepsWhatTheUserHasPutThere() throws IOException {
        List<Path> own = List.of(
                file("fit/predictions.csv", "mine"),
                file("fit/model/weights", "mine"),
                file("fit/path.csv", "mine"),
                file("fit/runs/a", "mine"));
        Invocation.of(SOLVE, folder.resolve("fit")).succeeds();
        Invocation.of(SOLVE, folder.resolve("fit")).succeeds();
        fit(file("t.csv", GROUPS), "--seed 0").isRefusedWith("model is not part of a result");
        for (Path file : own) {
            assertEquals("mine", Files.readString(file));
        }
        Files.delete(own.get(1));
        Files.delete(own.get(1).getParent());
        fit(folder.resolve("t.csv"), "--seed 0").succeeds();
        Path nested = file("fit/model/stages/notes.txt", "mine");
        fit(folder.resolve("t.csv"), "--seed 0").isRefusedWith("notes.txt");
        Invocation.of(SOLVE, folder.resolve("fit")).succeeds();
        assertEquals("mine", Files.readString(nested));
        Invocation.of(SOLVE, file("other/summary.json", "{\"mine\": 1}").getParent())
                .isRefusedWith("summary.json");
    }

    @Test
    void aSecondRunIsToldOfTheFirstUnlessThatIsDead() throws IOException {
        try (RunFolder first = RunFolder.at(new LocalFile(folder), false, false)) {
            first.prepare(List.of());
            Invocation.of(SOLVE, folder)
                    .isRefusedWith("process " + ProcessHandle.current().pid());
        }
        Path remote = file(".running-1", "elsewhere 7 0 " + System.currentTimeMillis() + "\n");
        Invocation.of(SOLVE, folder).isRefusedWith("on elsewhere");
        Files.writeString(remote, "elsewhere 7 0 1000\n");
        Invocation.of(SOLVE, folder).succeeds();
        assertTrue(Invocation.names(folder).stream().noneMatch(name -> name.startsWith(".")));
    }

    @Test
    void anyChangedByteOfAModelIsNoticed() throws IOException {
        fit(file("t.csv", GROUPS), "--seed 0").succeeds();
        for (String name : List.of("schwarz-coefficients.bin", "schwarz-encoding.json")) {
            Path file = folder.resolve("fit/model/" + name);
            byte[] whole = Files.readAllBytes(file);
            for (int at = 0; at < whole.length; at += 3) {
                byte[] changed = whole.clone();
                changed[at] ^= 1;
                Files.write(file, changed);
                assertThrows(InputException.class, () -> TableModel.read(new LocalFile(folder.resolve("fit"))));
            }
            Files.write(file, whole);
        }
        assertEquals(
                coefficients()[1],
                TableModel.read(new LocalFile(folder.resolve("fit"))).coefficients()[0]);
    }

    @Tag("slow")
    @Test
    void weightsAliasesAndHeadersOfTwoRowsAreExplained() throws IOException {
        assertTrue(fit(file("n.csv", "x,n,label\n0,1500,0\n0,500,1\n1,500,0\n1,1500,1\n"), "--weight-column n")
                .succeeds()
                .err()
                .contains("--reg-param 0.00025"));
        Random random = new Random(0);
        Path sums = file(
                "sums.csv",
                random.ints(200, 0, 1600)
                        .mapToObj(k -> k / 40 + "," + k % 40 + "," + (k / 40 + k % 40) + "," + "uv".charAt(k % 2) + ","
                                + random.nextInt(2) + "\n")
                        .collect(Collectors.joining("", "a,b,total,side,label\n", "")));
        assertTrue(fit(sums, "--reg-param 0")
                .succeeds()
                .err()
                .contains(
                        "A feature is aliased, and left out with a coefficient of 0: 'total' follows from 'a', 'b'."));
        assertEquals(0, coefficients()[3]);
        fit(file("units.csv", GROUPS.replace("x,label\n", "x,label\nmetres,yes or no\n")), "--seed 0")
                .isRefusedWith("header of two rows");
    }

    @Tag("slow")
    @Test
    void copiesShareAFoldButRowsThatAreAlikeByChanceDoNot() throws IOException {
        Random random = new Random(0);
        String noise = IntStream.range(0, 600)
                .mapToObj(i -> (random.doubles(100).mapToObj(x -> x + ",").collect(Collectors.joining())
                                + (i % 6 == 0 ? 1 : 0) + "\n")
                        .repeat(i % 6 == 0 ? 5 : 1))
                .collect(Collectors.joining());
        fit(file("noise.csv", noise), "--label 101 --cv 5").succeeds();
        assertEquals(0.5, Invocation.summary(folder.resolve("fit")).get("auc").asDouble(), 0.1);
        String chance = random.ints(600, 0, 36)
                .mapToObj(k -> "a" + k / 6 + ",b" + k % 6 + "," + (random.nextDouble() < (k < 18 ? 0.25 : 0.75) ? 1 : 0)
                        + "\n")
                .collect(Collectors.joining("", "a,b,label\n", ""));
        fit(file("chance.csv", chance), "--cv 5").succeeds();
        assertEquals(0.75, Invocation.summary(folder.resolve("fit")).get("auc").asDouble(), 0.05);
    }

    @Tag("slow")
    @Test
    void aCatalogueTableIsReadLikeItsFilesAndStockSparkAgrees() throws IOException {
        Path typed = folder.resolve("typed");
        try (SparkSession spark = LocalSpark.session()) {
            spark.sql("""
                    SELECT id % 7 AS `a.b`, CAST(id % 11 / 4 AS DECIMAL(5, 2)) AS price, id % 3 = 0 AS vip, concat('r', id % 4) AS region,
                      date_add(DATE '2020-01-01', CAST(id % 13 AS INT)) AS day, timestamp_seconds(1e9 + id % 17 * 4000) AS time,
                      make_dt_interval(0, CAST(id % 19 AS INT)) AS wait, array(CAST(id % 5 / 3 AS FLOAT), CAST(id % 23 AS FLOAT)) AS list,
                      map(1, 2) AS odd, IF(hash(id) % 3 = 0, 'go', 'stay') AS label FROM range(0, 300, 1, 3)
                    """).write().parquet(typed.toString());
        }
        String options = "--ignore odd --tolerance 1e-12 --conf spark.sql.session.timeZone=Asia/Tokyo";
        fit(typed, options).succeeds();
        double[] expected = coefficients();
        Object table = new StringBuilder("table:parquet.`" + typed + "`");
        fit(table, "--seed 0").isRefusedWith("column 'odd': its type is MAP");
        fit(table, options).succeeds();
        assertArrayEquals(expected, coefficients(), 1e-6);
        Invocation.of("predict", folder.resolve("fit"), table, "--out", folder.resolve("scores"))
                .succeeds();
        try (SparkSession spark = LocalSpark.session()) {
            assertArrayEquals(
                    Files.readAllLines(folder.resolve("scores/predictions.csv")).stream()
                            .skip(1)
                            .mapToDouble(line -> Double.parseDouble(line.split(",")[2]))
                            .sorted()
                            .toArray(),
                    PipelineModel.load(folder.resolve("fit/model").toString())
                            .transform(spark.read().parquet(typed.toString()))
                            .select("probability")
                            .collectAsList()
                            .stream()
                            .mapToDouble(row -> row.<Vector>getAs(0).apply(1))
                            .sorted()
                            .toArray(),
                    1e-9);
        }
    }
}
