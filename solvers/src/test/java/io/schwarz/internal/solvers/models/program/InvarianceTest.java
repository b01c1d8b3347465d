package io.schwarz.internal.solvers.models.program;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.linear.Definiteness;
import io.schwarz.internal.solvers.linear.NullSpace;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** However a program is written down, the solution is that of a direct solve. Scales are drawn from many orders. */
class InvarianceTest {
    private static final List<String> METHODS = List.of(
            "auto",
            "plain",
            "momentum",
            "backtracking",
            "unified",
            "successive",
            "conjugate",
            "randomized",
            "asynchronous");

    static IntStream seeds() {
        return IntStream.range(0, METHODS.size());
    }

    private static Random random(int seed) {
        return new Random(new SplittableRandom(seed).nextLong());
    }

    private static double[] scales(Random random, int count, double orders) {
        return random.doubles(count, -orders, orders)
                .map(power -> Math.pow(10, power))
                .toArray();
    }

    private static Bounds box(int size, double lower, double upper) {
        return new Bounds(new double[] {lower}, new double[] {upper}).at(size, i -> 0);
    }

    private static QuadraticProgram program(Plate.Posed system) {
        return QuadraticProgram.of(system.file(), system.b(), Bounds.NONE, LinearConstraints.NONE);
    }

