package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens what each released format has stored. These samples are never written again: a new format adds a folder. */
class StoredFormatsTest {
    private static final Path STORED = Path.of("src/test/resources/stored/format-1");

    @TempDir
    Path folder;

    private Path copy(String name) throws IOException {
        return Invocation.copy(STORED.resolve(name), folder.resolve(name));
    }

    @Test
    void aModelScoresAsItDid() throws IOException {
        Path fit = copy("fit");
        Invocation.of("predict", fit, "../datasets/samples/crops.csv --out", folder.resolve("scores"))
                .succeeds();
        assertEquals(
                Invocation.summary(fit).get("log_loss").asDouble(),
                Invocation.summary(folder.resolve("scores")).get("log_loss").asDouble(),
                1e-12);
    }

    /** The default subdomains of today may differ from those of the checkpoint. */
    @ParameterizedTest
    @ValueSource(strings = {"--subdomains 4x4 --quiet", "--quiet"})
    void aRunFolderIsDrawnAndItsCheckpointResumed(String layout) throws IOException {
        Path run = copy("solve");
        List<String> before = ResumeTest.history(run);
        Invocation.of("report", run).succeeds();
        assertTrue(Files.readString(run.resolve("report.html")).contains("stopped at the limit of 3 iterations"));
        assertEquals(
                "",
                Invocation.of("solve s-laplace --grid 16 " + layout + " --engine threads --resume --out", run)
                        .succeeds()
                        .err());
        assertEquals(before, ResumeTest.history(run).subList(0, before.size()));
        assertEquals(
                -0.0738771964757666, Invocation.summary(run).get("objective").asDouble(), 1e-10);
    }

    @Test
    void aSweepIsQueriedDrawnAndExtended() throws IOException {
        Path sweep = copy("sweep");
        Object query = new StringBuilder(
                "SELECT overlap, status, max(iteration) = iterations FROM runs JOIN history USING (run) GROUP BY 1, 2, iterations ORDER BY 1");
        assertEquals(
                List.of("1,converged,true", "2,converged,true"),
                Invocation.of("sql --csv", sweep, query)
                        .succeeds()
                        .out()
                        .lines()
                        .skip(1)
                        .toList());
        Invocation.of("report", sweep).succeeds();
        Invocation.of("sweep --vary overlap=1,2,3 --resume --out", sweep, "-- solve poisson --grid 8 --subdomains 2x2")
                .succeeds();
        assertEquals(3, Invocation.names(sweep.resolve("cases")).size());
    }
}
