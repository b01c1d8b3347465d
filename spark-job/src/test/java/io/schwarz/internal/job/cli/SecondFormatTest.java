package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Opens the samples of format 2 of models and checkpoints. They are never written again. */
class SecondFormatTest {
    private static final Path STORED = Path.of("src/test/resources/stored/format-2");

    @TempDir
    Path folder;

    static Stream<Object[]> checkpoints() throws IOException {
        List<Object[]> samples = new ArrayList<>();
        for (Path stored :
                List.of(STORED, STORED.resolveSibling("format-2-fits"), STORED.resolveSibling("format-2-named"))) {
            for (String line : Files.readAllLines(stored.resolve("checkpoints.txt"))) {
                String[] parts = line.split("\\|");
                samples.add(new Object[] {stored.resolve(parts[0]), parts[1]});
            }
        }
        return samples.stream();
    }

    @ParameterizedTest
    @MethodSource("checkpoints")
    void aCheckpointKeepsItsHistoryAndConverges(Path sample, String command) throws IOException {
        Path run = Invocation.copy(sample, folder.resolve("run"));
        List<String> before = ResumeTest.history(run);
        assertFalse(Invocation.of(command, "--engine threads --quiet --resume --out", run)
                .succeeds()
                .err()
                .contains("no checkpoint"));
        assertEquals(
                before.subList(0, before.size() - 1), ResumeTest.history(run).subList(0, before.size() - 1));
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
