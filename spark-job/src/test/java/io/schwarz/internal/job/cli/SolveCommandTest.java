package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.RunFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolveCommandTest {
    private static final String GEAR = "../datasets/samples/gear.msh";
    private static final String SMALL = "solve poisson --grid 16 --engine threads";

    @TempDir
    Path folder;

    @Test
    void aRunOnSparkLeavesItsFilesUnderAnyLocale() throws IOException {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.GERMANY);
        Invocation run;
        try {
            run = Invocation.of("solve s-laplace --grid 16 --subdomains 4x4 --out", folder)
                    .succeeds();
        } finally {
            Locale.setDefault(before);
        }
        assertEquals(
                List.of(
                        "figures.json",
                        "history.csv",
                        "report.html",
                        "solution.png",
                        "solution.vtu",
                        "spark.log",
                        "summary.json"),
                Invocation.names(folder));
        assertTrue(run.out().contains("Objective -0.07387719647"), run.out());
        JsonNode summary = Invocation.summary(folder);
        assertEquals(
                List.of("1", "solve", "conjugate", "converged", "null", "225", "16", "broadcast", "solution.vtu"),
                Stream.of(
                                "format",
                                "command",
                                "method",
                                "status",
                                "lower_bound",
                                "unknowns",
                                "subdomains",
                                "engine",
                                "result")
                        .map(name -> summary.get(name).asText())
                        .toList());
        assertEquals("4x4", summary.at("/options/subdomains").asText());
        assertTrue(summary.get("error_estimate").asDouble() <= 1e-10);
        List<String> history = Files.readAllLines(folder.resolve("history.csv"));
        assertEquals("iteration,objective,lower_bound,step,restarted,seconds", history.get(0));
        assertEquals(summary.get("iterations").asInt() + 2, history.size());
        assertEquals(
                summary.get("objective").asDouble(),
                Double.parseDouble(history.get(history.size() - 1).split(",")[1]));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            solve poisson                                     | either --grid N or --mesh
            solve poisson --grid 8 --mesh a.msh               | either --grid N or --mesh
            solve poisson --mesh none.msh                     | Cannot read none.msh: no such file
            solve poisson --mesh pom.xml                      | pom.xml is not a Gmsh mesh
            solve poisson --mesh src                          | src is a folder
            solve poisson --mesh nowhere://a/b.msh            | Cannot reach nowhere://a/b.msh
            solve poisson --grid 30000                        | raise it with -Xmx
            solve poisson --grid 8 --boundary inlet:0         | no group 'inlet'
            solve poisson --grid 8 --source 1+                | --source '1+' is not a formula
            solve s-laplace --grid 8 --exponent 0.5           | --exponent must be greater than 1
            solve s-laplace --grid 8 --exponent 1,5           | with a decimal point
            solve poisson --grid 8 --lower 1 --upper 0        | above --upper
            solve poisson --grid 8 --tolerence 1e-3           | Did you mean --tolerance
            solve poisson --grid 8 --tolerance 0              | Give --max-iterations
            solve poisson --grid 8 --tolerance -1             | --tolerance must be at least 0
            solve poisson --grid 8 --method newton            | one of auto, plain
            solve poisson --grid 8 --overlap 0                | --overlap must be at least 1
            solve poisson --grid 8 --levels 1.5               | a whole number
            solve poisson --grid 8 --subdomains 9x9           | where the grid has 8 cells
            solve poisson --grid 8 --local-steps 0            | exact, adaptive, gradient or a positive
            solve poisson --grid 8 --conf spark.foo           | KEY=VALUE
            solve poisson --grid 8 --master nonsense          | Spark does not start
            """)
    void badInputGetsOneMessageAndNoFiles(String arguments, String cause) {
        Invocation.of(arguments, "--out", folder.resolve("run")).isRefusedWith(cause);
        assertFalse(Files.exists(folder.resolve("run")));
    }

    @Test
    void aResultIsReplacedOnlyWhenAskedAndThenWhole() throws IOException {
        Invocation.of(SMALL, "--out", folder).succeeds();
        Files.writeString(folder.resolve("notes.txt"), "mine");
        String first = Files.readString(folder.resolve("summary.json"));
        Invocation.of(SMALL, "--out", folder).isRefusedWith("--overwrite");
        Invocation.of(SMALL, "--source ( --overwrite --out", folder).isRefusedWith("not a formula");
        assertEquals(first, Files.readString(folder.resolve("summary.json")));

        Invocation.of("solve poisson --grid 4x4x4 --engine threads --overwrite --out", folder)
                .succeeds();
        assertEquals(
                List.of("figures.json", "history.csv", "notes.txt", "report.html", "solution.vtu", "summary.json"),
                Invocation.names(folder));
        assertEquals(27, Invocation.summary(folder).get("unknowns").asInt());
    }

    @Test
    void aFileThatCannotBeWrittenLeavesTheOldResult() throws IOException {
        Invocation.of(SMALL, "--out", folder).succeeds();
        List<String> before = Invocation.names(folder);
        long size = Files.size(folder.resolve("solution.vtu"));
        List<Artifact> files =
                List.of(new Artifact("solution.vtu", out -> out.write(1)), new Artifact("summary.json", out -> {
                    throw new IOException("No space left on device");
                }));
        assertThrows(
                IOException.class,
                () -> RunFolder.at(new LocalFile(folder), true, false).publish(files));
        assertEquals(before, Invocation.names(folder));
        assertEquals(size, Files.size(folder.resolve("solution.vtu")));
    }

    @Test
    void aRunThatFallsShortExitsWithThreeAndAdvice() throws IOException {
        Invocation run = Invocation.of(SMALL, "--subdomains 4x4 --method plain --max-iterations 2 --out", folder);
        assertEquals(3, run.code());
        assertTrue(run.out().contains("a larger --max-iterations"), run.out());
        assertEquals("iteration-limit", Invocation.summary(folder).get("status").asText());
    }

    @Test
    void optionsWithoutEffectGetWarningsEvenWhenQuiet() throws IOException {
        Invocation run = Invocation.of(SMALL, "--method plain --shrink 0.7 --exponent 3 --quiet --out", folder)
                .succeeds();
        assertEquals(
                List.of(
                        "Warning: --exponent has no effect on poisson.",
                        "Warning: --shrink has no effect on the method plain."),
                run.err().lines().toList());
        assertEquals(2, Invocation.summary(folder).get("warnings").size());
    }

    @Test
    void pathsMayBeOnAHadoopFileSystem() throws IOException {
        Files.copy(Path.of(GEAR), folder.resolve("gear.msh"));
        String mount = "spark.hadoop.fs.viewfs.mounttable.test.link./data=" + folder.toUri();
        for (int run = 0; run < 2; run++) {
            Invocation.of(
                            "solve poisson --engine threads --mesh viewfs://test/data/gear.msh --out viewfs://test/data/run --overwrite --conf",
                            new StringBuilder(mount))
                    .succeeds();
        }
        assertEquals(
                "converged",
                Invocation.summary(folder.resolve("run")).get("status").asText());
    }

    @Test
    void inspectListsTheGroups() throws IOException {
        JsonNode mesh = Invocation.of("inspect", GEAR).json();
        assertEquals(2, mesh.get("dimension").asInt());
        assertEquals(
                "[\"shaft\",\"windows\",\"teeth\",\"steel\"]",
                mesh.get("groups").toString());
    }

    @Tag("slow")
    @Test
    void theExamplesInTheHelpRun() {
        List<String> examples = Invocation.of("solve --help")
                .succeeds()
                .out()
                .lines()
                .filter(line -> line.startsWith("  schwarz "))
                .toList();
        assertFalse(examples.isEmpty());
        for (String example : examples) {
            String arguments =
                    example.substring("  schwarz ".length()).replace("'", "").replace("datasets/", "../datasets/");
            Invocation.of(arguments, "--engine threads --overwrite --out", folder)
                    .succeeds();
        }
    }
}
