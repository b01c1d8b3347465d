package io.schwarz.internal.solvers.models.program.interior;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A program in equilibrated units, whose constraints, bounds and L1 terms are all rows of one matrix C. Its optimum satisfies
 *
 * <pre>{@code
 * A x - b = C'y,   least <= y <= most,   y = least where C x > d,   y = most where C x < d
 * }</pre>
 *
 * So an equality has a free multiplier y, an inequality or a bound has y of at least 0, and an L1 term has |y| of at most its weight. The given constraints
 * come first. Each later row reads a single unknown.
 */
public final class StandardForm {
    /** A bound of this size stands for none. */
    private static final double NO_BOUND = 1e20;

    /** The most by which the solution for a singular matrix is expected to exceed what its diagonal suggests. */
    private static final double LOW_RANK = 1e6;

    private static final int EQUILIBRATIONS = 8;
    private static final int MANY_LONG_ROWS = 4;

    final int size;
    final int constraints;
    final ScaledMatrix a;
    final double[] b;
    final SparseRows c;
    final double[] d;
    final double[] least;
    final double[] most;

    /** A given unknown is its unit times ours, and so is a given multiplier. */
    final double[] units;

    final double[] rowUnits;

    /** The sizes of x and of the gradient that the data suggest. */
    final double length;

    final double slope;

    /** Of x'Ax / 2 - b'x within bounds, where the first {@code inequalities} rows are at least their targets and the others equal them. */
    public StandardForm(
            SparseRows matrix,
            double[] rhs,
            Bounds bounds,
            SparseRows rows,
            double[] targets,
            int inequalities,
            boolean singular) {
        size = rhs.length;
        constraints = targets.length;
        units = ones(size);
        rowUnits = ones(constraints);
        equilibrate(matrix.diagonal(), rows);
        a = new ScaledMatrix(matrix, units);
        b = IntStream.range(0, size).mapToDouble(i -> rhs[i] * units[i]).toArray();
        Rows all = new Rows();
        for (int row = 0; row < constraints; row++) {
            all.add(
                    targets[row] * rowUnits[row],
                    row < inequalities ? 0 : Double.NEGATIVE_INFINITY,
                    Double.POSITIVE_INFINITY);
        }
        for (int i = 0; i < size && !bounds.isEmpty(); i++) {
            all.addBounds(i, bounds.lower()[i], bounds.upper()[i], bounds.kink(i));
        }
        c = SparseRows.stacked(List.of(rows.scaled(rowUnits, units), all.singles.toRows(all.singles.size())));
        d = all.targets.toArray();
        least = all.least.toArray();
        most = all.most.toArray();
        double curvature = Dense.largest(a.diagonal);
        double pull = Dense.largest(b);
        // In a matrix of low rank, x may go as far as its bounds allow, however large the diagonal is.
        boolean boxed = !bounds.isEmpty() && Dense.largest(bounds.lower()) + Dense.largest(bounds.upper()) < NO_BOUND;
        length = length(singular && boxed ? LOW_RANK * pull / curvature : pull / curvature);
        double gradient = Math.max(pull, curvature * length);
        slope = gradient > 0
                ? gradient
                : Arrays.stream(most).filter(Double::isFinite).max().orElse(1);
    }

    /** A program in the same units, on some of another's rows, within a box of this radius. The box makes sure that it has a minimum. */
    private StandardForm(StandardForm other, ScaledMatrix matrix, double[] rhs, int[] kept, double radius) {
        size = other.size;
        constraints = other.constraints;
        units = other.units;
        rowUnits = other.rowUnits;
        a = matrix;
        b = rhs;
        Rows all = new Rows();
        Arrays.stream(kept).forEach(row -> all.add(other.d[row], other.least[row], other.most[row]));
        IntStream.range(0, size).forEach(i -> {
            all.addSingle(i, 1, -radius * units[i], 0, Double.POSITIVE_INFINITY);
            all.addSingle(i, -1, radius * units[i], 0, Double.POSITIVE_INFINITY);
        });
        c = SparseRows.stacked(List.of(other.c.rows(kept, column -> column), all.singles.toRows(2 * size)));
        d = all.targets.toArray();
        least = all.least.toArray();
        most = all.most.toArray();
        length = radius;
        slope = Math.max(matrix == other.a ? Dense.largest(rhs) : 1, Dense.largest(matrix.diagonal) * radius);
    }

    /** The linear program that minimises the violations of the constraints. With the surplus s, an equality costs |s| and an inequality |s| - s. */
    StandardForm elastic() {
        double radius = 1e3 * Math.max(length, Dense.largest(Arrays.copyOf(d, constraints)));
        StandardForm elastic = new StandardForm(
                this,
                new ScaledMatrix(SparseRows.empty(size), units),
                new double[size],
                IntStream.range(0, rows())
                        .filter(row -> Double.isInfinite(most[row]))
                        .toArray(),
                radius);
        for (int row = 0; row < constraints; row++) {
            c.addRow(row, least[row] == 0 ? 1 : 0, elastic.b, 0);
            elastic.least[row] = -1;
            elastic.most[row] = 1;
        }
        return elastic;
    }

    /** The program on the directions that no row stops, in a box so large that its solution is a ray of descent if there is one. */
    StandardForm recession() {
        double curvature = Dense.largest(a.diagonal);
        StandardForm cone = new StandardForm(
                this,
                a,
                b,
                IntStream.range(0, rows()).toArray(),
                curvature > 0 ? 1e9 * Dense.largest(b) / curvature : 1);
        Arrays.fill(cone.d, 0, rows(), 0);
        return cone;
    }

