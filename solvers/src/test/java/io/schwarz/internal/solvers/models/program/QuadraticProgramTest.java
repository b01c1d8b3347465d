package io.schwarz.internal.solvers.models.program;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QuadraticProgramTest {
    private static final int SIZE = 60;

    /** B'B + I / 10 for a sparse B with entries of both signs, so that it is neither diagonal nor dominant. */
    private static SparseRows definite(Random random) {
        SparseRows b = sparse(random, SIZE, 3);
        Triplets identity = new Triplets();
        IntStream.range(0, SIZE).forEach(i -> identity.add(i, i, 1));
        return b.transposed(SIZE).times(b).sorted().plus(0.1, identity.toRows(SIZE));
    }

    private static SparseRows sparse(Random random, int rows, int length) {
        Triplets entries = new Triplets();
        IntStream.range(0, rows * length)
                .forEach(e -> entries.add(e / length, random.nextInt(SIZE), random.nextGaussian()));
        return entries.toRows(rows);
    }

    private static MatrixFile file(SparseRows a) {
        return new MatrixFile("A", a, SIZE, a.values().length, "coordinate real general");
    }

    private static Bounds box(double reach, double l1) {
        return new Bounds(
                DoubleStream.generate(() -> -reach).limit(SIZE).toArray(),
                DoubleStream.generate(() -> reach).limit(SIZE).toArray(),
                DoubleStream.generate(() -> l1).limit(l1 > 0 ? SIZE : 0).toArray());
    }

    private static Result<double[]> converged(QuadraticProgram program, String options) {
        Result<double[]> result = Cases.minimise(program.problem(), "qp " + options);
        assertEquals(Status.CONVERGED, result.status(), options);
        return result;
    }

    /** The powers of 100 points from {@code origin} on, as columns. */
    private static MatrixFile powers(double origin, double spacing, int degree) {
        Triplets entries = new Triplets();
        IntStream.range(0, 100 * (degree + 1))
                .forEach(e -> entries.add(e % 100, e / 100, Math.pow(origin + spacing * (e % 100), e / 100)));
        return new MatrixFile("A", entries.toRows(100), degree + 1, entries.size(), "array real general");
    }

    @ParameterizedTest
    @CsvSource({"1.7e12, 1, 1", "1.7e9, 1, 1", "1990, 0.35, 3", "0, 0.01, 11", "0, 0.01, 19"})
    void nearlyDependentColumnsAreRefusedOrDoubted(double origin, double spacing, int degree) {
        MatrixFile a = powers(origin, spacing, degree);
        double[] b = new Random(0).doubles(100).toArray();
        assertThrows(
                InputException.class, () -> QuadraticProgram.leastSquares(a, b, Bounds.NONE, LinearConstraints.NONE));
        QuadraticProgram held = QuadraticProgram.leastSquares(a, b, box(1, 0), LinearConstraints.NONE);
        double[] x = new double[degree + 1];
        assertTrue(held.doubt(x).isPresent());
        Arrays.fill(x, 1, x.length, 1);
        assertTrue(held.doubt(x).isEmpty());
    }

    /** Long rows of one sign give A'A the most rounding. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5})
    void wideUncentredDataAreFitted(double l1) {
        Random random = new Random(0);
        int columns = 500;
        Triplets entries = new Triplets();
        IntStream.range(0, 20 * columns).forEach(e -> entries.add(e / columns, e % columns, random.nextDouble(3, 4)));
        MatrixFile a = new MatrixFile("A", entries.toRows(20), columns, entries.size(), "array real general");
        QuadraticProgram program = QuadraticProgram.leastSquares(
                a,
                random.doubles(20, -2, 2).toArray(),
                l1 == 0 ? Bounds.NONE : box(1e9, l1).at(columns, i -> 0),
                LinearConstraints.NONE);
        Result<double[]> result = converged(program, "");
        double[] x = program.solution(result.solution());
        assertTrue(new Candidate(program.data, x).residual(new double[0]) < 1e-5);
        assertTrue(program.confirms(new Candidate(program.data, x), result.objective(), 1e-10));
        assertFalse(program.confirms(new Candidate(program.data, x), result.objective() - 1, 1e-10));
        assertFalse(program.confirms(new Candidate(program.data, new double[columns]), 1e9, 1e-10));
    }

    /** A blur is singular to rounding, so Newton's steps leave the bounds by far. */
    @ParameterizedTest
    @ValueSource(doubles = {0.3, 1e9})
    void deblurringWithinBoundsConverges(double upper) {
        Triplets entries = new Triplets();
        IntStream.range(0, SIZE * SIZE)
                .forEach(e -> entries.add(e / SIZE, e % SIZE, Math.exp(-Math.pow(e / SIZE - e % SIZE, 2) / 50)));
        SparseRows blur = entries.toRows(SIZE);
        for (int seed = 0; seed < 8; seed++) {
            Random random = new Random(seed);
            double[] spikes =
                    random.ints(SIZE, 0, 12).mapToDouble(k -> k == 0 ? 1 : 0).toArray();
            double[] b = Dense.combine(
                    1, blur.times(spikes), 0.02, random.doubles(SIZE, -1, 1).toArray());
            Bounds bounds = box(upper, 0);
            Arrays.fill(bounds.lower(), 0);
            QuadraticProgram program = QuadraticProgram.leastSquares(file(blur), b, bounds, LinearConstraints.NONE);
            double[] x = program.solution(converged(program, "").solution());
            assertTrue(new Candidate(program.data, x).residual(new double[0]) < 1e-8, "seed " + seed);
        }
    }

    /** With fewer rows than columns the dependence is exact, and every b is met. */
    @ParameterizedTest
    @ValueSource(ints = {5, 30, 55})
    void exactlyDependentColumnsAreHarmless(int rows) {
        Random random = new Random(rows);
        MatrixFile a = file(sparse(random, rows, 40));
        double[] b = random.doubles(rows).toArray();
        QuadraticProgram program = QuadraticProgram.leastSquares(a, b, Bounds.NONE, LinearConstraints.NONE);
        assertArrayEquals(
                b, a.matrix().times(program.solution(converged(program, "").solution())), 1e-5);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15})
    void theOptimalityConditionsHold(int seed) {
        Random random = new Random(seed);
        boolean squares = seed % 2 == 1;
        double l1 = seed / 2 % 2 * 0.3;
        int count = seed / 4 % 2 * 16;
        SparseRows given = squares ? sparse(random, 3 * SIZE, 4) : definite(random);
        double[] rhs = random.doubles(given.rows(), -2, 2).toArray();
        SparseRows c = sparse(random, count, 4);
        LinearConstraints constraints =
                new LinearConstraints(c, c.times(random.doubles(SIZE, -0.4, 0.4).toArray()), count / 2);
        QuadraticProgram program = squares
                ? QuadraticProgram.leastSquares(file(given), rhs, box(0.5, l1), constraints)
                : QuadraticProgram.of(file(given), rhs, box(0.5, l1), constraints);
        double[] v = converged(program, "--tolerance 1e-13 --subdomains " + (seed < 8 ? 1 : 4))
                .solution();
        double[] x = program.solution(v);
        double[] y = program.multipliers(v);
        double[] residual = Dense.combine(1, given.times(x), -1, rhs);
        double[] force = Dense.combine(
                1,
                squares ? given.transposed(SIZE).times(residual) : residual,
                -1,
                c.transposed(SIZE).times(y));
        for (int i = 0; i < SIZE; i++) {
            double free = x[i] - force[i];
            assertEquals(Math.copySign(Math.min(0.5, Math.max(0, Math.abs(free) - l1)), free), x[i], 1e-5);
            assertTrue(Math.abs(x[i]) <= 0.5);
        }
        for (int row = 0; row < count; row++) {
            double slack = c.times(row, x) - constraints.targets()[row];
            assertEquals(0, row < count / 2 ? Math.min(slack, y[row]) : slack, 1e-8);
        }
    }

    @Test
    void redundantConstraintsAreHarmless() {
        Random random = new Random(1);
        MatrixFile a = file(definite(random));
        double[] b = random.doubles(SIZE).toArray();
        SparseRows c = sparse(random, 10, 5);
        double[] point = random.doubles(SIZE).toArray();
        SparseRows more = SparseRows.stacked(List.of(
                c, c, c.plus(2, c.rows(new int[] {1, 2, 3, 4, 5, 6, 7, 8, 9, 0}, j -> j)), SparseRows.empty(1)));
        double once = converged(QuadraticProgram.of(a, b, Bounds.NONE, new LinearConstraints(c, c.times(point), 0)), "")
                .objective();
        assertEquals(
                once,
                converged(
                                QuadraticProgram.of(
                                        a, b, Bounds.NONE, new LinearConstraints(more, more.times(point), 10)),
                                "")
                        .objective(),
                1e-9 * Math.abs(once));
    }

    /** With one unknown to a subdomain and no overlap, the preconditioner is the diagonal. */
    @Test
    void conjugateIsTextbookPcg() {
        Random random = new Random(2);
        SparseRows a = definite(random);
        double[] b = random.doubles(SIZE).toArray();
        QuadraticProgram program = QuadraticProgram.of(file(a), b, Bounds.NONE, LinearConstraints.NONE);
        double[] diagonal = a.diagonal();
        double[] x = program.solution(new double[SIZE]);
        double[] p = new double[SIZE];
        double last = 1;
        for (int k = 1; k <= 12; k++) {
            double[] r = Dense.combine(1, b, -1, a.times(x));
            double[] z = IntStream.range(0, SIZE)
                    .mapToDouble(i -> r[i] / diagonal[i])
                    .toArray();
            p = Dense.combine(1, z, Dense.dot(r, z, SIZE) / last, p);
            last = Dense.dot(r, z, SIZE);
            x = Dense.combine(1, x, last / Dense.dot(p, a.times(p), SIZE), p);
            String options = "qp --method conjugate --levels 1 --overlap 0 --subdomains " + SIZE
                    + " --tolerance 0 --max-iterations " + k;
            assertArrayEquals(
                    x,
                    program.solution(Cases.minimise(program.problem(), options).solution()),
                    1e-9,
                    "iterate " + k);
        }
    }
}