    private static void assertSolves(QuadraticProgram program, double[] x, String options) {
        Result<double[]> result = Cases.minimise(program.problem(), "qp " + options);
        Cases.assertWithinPromise(x, program.solution(result.solution()), result, options);
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("seeds")
    void neitherALevelNorTheWayOfImposingBoundaryValuesMatters(int seed) {
        Random random = random(seed);
        Plate plate = new Plate(random, 1);
        for (Plate.Boundary how : Plate.Boundary.values()) {
            double level = Math.scalb(random.nextBoolean() ? 1.0 : -1, random.nextInt(-4, 30));
            Plate.Posed system = plate.held(how, random.nextInt(-70, 40), level);
            String options = "--subdomains 9 --method " + METHODS.get(seed);
            assertSolves(program(system), system.x(), options);
            Bounds idle = box(system.b().length, -1e20, Double.POSITIVE_INFINITY);
            assertSolves(
                    QuadraticProgram.of(system.file(), system.b(), idle, LinearConstraints.NONE), system.x(), options);
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theUnitsOfTheUnknownsDoNotMatter(int seed) {
        Random random = random(seed);
        Plate plate = new Plate(random, 1);
        for (Plate.Boundary how : Plate.Boundary.values()) {
            Plate.Posed system = plate.held(how, 0, 0);
            system = system.scaled(scales(random, system.b().length, random.nextDouble(12)));
            assertSolves(program(system), system.x(), "--subdomains 9 --method " + METHODS.get(seed));
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void stiffIslandsAreSolvedAndNeverMistakenForSolved(int seed) {
        Plate.Posed system = new Plate(random(seed), 8).held(Plate.Boundary.ELIMINATED, 0, 0);
        assertSolves(program(system), system.x(), "--subdomains " + (4 + 3 * seed));
        // On one level the islands hardly move, and with these units the coarse space cannot express them.
        Plate.Posed scaled = system.scaled(scales(random(seed), system.b().length, 1));
        for (Plate.Posed hard : List.of(system, scaled)) {
            QuadraticProgram program = program(hard);
            String options = "qp --subdomains 16 --tolerance 1e-6 --max-iterations 150 --levels "
                    + (hard == system ? 1 : 2) + " --method " + METHODS.get(seed);
            Result<double[]> result = Cases.minimise(program.problem(), options);
            if (result.status() == Status.CONVERGED) {
                Cases.assertWithinPromise(hard.x(), program.solution(result.solution()), result, options);
            } else {
                assertTrue(result.isLoose() || result.error() > 1e-6, options);
            }
        }
    }

    /** The right side is changed so that the solution stays, with some rows active, and the others idle. */
    @ParameterizedTest
    @MethodSource("seeds")
    void neitherTheScaleOfAConstraintNorAnIdleOneMatters(int seed) {
        Random random = random(seed);
        Plate.Posed system = new Plate(random, 1).held(Plate.Boundary.ELIMINATED, 0, seed % 2 * 65536);
        int size = system.b().length;
        double[] factors = scales(random, 9, 12);
        Triplets entries = new Triplets();
        IntStream.range(0, 27)
                .forEach(e -> entries.add(e / 3, random.nextInt(size), factors[e / 3] * random.nextGaussian()));
        SparseRows rows = entries.toRows(9);
        double[] targets = rows.times(system.x());
        double[] b = system.b().clone();
        IntStream.range(3, 9).forEach(row -> rows.addRow(row, -random.nextDouble() / factors[row], b, 0));
        targets[0] = -1e20 * factors[0];
        targets[1] = Double.NEGATIVE_INFINITY;
        targets[2] -= factors[2];
        QuadraticProgram program =
                QuadraticProgram.of(system.file(), b, Bounds.NONE, new LinearConstraints(rows, targets, 6));
        assertSolves(program, system.x(), "--subdomains " + (1 + seed % 3));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSmallRowIsMetOrFoundInfeasibleBesideALargeOne(int seed) {
        double large = Math.pow(10, 2 * seed + 2);
        MatrixFile a = new MatrixFile("A", SparseRows.identity(4), 4, 4, "coordinate real general");
        SparseRows rows =
                new SparseRows(new int[] {0, 2, 4, 6}, new int[] {0, 1, 2, 3, 2, 3}, new double[] {1, 1, 1, 1, -1, -1});
        DoubleFunction<double[]> solved = most -> {
            QuadraticProgram program = QuadraticProgram.of(
                    a, new double[4], Bounds.NONE, new LinearConstraints(rows, new double[] {large, 5, -most}, 3));
            return program.solution(Cases.minimise(program.problem(), "qp").solution());
        };
        assertEquals(2.5, solved.apply(6)[3], 1e-8);
        assertTrue(assertThrows(InputException.class, () -> solved.apply(4))
                .getMessage()
                .contains("infeasible"));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSingularSystemIsSolvedIfItsRightSideBalances(int seed) {
        Random random = random(seed);
        double[] units = scales(random, Plate.SIZE, seed % 2 == 0 ? Double.MIN_NORMAL : 6);
        Plate.Posed system = new Plate(random, 1).floating().scaled(units);
        QuadraticProgram program = program(system);
        assertTrue(program.warnings().get(0).contains("there are other solutions"));
        Result<double[]> result = Cases.minimise(program.problem(), "qp --subdomains 4 --method " + METHODS.get(seed));
        double[] x = program.solution(result.solution());
        int pin = IntStream.range(0, x.length)
                .filter(i -> program.warnings().get(0).endsWith(" " + (i + 1) + "."))
                .findFirst()
                .orElseThrow();
        double[] expected = IntStream.range(0, x.length)
                .mapToDouble(i -> system.x()[i] - system.x()[pin] * units[pin] / units[i])
                .toArray();
        Cases.assertWithinPromise(expected, x, result, "floating");

        system.b()[7] += 1e-4 * units[7];
        assertTrue(assertThrows(InputException.class, () -> program(system))
                .getMessage()
                .contains("no minimum"));
    }

    @ParameterizedTest
    @ValueSource(ints = {9, 11, 12, 13, 20, 60})
    void aHilbertMatrixIsNeitherIndefiniteNorOneWithFreeDirections(int size) {
        Triplets entries = new Triplets();
        IntStream.range(0, size * size).forEach(e -> entries.add(e / size, e % size, 1.0 / (e / size + e % size + 1)));
        NullSpace nulls = NullSpace.of(entries.toRows(size));
        assertEquals(size < 12 ? Definiteness.DEFINITE : Definiteness.SINGULAR, nulls.rest());
        assertEquals(0, nulls.pins().length);
        SparseRows lowered = entries.toRows(size).plus(-1e-6, SparseRows.identity(size));
        assertEquals(Definiteness.INDEFINITE, NullSpace.of(lowered).rest());
    }
}
