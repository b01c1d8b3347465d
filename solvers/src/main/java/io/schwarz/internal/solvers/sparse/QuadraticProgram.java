package io.schwarz.internal.solvers.sparse;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.Definiteness;
import io.schwarz.internal.solvers.linear.Dense;
import io.schwarz.internal.solvers.linear.NearDependence;
import io.schwarz.internal.solvers.problem.Bounds;
import io.schwarz.internal.solvers.problem.Problem;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Minimises x'Ax / 2 - b'x + l1 |x|_1 within bounds and linear constraints. It is solved in v, where x = S v for a
 * diagonal S that makes the constants the smoothest error, as the coarse space needs.
 */
public final class QuadraticProgram {
    private final SparseRows a;
    private final double[] b;
    private final Bounds bounds;
    private final LinearConstraints constraints;
    private final ToDoubleFunction<double[]> smooth;
    private final double[] scales;
    private final @Nullable Multipliers multipliers;
    private final Problem problem;
    private final @Nullable MatrixFile design; // the matrix of least squares, as it was given

    private QuadraticProgram(
            SparseRows a,
            double[] b,
            double constant,
            Bounds bounds,
            LinearConstraints constraints,
            @Nullable MatrixFile design,
            ToDoubleFunction<double[]> smooth) {
        this.design = design;
        this.a = a;
        this.b = b;
        this.bounds = bounds;
        this.constraints = constraints;
        this.smooth = smooth;
        double[] diagonal = a.diagonal();
        double[] unit = Arrays.stream(diagonal)
                .map(entry -> entry > 0 ? 1 / Math.sqrt(entry) : 1)
                .toArray();
        double[] ones = Arrays.stream(diagonal).map(entry -> 1).toArray();
        boolean scaled = roughness(diagonal, unit) < 0.9 * roughness(diagonal, ones)
                || roughness(diagonal, ones) > 2.0 * b.length;
        scales = scaled ? unit : ones;
        SparseRows matrix = scaled ? a.scaled(scales, scales) : a;
        double[] loads =
                IntStream.range(0, b.length).mapToDouble(i -> scales[i] * b[i]).toArray();
        if (!Double.isFinite(constant
                + IntStream.range(0, b.length)
                        .mapToDouble(i -> Math.pow(unit[i] * b[i], 2) + diagonal[i])
                        .sum())) {
            throw new InputException("The objective overflows double precision. Scale the data down.");
        }
        Bounds within = bounds.at(b.length, i -> i);
        Arrays.setAll(within.lower(), i -> bounds.lower()[i] / scales[i]);
        Arrays.setAll(within.upper(), i -> bounds.upper()[i] / scales[i]);
        Arrays.setAll(within.kinks(), i -> bounds.kinks()[i] * scales[i]);
        multipliers = constraints.count() == 0
                ? null
                : new Multipliers(
                        matrix,
                        loads,
                        constant,
                        within,
                        new LinearConstraints(
                                constraints.rows().scaled(null, scales).withoutZeros(),
                                constraints.targets(),
                                constraints.inequalities()));
        problem = multipliers != null ? multipliers.problem() : new SparseProblem(matrix, loads, constant, within);
    }

    /** For a symmetric matrix, which must be positive definite. */
    public static QuadraticProgram of(MatrixFile file, double[] b, Bounds bounds, LinearConstraints constraints) {
        SparseRows a = file.symmetric();
        Definiteness kind = Definiteness.of(a);
        if (kind != Definiteness.DEFINITE) {
            double[] diagonal = a.diagonal();
            int row = IntStream.range(0, diagonal.length)
                    .filter(i -> diagonal[i] <= 0)
                    .findFirst()
                    .orElse(-1);
            throw new InputException(file.name() + " is not positive definite: "
                    + (row >= 0
                            ? "its diagonal is " + Numbers.brief(diagonal[row]) + " in row " + (row + 1)
                            : kind == Definiteness.SINGULAR ? "it is singular" : "it is indefinite")
                    + ", so there is no unique minimum. To solve Ax = b all the same, give --least-squares.");
        }
        return new QuadraticProgram(
                a,
                b,
                0,
                bounds,
                constraints,
                null,
                x -> IntStream.range(0, x.length)
                        .mapToDouble(i -> x[i] * (a.times(i, x) / 2 - b[i]))
                        .sum());
    }

    /** With the smooth part |Ax - b|^2 / 2, through A'A. If nothing else holds x, A'A must not lose what A knows. */
    public static QuadraticProgram leastSquares(
            MatrixFile file, double[] b, Bounds bounds, LinearConstraints constraints) {
        SparseRows a = file.matrix().withoutZeros();
        double products = IntStream.range(0, a.rows())
                .mapToDouble(i -> Math.pow(a.start()[i + 1] - a.start()[i], 2))
                .sum();
        double longest = IntStream.range(0, a.rows())
                .map(i -> a.start()[i + 1] - a.start()[i])
                .max()
                .orElse(0);
        Memory.require(
                file.name() + ": A'A",
                50 * Math.max(longest * longest, Math.min(products, Math.pow(file.columns(), 2)) / 4));
        SparseRows transpose = a.transposed(file.columns());
        QuadraticProgram program = new QuadraticProgram(
                transpose.times(a).sorted(),
                transpose.times(b),
                Dense.dot(b, b, b.length) / 2,
                bounds,
                constraints,
                file,
                x -> IntStream.range(0, b.length)
                        .mapToDouble(i -> Math.pow(a.times(i, x) - b[i], 2) / 2)
                        .sum());
        if (program.isUnconstrained()) {
            program.nearDependence(column -> true).ifPresent(message -> {
                throw new InputException(message);
            });
        }
        return program;
    }

