package io.schwarz.internal.solvers.models.program;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each program is manufactured from the conditions of its optimum, or from a ray that proves there is none. */
class InteriorPointTest {
    private static final int SEEDS = Integer.getInteger("seeds", 6);

    /** A = F'F of some rank, with bounds and rows of which some are active, some are not, and some are active with a multiplier of 0. */
    private static final class Program {
        final Random random;
        final int size;
        final double[][] factor;
        final double[][] rows;
        final double[] x;
        final double[] b;
        final double[] lower;
        final double[] upper;
        final double[] targets;
        final int inequalities;
        double l1;

        Program(long seed, int size, int rank, int count, double density) {
            this.random = new Random(seed);
            this.size = size;
            factor = matrix(rank, density);
            rows = matrix(count, density);
            x = random.doubles(size, -1, 2).map(value -> value > 1 ? 0 : value).toArray();
            b = new double[size];
            lower = new double[size];
            upper = new double[size];
            targets = new double[count];
            inequalities = count / 2;
            l1 = seed % 3 == 2 ? 0.3 : 0;
        }

        private double[][] matrix(int count, double density) {
            return Stream.generate(() -> random.doubles(size)
                            .map(draw -> draw < density ? random.nextGaussian() : 0)
                            .toArray())
                    .limit(count)
                    .toArray(double[][]::new);
        }

        /** Chooses multipliers, and the data for which x is then optimal. Returns the minimum. */
        double aroundItsOptimum() {
            double objective = 0;
            for (double[] row : factor) {
                double product = Dense.dot(row, x, size);
                objective += product * product / 2;
                Arrays.setAll(b, i -> b[i] + product * row[i]);
            }
            for (int r = 0; r < rows.length; r++) {
                int kind = r < inequalities ? random.nextInt(3) : 3;
                double y = kind == 3 ? random.nextGaussian() : kind == 2 ? random.nextDouble() : 0;
                double[] row = rows[r];
                targets[r] = Dense.dot(row, x, size) - (kind == 0 ? 1 : 0);
                Arrays.setAll(b, i -> b[i] - y * row[i]);
            }
            for (int i = 0; i < size; i++) {
                int kind = random.nextInt(6);
                lower[i] = kind < 2 || kind == 5 ? x[i] : kind == 2 ? Double.NEGATIVE_INFINITY : x[i] - 1;
                upper[i] = kind == 3 ? x[i] : kind % 2 == 0 ? Double.POSITIVE_INFINITY : x[i] + 2;
                b[i] += (kind < 2 ? -1 : kind == 3 ? 1 : 0) * random.nextDouble()
                        + l1 * (x[i] == 0 ? random.nextDouble(-1, 1) : Math.signum(x[i]));
                objective += l1 * Math.abs(x[i]) - b[i] * x[i];
            }
            return objective;
        }

        String refusal(double length) {
            try {
                return solve(length, 1, 1).status().toString();
            } catch (InputException e) {
                return e.getMessage();
            }
        }