    private final class Rows {
        final Triplets singles = new Triplets();
        final DoubleList targets = new DoubleList();
        final DoubleList least = new DoubleList();
        final DoubleList most = new DoubleList();

        void add(double target, double from, double to) {
            targets.add(target);
            least.add(from);
            most.add(to);
        }

        private void addSingle(int unknown, double sign, double value, double from, double to) {
            singles.add(singles.size(), unknown, sign);
            add(sign * value / units[unknown], from, to);
        }

        void addBounds(int i, double lower, double upper, double kink) {
            if (lower > -NO_BOUND) {
                addSingle(i, 1, lower, lower == upper ? Double.NEGATIVE_INFINITY : 0, Double.POSITIVE_INFINITY);
            }
            if (upper < NO_BOUND && lower < upper) {
                addSingle(i, -1, upper, 0, Double.POSITIVE_INFINITY);
            }
            if (kink > 0) {
                addSingle(i, 1, 0, -kink * units[i], kink * units[i]);
            }
        }
    }

    private static double[] ones(int count) {
        return DoubleStream.generate(() -> 1).limit(count).toArray();
    }

    /** Ruiz's iteration, which brings the largest entry of each row and column near 1. The units are powers of two, so scaling rounds nothing. */
    private void equilibrate(double[] diagonal, SparseRows rows) {
        double[] positive =
                Arrays.stream(diagonal).filter(entry -> entry > 0).sorted().toArray();
        // Beginning with a typical diagonal of 1 makes the result independent of the objective's unit.
        Arrays.fill(
                units,
                positive.length == 0 ? 1 : Math.scalb(1.0, -Math.getExponent(positive[positive.length / 2]) / 2));
        for (int round = 0; round < EQUILIBRATIONS; round++) {
            double[] columns = new double[size];
            Arrays.setAll(columns, i -> diagonal[i] * units[i] * units[i]);
            for (int row = 0; row < constraints; row++) {
                double largest = 0;
                for (int e = rows.start()[row]; e < rows.start()[row + 1]; e++) {
                    largest = Math.max(largest, Math.abs(rows.values()[e]) * units[rows.columns()[e]]);
                }
                rowUnits[row] = largest > 0 ? Math.scalb(1.0, -Math.getExponent(largest)) : 1;
                for (int e = rows.start()[row]; e < rows.start()[row + 1]; e++) {
                    int i = rows.columns()[e];
                    columns[i] = Math.max(columns[i], Math.abs(rows.values()[e]) * units[i] * rowUnits[row]);
                }
            }
            Arrays.setAll(
                    units, i -> columns[i] > 0 ? Math.scalb(units[i], -Math.getExponent(columns[i]) / 2) : units[i]);
        }
    }

    /** The most that a row forces x away from 0, or how far the objective would take it within the limits of the rows, if that is more. */
    private double length(double free) {
        double forced = IntStream.range(0, d.length)
                .mapToDouble(row -> least[row] == 0 ? d[row] : Math.abs(d[row]))
                .max()
                .orElse(0);
        double[] limits = Arrays.stream(d)
                .map(Math::abs)
                .filter(limit -> limit > 0)
                .sorted()
                .toArray();
        double limit = limits.length == 0 ? Double.POSITIVE_INFINITY : limits[limits.length / 2];
        double guess = Math.max(forced, Double.isNaN(free) ? 0 : Math.min(free, limit));
        return guess > 0 && Double.isFinite(guess) ? guess : 1;
    }

    int rows() {
        return d.length;
    }

    /** Adds C'y to a vector, and returns it. */
    double[] addTransposed(double[] y, double[] sum) {
        for (int row = 0; row < y.length; row++) {
            c.addRow(row, y[row], sum, 0);
        }
        return sum;
    }

    /** b - A x + C'y. */
    double[] residual(double[] x, double[] y) {
        return addTransposed(y, Dense.combine(1, b, -1, a.times(x)));
    }

    /** The unknown that a row after the constraints reads. */
    int unknownOf(int row) {
        return c.columns()[c.start()[row]];
    }

    /** The value of that unknown at which the row is met exactly. */
    double valueOf(int row) {
        return d[row] * c.values()[c.start()[row]] + 0.0;
    }

    /** The largest entry of a vector in the given units. */
    double largest(double[] x) {
        return IntStream.range(0, size)
                .mapToDouble(i -> Math.abs(x[i]) * units[i])
                .max()
                .orElse(0);
    }

    /** The error for a constraint that cannot be met. The first so many rows are inequalities. */
    public static InputException contradiction(int row, int inequalities, boolean bounded) {
        boolean equality = row >= inequalities;
        return new InputException("No x satisfies the constraints: row " + (row + 1 - (equality ? inequalities : 0))
                + " of " + (equality ? "option `equal`" : "option `at-least`") + " contradicts the other rows"
                + (bounded ? " or the bounds" : "") + ", so the problem is infeasible. Relax or remove one.");
    }

    /** Whether subdomains would all be coupled, by a dense matrix or by several long constraints. */
    public static boolean isCoupled(SparseRows matrix, SparseRows rows) {
        return matrix.isDense()
                || IntStream.range(0, rows.rows())
                                .filter(row -> rows.start()[row + 1] - rows.start()[row] >= KktSystem.LONG_ROW)
                                .count()
                        >= MANY_LONG_ROWS;
    }

    /** Whether the Newton systems can be factorised in reasonable time and memory. */
    public boolean isAffordable() {
        return KktSystem.isAffordable(this);
    }
}
