package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens the samples of formats 2 and 3 of models and checkpoints. They are never written again. */
class LaterFormatsTest {
    private static final Path STORED = Path.of("src/test/resources/stored/format-2");

    @TempDir
    Path folder;

    static Stream<Object[]> checkpoints() throws IOException {
        List<Object[]> samples = new ArrayList<>();
        for (Path stored : List.of(
                STORED,
                STORED.resolveSibling("format-2-fits"),
                STORED.resolveSibling("format-2-named"),
                STORED.resolveSibling("format-3"))) {
            for (String line : Files.readAllLines(stored.resolve("checkpoints.txt"))) {
                String[] parts = line.split("\\|");
                samples.add(new Object[] {stored.resolve(parts[0]), parts[1]});
            }
        }
        return samples.stream();
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("checkpoints")
    void aCheckpointKeepsItsHistoryAndConverges(Path sample, String command) throws IOException {
        Path run = Invocation.copy(sample, folder.resolve("run"));
        List<String> before = ResumeTest.history(run);
        String engine = command.contains("--engine") ? "--master local[2]" : "--engine threads";
        assertFalse(Invocation.of(command, engine, "--quiet --resume --out", run)
                .succeeds()
                .err()
                .contains("no checkpoint"));
        assertEquals(
                before.subList(0, before.size() - 1), ResumeTest.history(run).subList(0, before.size() - 1));
    }

    /** Between them they have a spline, an interaction, an exposure, several classes, and fixed and random effects. */
    @ParameterizedTest
    @ValueSource(strings = {"poisson", "classes", "effects"})
    void aModelOfFormat3PredictsWhatItDid(String name) throws IOException {
        Path stored = STORED.resolveSibling("format-3");
        Invocation.of("predict", stored.resolve("models/" + name), stored.resolve("rows.csv"), "--out", folder)
                .succeeds();
        String[] then =
                Files.readString(stored.resolve("models/" + name + ".csv")).split("[,\\n]");
        String[] now = Files.readString(folder.resolve("predictions.csv")).split("[,\\n]");
        assertEquals(then.length, now.length);
        for (int cell = 0; cell < then.length; cell++) {
            if (!then[cell].equals(now[cell])) {
                assertEquals(Double.parseDouble(then[cell]), Double.parseDouble(now[cell]), 1e-12);
            }
        }
    }

    @Test
    void aModelReadsMoneyDatesAndGapsAsItDid() throws IOException {
        Invocation.of("predict", STORED.resolve("fit"), STORED.resolve("export.csv"), "--out", folder)
                .succeeds();
        assertEquals(
                Invocation.summary(STORED.resolve("fit")).get("log_loss").asDouble(),
                Invocation.summary(folder).get("log_loss").asDouble(),
                1e-12);
    }
}
