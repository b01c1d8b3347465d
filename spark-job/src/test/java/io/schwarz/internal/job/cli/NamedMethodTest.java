package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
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
import org.junit.jupiter.params.provider.ValueSource;

/** A named method gets several subdomains on a small problem, so that methods and seeds differ there. */
class NamedMethodTest {
    private static final String INPUTS = "src/test/resources/stored/format-1-kinds/inputs/";

    @TempDir
    Path folder;

    private Path run(String command) throws IOException {
        Path out = Files.createTempDirectory(folder, "run");
        Invocation.of(command, "--engine threads --quiet --out", out).succeeds();
        return out;
    }

    private static int subdomains(Path run) throws IOException {
        return Invocation.summary(run).get("subdomains").asInt();
    }

    private static List<String> objectives(Path run) throws IOException {
        return Files.readAllLines(run.resolve("history.csv")).stream()
                .map(line -> line.split(",")[1])
                .toList();
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "solve s-laplace --grid 8",
                "solve s-laplace --grid 8 --decomposition nodal",
                "solve poisson --mesh " + INPUTS + "square.msh",
                "qp " + INPUTS + "sheet.mtx",
                "qp " + INPUTS + "design.mtx --rhs " + INPUTS + "observed.txt --least-squares --l1 9",
                "flow " + INPUTS + "streets.min --convex 1",
                "denoise " + INPUTS + "step.pgm"
            })
    void twoSeedsGiveTwoHistoriesAndNeitherIsThatOfPlain(String command) throws IOException {
        String steps = command + " --tolerance 0 --max-iterations 3 --method ";
        List<String> plain = objectives(run(steps + "plain"));
        List<String> first = objectives(run(steps + "randomized"));
        List<String> second = objectives(run(steps + "randomized --seed 1"));
        assertEquals(3, Stream.of(plain, first, second).distinct().count());
        assertEquals(first, objectives(run(steps + "randomized")));

        Path drawn = run(command + " --method randomized");
        assertEquals(4, subdomains(drawn));
        double minimum = Invocation.summary(run(command + " --subdomains 1"))
                .get("objective")
                .asDouble();
        assertEquals(minimum, Invocation.summary(drawn).get("objective").asDouble(), 2e-4 * Math.abs(minimum));
    }

    @Test
    @Tag("slow")
    void autoAndAGivenCountLeaveASmallProblemWhole() throws IOException {
        for (String command : List.of(
                "solve poisson --grid 3",
                "qp " + INPUTS + "sheet.mtx --upper 5",
                "flow " + INPUTS + "streets.min",
                "denoise " + INPUTS + "step.pgm")) {
            assertEquals(1, subdomains(run(command)), command);
            assertEquals(1, subdomains(run(command + " --method successive --subdomains 1")), command);
            assertEquals(4, subdomains(run(command + " --method successive")), command);
        }
    }

    @Test
    void aTinyProblemGetsAsManySubdomainsAsFit() throws IOException {
        Path row = Files.writeString(folder.resolve("row.pgm"), "P2 3 1 9  1 9 2");
        assertEquals(3, subdomains(run("denoise " + row + " --method plain")));
        Path dense = Files.writeString(
                folder.resolve("dense.mtx"), "%%MatrixMarket matrix array real symmetric\n3 3\n4\n-1\n1\n3\n1\n5\n");
        Path solved = run("qp " + dense + " --method successive");
        assertEquals(3, subdomains(solved));
        // With overlap, each subdomain would be the whole problem, and the first correction would solve it.
        assertTrue(objectives(solved).stream().distinct().count() > 5);
    }

    @Test
    void aRunOnTheDefaultSubdomainsResumesAsIfUnbroken() throws IOException {
        for (String problem : List.of("qp " + INPUTS + "sheet.mtx", "denoise " + INPUTS + "step.pgm")) {
            String command = problem + " --method randomized --tolerance 0 --max-iterations ";
            Path broken = run(command + "2 --checkpoint-every 2");
            Invocation.of(command + "4 --engine threads --quiet --resume --out", broken)
                    .succeeds();
            assertEquals(objectives(run(command + "4")), objectives(broken));
        }
    }
}
