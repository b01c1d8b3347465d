package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProgramCommandsTest {
    @TempDir
    Path folder;

    /** A file in which a slash is a line break, and a leading M the start of a matrix's header. */
    private Path file(String name, String text) throws IOException {
        return Files.writeString(
                folder.resolve(name),
                text.replaceFirst("^M", "%%MatrixMarket matrix").replace('/', '\n'));
    }

    private Invocation run(Object... arguments) {
        return Invocation.of(Stream.concat(
                        Stream.of(arguments),
                        Stream.of("--engine threads --quiet --overwrite --out", folder.resolve("run")))
                .toArray());
    }

    private double[] column(String name, int skipped, int field) throws IOException {
        return Files.readAllLines(folder.resolve("run").resolve(name)).stream()
                .skip(skipped)
                .mapToDouble(line -> Double.parseDouble(line.split(",")[field]))
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "M coordinate real symmetric/2 2 3/1 1 2/2 1 -1/2 2 3/",
                "M  COORDINATE  Integer  GENERAL/% note//  2 2 5/1 1 1/1 1 1/2\t1 -1/1 2 -1/2 2 3",
                "M coordinate real general/2 2 4/1 1 2/2 1 -1/1 2 -1.0000000000000002/2 2 .3D1/",
                "M array real symmetric/2 2/2/-1/3/",
                "M array real general/2 2/2/-1/-1/3/"
            })
    void everyFormOfAMatrixGivesOneSolution(String text) throws IOException {
        run("qp", file("a", text)).succeeds();
        assertArrayEquals(new double[] {0.8, 0.6}, column("solution.mtx", 2, 0), 1e-12);
    }

    @Test
    void badlyScaledRowsAreSolvedToTheirOwnScale() throws IOException {
        run("qp", file("a", "M array real symmetric/2 2/2e20/-1/3e-20"), "--rhs", file("b", "1e10/1e-10"))
                .succeeds();
        assertEquals(0.8e-10, column("solution.mtx", 2, 0)[0], 1e-20);
        assertEquals(0.6e10, column("solution.mtx", 2, 0)[1], 1);
        assertTrue(Invocation.summary(folder.resolve("run")).get("residual").asDouble() < 1e-10);
    }

    @Test
    void aRowThatHoldsOnlyItsDiagonalFixesItsUnknown() throws IOException {
        Path a = file("a", "M coordinate real general/2 2 4/1 1 -4/1 2 0/2 1 -1/2 2 2");
        run("qp", a, "--rhs", file("b", "-12/1")).succeeds();
        assertArrayEquals(new double[] {3, 2}, column("solution.mtx", 2, 0), 1e-12);
        run(
                        "qp",
                        a,
                        "--rhs",
                        folder.resolve("b"),
                        "--at-least",
                        file("c", "M array real general/1 2/1/1"),
                        file("d", "9"))
                .succeeds();
        assertArrayEquals(new double[] {3, 6}, column("solution.mtx", 2, 0), 1e-7);
        run("qp", a, "--upper 2 --rhs", folder.resolve("b")).isRefusedWith("infeasible");
        run("qp", a, "--equal", folder.resolve("c"), file("d", "-inf")).isRefusedWith("only in --at-least");
    }

    /** Two points on either side of 0, twice each. The dual of their support vector machine has rank 1 and the minimum -1/2. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "--lower 0 --upper 1",
                "--lower 0",
                "--lower 0 --upper 1 --method successive",
                "--lower 0 --method conjugate --subdomains 2"
            })
    void aSingularMatrixIsNoFaultWhereBoundsStopTheDescent(String options) throws IOException {
        Path a = file("a", "M array real symmetric/4 4/1/1/1/1/1/1/1/1/1/1");
        Path b = file("b", "1/1/0.5/1");
        run("qp", a, "--rhs", b, options, "--equal", file("c", "M array real general/1 4/1/1/-1/-1"), file("d", "0"))
                .succeeds();
        assertEquals(
                -0.5, Invocation.summary(folder.resolve("run")).get("objective").asDouble(), 1e-9);
        run(
                        "qp",
                        a,
                        "--rhs",
                        b,
                        (options.replaceAll("--lower 0|--upper 1", "") + " --equal").strip(),
                        folder.resolve("c"),
                        folder.resolve("d"))
                .isRefusedWith("unbounded");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--tolerance 1e-8", "--method conjugate"})
    void aLinearFlowIsWholeWhereCostsTie(String options) throws IOException {
        run(
                        "flow",
                        file(
                                "n.min",
                                "p min 4 4/n 1 1/n 2 1/n 3 -1/n 4 -1/a 1 3 0 1 5/a 1 4 0 1 5/a 2 3 0 1 5/a 2 4 0 1 5"),
                        options)
                .succeeds();
        assertArrayEquals(
                new double[] {0, 0, 1, 1},
                Arrays.stream(column("flow.csv", 1, 2)).sorted().toArray());
    }

    @Test
    void aMatrixThatIsTooIllConditionedEndsUnconverged() throws IOException {
        String entries = IntStream.range(0, 144)
                .mapToObj(e -> "/" + 1.0 / (e / 12 + e % 12 + 1))
                .collect(Collectors.joining());
        Invocation hilbert = run("qp", file("a", "M array real general/12 12" + entries));
        assertEquals(3, hilbert.code());
        assertTrue(hilbert.err().contains("too ill-conditioned"), hilbert.err());
    }

    @Test
    void aRangeAtTheLevelOfRoundingGetsAWarning() throws IOException {
        assertEquals("", run("solve poisson --grid 8 --boundary 1e9").succeeds().err());
        assertTrue(
                Invocation.summary(folder.resolve("run")).get("solution_error").asDouble(1) < 1e-4);
        assertTrue(
                run("solve poisson --grid 8 --boundary 1e15").succeeds().err().contains("level of rounding"));
    }

    @Test
    void theMultipliersAreWritten() throws IOException {
        Path a = file("a", "M array real symmetric/2 2/2/-1/3");
        Path sum = file("c", "M coordinate pattern general/1 2 2/1 1/1 2");
        run("qp", a, "--at-least", sum, file("d", "7"), "--at-least", sum, file("e", "0"))
                .succeeds();
        assertArrayEquals(new double[] {4, 3}, column("solution.mtx", 2, 0), 1e-8);
        assertArrayEquals(new double[] {4, 0}, column("multipliers.mtx", 2, 0), 1e-7);
        run("qp", a, "--upper 3 --equal", sum, folder.resolve("d")).isRefusedWith("infeasible");
        run("qp", a, "--at-least", sum, folder.resolve("d"), "--equal", sum, folder.resolve("e"))
                .isRefusedWith("infeasible");
        run("qp", a, "--rhs", folder.resolve("d")).isRefusedWith("must be a vector of 2 numbers");
        run("qp", a, "--lower 2 --upper 1").isRefusedWith("--lower is above --upper");
    }

    @Test
    void aFlowKeepsTheOrderOfItsArcs() throws IOException {
        run("flow", file("n", "c two ways/p min 3 4/n 1 5/n 3 -5/a 1 3 0 9 0 2/a 1 2 0 9 1/a 2 2 1 4 -1/a 2 3 0 9 3"))
                .succeeds();
        assertArrayEquals(new double[] {2, 3, 4, 3}, column("flow.csv", 1, 2), 1e-3);
        assertArrayEquals(new double[] {3, 2, 2, 3}, column("flow.csv", 1, 1));
        assertArrayEquals(new double[] {4, 3, 0}, column("prices.csv", 1, 1), 1e-3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        qp   | M coordinate real general/2 2 3/1 1 1/2 2 1/         | cut off after 2 of the 3
        qp   | M coordinate real general/2 2 1/1 1 1/2 2 1/         | line 4: there are more entries
        qp   | M coordinate real general/2 2 2/1 1 1/3 2 1/         | line 4: there is no row 3
        qp   | M coordinate real general/1 1 1/1 1 1,5/             | decimals with a point
        qp   | M coordinate real general/1 1 1/1 1 nan/             | line 3: a number is expected
        qp   | M coordinate complex general/1 1 1/1 1 1 0/          | complex
        qp   | M array real general/2 2/2/1/3/2/                    | is not symmetric
        qp   | M array real general/1 2/2/1/                        | --least-squares
        qp   | M array real symmetric/2 2/1/2/1/                    | it is indefinite
        qp   | M array real symmetric/2 2/1/-1/1/                   | it is singular
        qp   | M coordinate real symmetric/2 2 2/1 2 1/2 1 1/       | has both (2, 1) and (1, 2)
        flow | p min 2 1/n 1 5/n 2 -3/a 1 2 0 9 1/                  | by 2
        flow | p min 2 1/n 1 5/n 2 -5/a 1 2 0 4 1/                  | no feasible flow
        flow | p min 2 1/a 1 2 1 4 1/                               | no feasible flow
        flow | p min 2 2/a 1 2 0 4 1/                               | cut off after 1 of the 2
        flow | p min 2 1/a 1 2 5 4 1/                               | line 2: the arc's lower bound
        flow | p max 2 1/a 1 2 4/                                   | must be 'min'
        """)
    void badInputGetsOneMessageAndNoSolution(String command, String text, String cause) throws IOException {
        run(command, file("input", text)).isRefusedWith(cause);
        assertFalse(Files.exists(folder.resolve("run")));
    }
}