    /** How far A is from taking a vector to 0, row by row. */
    private double roughness(double[] diagonal, double[] x) {
        return IntStream.range(0, x.length)
                .filter(i -> diagonal[i] > 0)
                .mapToDouble(i -> Math.abs(a.times(i, x)) / (diagonal[i] * x[i]))
                .sum();
    }

    public Problem problem() {
        return problem;
    }

    /** The x of a vector, exactly within its bounds. */
    public double[] solution(double[] v) {
        double[] x = new double[b.length];
        Arrays.setAll(
                x,
                i -> bounds.isEmpty()
                        ? scales[i] * v[i]
                        : v[i] <= bounds.lower()[i] / scales[i]
                                ? bounds.lower()[i]
                                : v[i] >= bounds.upper()[i] / scales[i]
                                        ? bounds.upper()[i]
                                        : bounds.clip(i, scales[i] * v[i]));
        return x;
    }

    /** Sweeps once over the coordinates, in place. It cannot raise the objective, and finds the zeros that some methods only approach. */
    public void polish(double[] x) {
        double[] diagonal = a.diagonal();
        for (int i = 0; i < bounds.kinks().length && multipliers == null; i++) {
            x[i] = diagonal[i] > 0 ? bounds.minimum(i, x[i], gradient(i, x), diagonal[i]) : x[i];
        }
    }

    /** Why the error at x cannot be told, if the unknowns that no bound or kink holds have nearly dependent columns. */
    public Optional<String> doubt(double[] x) {
        if (isUnconstrained()) {
            return Optional.empty(); // such columns have been refused
        }
        return nearDependence(i -> bounds.isEmpty()
                || (x[i] > bounds.lower()[i] && x[i] < bounds.upper()[i] && (x[i] != 0 || bounds.kink(i) == 0)));
    }

    private boolean isUnconstrained() {
        return bounds.isEmpty() && constraints.count() == 0;
    }

    private Optional<String> nearDependence(IntPredicate chosen) {
        if (design == null) {
            return Optional.empty();
        }
        String name = design.name();
        return NearDependence.column(design.matrix().withoutZeros(), a, chosen).stream()
                .mapToObj(
                        column -> name + ": column " + (column + 1)
                                + " is within about a millionth of a combination of the others, and least squares through"
                                + " A'A cannot resolve that. Centre columns such as dates, use an orthogonal basis, or drop it.")
                .findFirst();
    }

    /** Whether x has the claimed objective, which no single unknown can lower by over ten times the tolerance. */
    public boolean withstands(double[] x, double claimed, double tolerance) {
        if (multipliers != null) {
            return true; // their own stopping test is made of the same residuals
        }
        double[] diagonal = a.diagonal();
        double gain = 0;
        double size = 0;
        for (int i = 0; i < x.length; i++) {
            if (diagonal[i] > 0) {
                double step = bounds.minimum(i, x[i], gradient(i, x), diagonal[i]) - x[i];
                gain = Math.max(gain, diagonal[i] * step * step / 2);
                size += diagonal[i] * x[i] * x[i] + b[i] * b[i] / diagonal[i];
            }
        }
        double objective = objective(x);
        return gain <= 10 * tolerance * Math.abs(objective) + 1e-13 * size
                && objective - claimed
                        <= 1e-3 * Math.abs(claimed) + 1e-9 * (problem.scale() > 0 ? problem.scale() : size);
    }

    private double gradient(int i, double[] x) {
        return a.times(i, x) - b[i] + bounds.kink(i) * Math.signum(x[i]);
    }

    /** One for each constraint. */
    public double[] multipliers(double[] v) {
        return multipliers == null ? new double[0] : multipliers.of(v);
    }

    public double violation(double[] v) {
        return multipliers == null ? 0 : multipliers.assess(v).violation();
    }

    /** From the data as they were given. */
    public double objective(double[] x) {
        return smooth.applyAsDouble(x)
                + IntStream.range(0, bounds.kinks().length)
                        .mapToDouble(i -> bounds.kink(i) * Math.abs(x[i]))
                        .sum();
    }

    /** The force that nothing balances, relative to b, with each row divided by the root of its diagonal. */
    public double residual(double[] x, double[] y) {
        double[] forces = new double[x.length];
        Arrays.setAll(forces, i -> gradient(i, x));
        for (int row = 0; row < y.length; row++) {
            constraints.rows().addRow(row, -y[row], forces, 0);
        }
        double[] diagonal = a.diagonal();
        double[] reference = Dense.dot(b, b, b.length) > 0 ? b : a.times(x);
        double left = 0;
        double whole = 0;
        for (int i = 0; i < x.length; i++) {
            if (diagonal[i] > 0) {
                double force = bounds.isEmpty()
                        ? forces[i]
                        : diagonal[i] * (x[i] - bounds.minimum(i, x[i], forces[i], diagonal[i]));
                left += force * force / diagonal[i];
                whole += reference[i] * reference[i] / diagonal[i];
            }
        }
        return left == 0 ? 0 : Math.sqrt(left / whole);
    }
}
