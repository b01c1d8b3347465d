package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResumeTest {
    private static final String SOLVE = "solve s-laplace --grid 16 --engine threads --tolerance 0";

    private static final String FIT = "fit ../datasets/samples/crops.csv --label crop --tolerance 0";

    @TempDir
    Path folder;

    static List<String> history(Path run) throws IOException {
        return Files.readAllLines(run.resolve("history.csv")).stream()
                .map(line -> line.substring(0, line.lastIndexOf(',')))
                .toList();
    }

    static Stream<String> commands() {
        return Stream.concat(
                Stream.of(
                                "auto",
                                "plain",
                                "unified",
                                "successive",
                                "conjugate",
                                "randomized",
                                "asynchronous --simulate-delays")
                        .map(method -> SOLVE + " --method " + method),
                Stream.of(
                        SOLVE + " --decomposition nodal",
                        "flow ../datasets/samples/town.min --engine threads --tolerance 0",
                        SOLVE + " --upper 0.1 --constraints split --method unified",
                        "flow ../datasets/samples/town.min --subdomains 3 --engine threads --tolerance 0",
                        "denoise ../datasets/samples/harbour.png --engine threads --tolerance 0 --local-steps 3 --method momentum",
                        FIT + " --engine threads"));
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "solve poisson --grid 96 --upper 0.05 --engine resident --tolerance 0",
                FIT,
                "qp ../datasets/samples/friends.csv --laplacian --known ../datasets/samples/friends-known.csv --engine resident --subdomains 3 --tolerance 0",
                FIT + " --form dual --subdomains 2 --elastic-net 0.5",
                FIT + " --form dual --subdomains 2 --method momentum",
                "fit ../datasets/samples/careers.csv --family poisson --label absences --features overtime --fixed-effects year --random-effects worker,firm --subdomains 3 --engine broadcast --tolerance 0"
            })
    void resumingWorksOnSparkToo(String command) throws IOException {
        aResumedRunHasTheHistoryOfAnUnbrokenOne(command + " --master local[2]");
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("commands")
    void aResumedRunHasTheHistoryOfAnUnbrokenOne(String command) throws IOException {
        Invocation.of(command, "--max-iterations 6 --out", folder.resolve("whole"))
                .succeeds();
        Invocation.of(command, "--max-iterations 3 --checkpoint-every 2 --out", folder.resolve("broken"))
                .succeeds();
        Invocation resumed = Invocation.of(command, "--max-iterations 6 --resume --out", folder.resolve("broken"))
                .succeeds();
        assertFalse(resumed.err().contains("no checkpoint"));
        assertEquals(history(folder.resolve("whole")), history(folder.resolve("broken")));
    }

    @ParameterizedTest
    @ValueSource(strings = {".bin", ".json"})
    void aDamagedCheckpointIsNamedAndNotUsed(String kind) throws IOException {
        Invocation.of(SOLVE, "--max-iterations 2 --checkpoint-every 2 --out", folder)
                .succeeds();
        try (Stream<Path> files = Files.walk(folder.resolve("checkpoint"))) {
            Path file = files.filter(path -> path.toString().endsWith(kind))
                    .findFirst()
                    .orElseThrow();
            byte[] bytes = Files.readAllBytes(file);
            bytes[bytes.length / 2] ^= 1;
            Files.write(file, bytes);
            Invocation.of(SOLVE, "--max-iterations 4 --resume --out", folder)
                    .isRefusedWith(file.getFileName() + " is damaged");
        }
        assertEquals(2, Invocation.summary(folder).get("iterations").asInt());
    }

    @Test
    void aCheckpointOfOtherInputOrOptionsIsRefused() throws IOException {
        Path image = Files.writeString(folder.resolve("a.pgm"), "P2 2 2 9 1 2 3 9");
        String denoise = "denoise --engine threads --checkpoint-every 1 --out";
        Path run = folder.resolve("new/run");
        assertTrue(
                Invocation.of(denoise, run, image, "--resume").succeeds().err().contains("no checkpoint"));
        Invocation.of(denoise, run, image, "--resume --weight 2").isRefusedWith("weight was");
        Invocation.of(denoise, run, image, "--resume --method plain").isRefusedWith("method was");
        Files.writeString(image, "P2 2 2 9 1 2 4 9");
        Invocation.of(denoise, run, image, "--resume").isRefusedWith("other input");
    }

    @Test
    void aCheckpointThatCannotBeWrittenIsReported() throws IOException {
        Files.writeString(folder.resolve("checkpoint"), "in the way");
        Invocation run = Invocation.of(SOLVE, "--max-iterations 2 --checkpoint-every 1 --quiet --out", folder);
        assertEquals(1, run.code());
        assertTrue(run.err().startsWith("Error: Cannot write a checkpoint"), run.err());
    }
}