        /** Solves it in other units: x is multiplied by {@code length}, and the objective by {@code energy}. Each unknown and row has a further factor of up to {@code spread}. */
        Result<QuadraticProgram.Answer> solve(double length, double energy, double spread) {
            double[] units = random.doubles(size, -1, 1)
                    .map(power -> length * Math.pow(spread, power))
                    .toArray();
            Triplets a = new Triplets();
            Triplets c = new Triplets();
            double[] rowUnits = random.doubles(rows.length, -1, 1)
                    .map(power -> Math.pow(spread, power))
                    .toArray();
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    double sum = 0;
                    for (double[] row : factor) {
                        sum += row[i] * row[j];
                    }
                    a.add(i, j, energy * sum / (units[i] * units[j]));
                }
                for (int r = 0; r < rows.length; r++) {
                    c.add(r, i, rowUnits[r] * rows[r][i] / units[i]);
                }
            }
            Function<IntToDoubleFunction, double[]> each =
                    entry -> IntStream.range(0, size).mapToDouble(entry).toArray();
            SparseRows matrix = a.toRows(size).withoutZeros();
            QuadraticProgram program = QuadraticProgram.of(
                    new MatrixFile("A", matrix, size, matrix.values().length, "coordinate real symmetric"),
                    each.apply(i -> energy * b[i] / units[i]),
                    new Bounds(
                            each.apply(i -> lower[i] * units[i]),
                            each.apply(i -> upper[i] * units[i]),
                            l1 == 0 ? new double[0] : each.apply(i -> energy * l1 / units[i])),
                    new LinearConstraints(
                            c.toRows(rows.length).withoutZeros(),
                            IntStream.range(0, rows.length)
                                    .mapToDouble(r -> rowUnits[r] * targets[r])
                                    .toArray(),
                            inequalities));
            Result<QuadraticProgram.Answer> result =
                    Driver.quietly(program.whole(Options.read(new OptionValues(Map.of()), 1e-10))
                            .orElseThrow());
            double[] found = result.solution().x();
            IntStream.range(0, size)
                    .forEach(i -> assertTrue(lower[i] * units[i] <= found[i] && found[i] <= upper[i] * units[i]));
            Arrays.setAll(found, i -> found[i] / units[i]);
            return result;
        }
    }

    @ParameterizedTest
    @CsvSource({
        "30, 0, 20, 0.3, 1, 1, 1",
        "30, 5, 0, 1, 1, 1, 1",
        "40, 10, 12, 0.2, 1, 1, 1",
        "40, 10, 60, 0.2, 1, 1, 1",
        "40, 10, 12, 0.2, 1e6, 1e-5, 1",
        "40, 10, 12, 0.2, 1e-6, 1e8, 1",
        "40, 10, 12, 0.3, 1, 1, 100",
        "30, 0, 20, 0.3, 1e4, 1, 30",
        "40, 10, 12, 0.2, 1, 1e-8, 10",
        "110, 8, 4, 1, 1, 1, 1",
        "110, 8, 4, 1, 1e5, 1, 100",
        "110, 150, 6, 1, 1, 1, 1",
        "110, 150, 0, 1, 1, 1e9, 1000",
        "130, 0, 10, 1, 1, 1, 1"
    })
    void theMinimumIsFoundAtAnyRankAndScale(
            int size, int rank, int rows, double density, double length, double energy, double spread) {
        List<String> failures = new ArrayList<>();
        for (int seed = 0; seed < SEEDS; seed++) {
            Program program = new Program(seed, size, rank, rows, density);
            double minimum = energy * program.aroundItsOptimum();
            Result<QuadraticProgram.Answer> result = program.solve(length, energy, spread);
            double error = rank < size
                    ? 0
                    : Dense.largest(
                            Dense.combine(1, program.x, -1, result.solution().x()));
            if (result.status() != Status.CONVERGED
                    || Math.abs(result.objective() / minimum - 1) > 1e-9
                    || error > 1e-8) {
                failures.add(seed + " " + result.status() + result.history().size()
                        + String.format(Locale.ROOT, " %.0e", result.objective() / minimum - 1));
            }
        }
        assertEquals(List.of(), failures);
    }

    /**
     * The dual of a linear support vector machine on features of very different sizes, whose terms cancel by many digits. The primal objective at the
     * weights and the multiplier bounds the minimum.
     */
    @ParameterizedTest
    @CsvSource({"1, 1", "1e3, 0.01", "1e3, 10", "1e-3, 100"})
    void aSupportVectorMachineClosesItsGapInAnyUnits(double largest, double cost) {
        Program program = new Program(0, 120, 8, 1, 1);
        double[] labels = program.rows[0];
        Arrays.setAll(
                labels, i -> Math.signum(program.factor[3][i] + program.factor[5][i] + program.random.nextGaussian()));
        for (int k = 0; k < 8; k++) {
            double[] feature = program.factor[k];
            double unit = largest * Math.pow(0.2, k);
            Arrays.setAll(feature, i -> labels[i] * unit * (3 + feature[i]));
        }
        Arrays.fill(program.b, 1);
        Arrays.fill(program.upper, cost);
        Result<QuadraticProgram.Answer> result = program.solve(1, 1, 1);
        assertEquals(Status.CONVERGED, result.status());
        double[] weights = Stream.of(program.factor)
                .mapToDouble(feature -> Dense.dot(feature, result.solution().x(), 120))
                .toArray();
        double hinges = IntStream.range(0, 120)
                .mapToDouble(i -> Math.max(
                        0,
                        1
                                + result.solution().multipliers()[0] * labels[i]
                                - IntStream.range(0, 8)
                                        .mapToDouble(k -> weights[k] * program.factor[k][i])
                                        .sum()))
                .sum();
        assertEquals(1, (Dense.dot(weights, weights, 8) / 2 + cost * hinges) / -result.objective(), 1e-5);
    }

    @ParameterizedTest
    @CsvSource({"30, 0, 10, 1", "30, 10, 0, 1", "40, 10, 12, 1e5", "110, 8, 4, 1"})
    void aRayOfEndlessDescentIsFound(int size, int rank, int rows, double length) {
        List<Integer> missed = new ArrayList<>();
        for (int seed = 0; seed < SEEDS; seed++) {
            Program program = new Program(seed, size, rank, rows, 1);
            double[] ray = program.random
                    .doubles(size, -1, 1)
                    .map(entry -> Math.max(0, entry))
                    .toArray();
            double square = Dense.dot(ray, ray, size);
            Stream.concat(Stream.of(program.factor), Stream.of(program.rows))
                    .forEach(row -> System.arraycopy(
                            Dense.combine(1, row, -Dense.dot(row, ray, size) / square, ray), 0, row, 0, size));
            program.aroundItsOptimum();
            double lacking = (1 + program.l1 * size - Dense.dot(program.b, ray, size)) / square;
            Arrays.setAll(program.b, i -> program.b[i] + lacking * ray[i]);
            Arrays.setAll(program.upper, i -> ray[i] > 0 ? Double.POSITIVE_INFINITY : program.upper[i]);
            if (!program.refusal(length).contains("unbounded")) {
                missed.add(seed);
            }
        }
        assertEquals(List.of(), missed);
    }

    @ParameterizedTest
    @CsvSource({
        "30, 0, 10, 1",
        "40, 10, 12, 1e-3",
        "110, 8, 6, 1",
        "40, 10, 12, 1e-6",
        "60, 0, 30, 1e-6",
        "110, 8, 6, 1e-6"
    })
    void rowsThatContradictEachOtherAreFound(int size, int rank, int rows, double shortfall) {
        List<Integer> missed = new ArrayList<>();
        for (int seed = 0; seed < SEEDS; seed++) {
            if (!contradictory(seed, size, rank, rows, shortfall).refusal(1).contains("infeasible")) {
                missed.add(seed);
            }
        }
        assertEquals(List.of(), missed);
    }

    /** The first row asks for more than the bounds of its unknowns allow. */
    @ParameterizedTest
    @CsvSource({"30, 0, 10, 1", "40, 10, 12, 1e-3", "40, 10, 12, 1e-6", "110, 8, 6, 1e-5"})
    void aRowThatContradictsTheBoundsIsFound(int size, int rank, int rows, double shortfall) {
        List<Integer> missed = new ArrayList<>();
        for (int seed = 0; seed < SEEDS; seed++) {
            Program program = new Program(seed, size, rank, rows, 1);
            program.aroundItsOptimum();
            double[] row = program.rows[0];
            program.targets[0] = shortfall;
            for (int i = 0; i < size; i++) {
                double bound = row[i] > 0 ? program.upper[i] : program.lower[i];
                row[i] = bound == program.x[i] ? row[i] : 0;
                program.targets[0] += row[i] * program.x[i];
            }
            if (!program.refusal(1).contains("infeasible")) {
                missed.add(seed);
            }
        }
        assertEquals(List.of(), missed);
    }

    /** These programs have a ray of descent too, far along which their violation is small beside their terms. */
    @ParameterizedTest
    @CsvSource({"38, 40, 10, 12, 1e-3", "27, 60, 0, 30, 1e-4", "35, 110, 8, 6, 1e-4"})
    void aProgramThatNoPointMeetsIsNotCalledUnbounded(int seed, int size, int rank, int rows, double shortfall) {
        String refusal = contradictory(seed, size, rank, rows, shortfall).refusal(1);
        assertTrue(refusal.contains("infeasible"), refusal);
    }

    /** The first row asks for more than two others allow. */
    private static Program contradictory(int seed, int size, int rank, int rows, double shortfall) {
        Program program = new Program(seed, size, rank, rows, 1);
        program.aroundItsOptimum();
        program.rows[0] = Dense.combine(-1, program.rows[1], 2, program.rows[rows - 1]);
        program.targets[0] = shortfall - program.targets[1] + 2 * program.targets[rows - 1];
        return program;
    }
}
