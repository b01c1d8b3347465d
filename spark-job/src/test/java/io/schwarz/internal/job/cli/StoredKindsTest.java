package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Opens a sample of every kind of thing that format 1 stored. The build that released that format wrote them. */
class StoredKindsTest {
    private static final Path STORED = Path.of("src/test/resources/stored/format-1-kinds");

    @TempDir
    Path folder;

    private static List<String[]> checkpoints(boolean onSpark) throws IOException {
        return Files.readAllLines(STORED.resolve("checkpoints.txt")).stream()
                .map(line -> line.replace("inputs/", STORED + "/inputs/").split("\\|"))
                .filter(line -> onSpark == (line[0].startsWith("fit") || !line[1].endsWith("threads")))
                .toList();
    }

    static List<String[]> onThreads() throws IOException {
        return checkpoints(false);
    }

    static List<String[]> onSpark() throws IOException {
        return checkpoints(true);
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("onThreads")
    void aCheckpointKeepsItsHistoryAndGoesOnFromItsIterate(String name, String command) throws IOException {
        Path run = Invocation.copy(STORED.resolve("checkpoints/" + name), folder.resolve("resumed"));
        List<String> before = ResumeTest.history(run);
        Invocation.of("report", run).succeeds();
        Path unmoved = Invocation.copy(run, folder.resolve("unmoved"));
        String rest = " --master local[2] --quiet";
        Invocation.of(command + rest, "--resume --tolerance 0 --max-iterations 3 --out", unmoved)
                .succeeds();
        double objective = Invocation.summary(run).get("objective").asDouble();
        assertEquals(objective, Invocation.summary(unmoved).get("objective").asDouble(), 1e-12 * Math.abs(objective));

        Invocation.of(command + rest, "--resume --checkpoint-every 1 --tolerance 0 --max-iterations 4 --out", run)
                .succeeds();
        assertFalse(Invocation.of(command + rest, "--resume --out", run)
                .succeeds()
                .err()
                .contains("no checkpoint"));
        // The last row's bound is completed when a run ends there.
        assertEquals(before.subList(0, 4), ResumeTest.history(run).subList(0, 4));
        assertEquals(before.get(4).split(",")[1], ResumeTest.history(run).get(4).split(",")[1]);
        // A fit goes on reading its table as it did, and so does one that starts from its model.
        String start = name.equals("fit-primal") ? " --warm-start " + STORED.resolve("checkpoints/fit-primal") : "";
        Invocation.of(command + rest + start, "--out", folder.resolve("fresh")).succeeds();
        JsonNode fresh = Invocation.summary(folder.resolve("fresh"));
        assertEquals(
                fresh.get("objective").asDouble(),
                Invocation.summary(run).get("objective").asDouble(),
                20 * fresh.at("/options/tolerance").asDouble() * Math.abs(objective));
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("onSpark")
    void soDoesOneOnSpark(String name, String command) throws IOException {
        aCheckpointKeepsItsHistoryAndGoesOnFromItsIterate(name, command);
    }

    @ParameterizedTest
    @CsvSource({"members, members.csv", "words, words.svm"})
    void aModelGivesEveryRowTheProbabilitiesThatItGave(String name, String table) throws IOException {
        Invocation.of("predict", STORED.resolve("models/" + name), STORED.resolve("inputs/" + table), "--out", folder)
                .succeeds();
        List<String> then = Files.readAllLines(STORED.resolve("scores/" + name + "/predictions.csv"));
        List<String> now = Files.readAllLines(folder.resolve("predictions.csv"));
        assertEquals(then.size(), now.size());
        assertEquals(then.get(0), now.get(0));
        for (int row = 1; row < then.size(); row++) {
            String[] expected = then.get(row).split(",(?! )");
            String[] actual = now.get(row).split(",(?! )");
            assertEquals(expected[0], actual[0]);
            for (int k = 1; k < expected.length; k++) {
                assertEquals(Double.parseDouble(expected[k]), Double.parseDouble(actual[k]), 1e-12);
            }
        }
    }

    @Test
    void aModelIsAWarmStart() throws IOException {
        Path model = STORED.resolve("models/members");
        Invocation.of(
                        "fit",
                        STORED.resolve("inputs/members.csv"),
                        "--label tier --missing mean --warm-start",
                        model,
                        "--out",
                        folder)
                .succeeds();
        assertEquals(
                Invocation.summary(model).get("objective").asDouble(),
                Double.parseDouble(ResumeTest.history(folder).get(1).split(",")[1]),
                1e-12);
    }

    @Test
    void aSweepWithAFailedCaseIsQueriedAndDrawn() throws IOException {
        Path sweep = Invocation.copy(STORED.resolve("sweep"), folder.resolve("sweep"));
        assertEquals(
                List.of("status,n", "converged,2", "failed,1"),
                Invocation.of(
                                "sql --csv",
                                sweep,
                                new StringBuilder("SELECT status, count(*) n FROM runs GROUP BY 1 ORDER BY 1"))
                        .succeeds()
                        .out()
                        .lines()
                        .toList());
        Invocation.of("report", sweep).succeeds();
    }
}
