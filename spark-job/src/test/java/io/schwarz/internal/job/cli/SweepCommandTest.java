package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.job.LocalSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepCommandTest {
    private static final String CROPS = "fit ../datasets/samples/crops.csv --label crop";

    @TempDir
    Path folder;

    private Invocation sweep(Object... arguments) {
        return Invocation.of(Stream.concat(
                        Stream.of("sweep --master local[2] --quiet --out", folder.resolve("sweep")),
                        Stream.of(arguments))
                .toArray());
    }

    private List<String> sql(String query) {
        return Invocation.of("sql --csv", folder.resolve("sweep"), new StringBuilder(query))
                .succeeds()
                .out()
                .lines()
                .skip(1)
                .toList();
    }

    @Tag("slow")
    @Test
    void theTextInTheDocsPrintsTableOne() throws IOException {
        String section = Files.readString(Path.of("../docs/sweeps.md")).split("## Table 1")[1];
        String printed = "";
        for (String line :
                section.split("```")[1].replace("\\\n", "").lines().skip(1).toList()) {
            Object[] words = Pattern.compile("\"([^\"]*)\"|\\S+")
                    .matcher(line)
                    .results()
                    .skip(1)
                    .map(word -> word.group(1) != null
                            ? word.group(1)
                            : word.group().replace("runs/", folder + "/").replace("datasets/", "../datasets/"))
                    .map(StringBuilder::new)
                    .toArray();
            printed = Invocation.of(words).succeeds().out();
        }
        assertEquals(section.split("```")[3], "text\n" + printed);
        assertEquals(
                List.of("20", "21", "20", "21", "22", "22", "26", "26", "25"),
                printed.lines()
                        .skip(2)
                        .map(row -> row.substring(row.length() - 2))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({
        "solve s-laplace --grid 96,engine,auto,broadcast",
        CROPS + " --class-weight balanced --form dual --subdomains 2,engine,auto,broadcast"
    })
    @Tag("slow")
    void aCaseHasTheHistoryThatItHasAlone(String command, String option, String first, String second)
            throws IOException {
        String limited = command + " --tolerance 0 --max-iterations 4";
        sweep("--vary " + option + "=" + first + "," + second + " --", limited).succeeds();
        Invocation.of(limited, "--master local[2] --out", folder.resolve("alone"))
                .succeeds();
        List<String> alone = ResumeTest.history(folder.resolve("alone")).subList(1, 6);
        assertEquals(
                Stream.concat(alone.stream(), alone.stream()).toList(),
                sql("SELECT iteration, objective, lower_bound, step, restarted FROM history ORDER BY run, iteration"));
    }

    @Test
    @Tag("slow")
    void aBadValueIsARowAndResumeRunsOnlyWhatIsMissing() throws IOException {
        Path cases = Files.writeString(
                folder.resolve("cases.csv"), "\ufeffProblem;exponent\r\ns-laplace;2,5\r\npoisson;\r\n");
        assertEquals(
                3,
                sweep("--cases", cases, "--vary overlap=1,x -- solve --grid 8").code());
        Map<Path, String> finished = new HashMap<>();
        try (Stream<Path> files = Files.list(folder.resolve("sweep/cases"))) {
            for (Path file : files.toList()) {
                finished.put(file, Files.readString(file));
            }
        }
        assertEquals(
                List.of("2.5,2,converged,", "2.5,,failed,\"'--overlap must be a number, but is 'x'.\""),
                sql("SELECT exponent, overlap + 1, status, error FROM runs WHERE problem = 's-laplace' ORDER BY run"));
        sweep("-- solve poisson --grid 8").isRefusedWith("already holds");
        sweep("--resume -- solve poisson --grid 9").isRefusedWith("another command");
        sweep("--resume --cases", cases, "--vary overlap=2,1 -- solve --grid 8").succeeds();
        for (Path file : finished.keySet()) {
            assertEquals(finished.get(file), Files.readString(file));
        }
        assertEquals(6, Invocation.names(folder.resolve("sweep/cases")).size());
        Invocation.of("sql", folder.resolve("sweep"), new StringBuilder("SELECT nothing FROM runs"))
                .isRefusedWith("nothing");
    }

    @Test
    void aMisspeltOptionIsRefusedBeforeAnyCaseRuns() {
        sweep("--vary overlpa=1,2 -- solve poisson --grid 8").isRefusedWith("--overlap?");
        sweep("--vary overlap=1,2 -- solve poisson --gird 8").isRefusedWith("--gird");
        sweep("--vary overlap=1,2 -- solve poisson --grid 8 --out x").isRefusedWith("before --");
        sweep("--vary overlap=1,2 -- solve --grid 8").isRefusedWith("PROBLEM");
        assertFalse(Files.exists(folder.resolve("sweep")));
    }

    @Test
    @Tag("slow")
    void fromJavaAPathOfPenaltiesStartsWarmAndLeavesNothingCached() throws IOException {
        try (SparkSession spark = LocalSpark.session()) {
            io.schwarz.spark.Sweep.Tables tables = io.schwarz.spark.Sweep.of(
                            (CROPS + " --test ../datasets/samples/crops.csv").split(" "))
                    .vary("reg-param", 0.01, 0.009)
                    .run(spark);
            List<Row> starts =
                    tables.history().where("iteration = 0").orderBy("run").collectAsList();
            assertTrue(starts.get(1).<Double>getAs("objective") < starts.get(0).<Double>getAs("objective") / 2);
            assertEquals(
                    2,
                    tables.runs().where("reg_param > 0.005 AND accuracy > 0.5").count());
            assertTrue(spark.sparkContext().getPersistentRDDs().isEmpty());
        }
    }

    @Test
    void labelsStayText() throws IOException {
        Path table =
                Files.writeString(folder.resolve("t.csv"), "<i>,label\n1,<b>x</b>\n2,=1+1\n1.5,<b>x</b>\n1.4,=1+1\n");
        Invocation.of("fit", table, "--out", folder.resolve("fit")).succeeds();
        String page = Files.readString(folder.resolve("fit/report.html"));
        assertTrue(page.contains("&lt;b&gt;x&lt;/b&gt;") && page.contains("&lt;i&gt;") && !page.contains("<b>"));
        Files.delete(folder.resolve("fit/report.html"));
        Invocation.of("report", folder.resolve("fit")).succeeds();
        assertEquals(page, Files.readString(folder.resolve("fit/report.html")));
        assertEquals(
                3,
                sweep("--vary source=<b>x</b>,=1+1 -- solve poisson --grid 4").code());
        assertFalse(Files.readString(folder.resolve("sweep/report.html")).contains("<b>"));
        assertEquals(List.of("<b>x</b>", "'=1+1"), sql("SELECT source FROM runs ORDER BY run"));
    }
}
