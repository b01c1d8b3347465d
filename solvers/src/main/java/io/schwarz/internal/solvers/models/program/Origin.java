package io.schwarz.internal.solvers.models.program;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The point from which a program's solution is measured. It takes up what would otherwise dominate the objective and
 * its rounding: the values that penalty and identity rows impose, and a level that all other unknowns share.
 *
 * @param imposed the rows whose entry of the point is b / a
 */
record Origin(double level, double[] point, BitSet imposed) {
    /** A row imposes its value if, with a unit diagonal, the squares of its other entries sum to less than this. */
    private static final double WEAK = 1e-4;

    /** A level is taken if it leaves less than this share of the right side. */
    private static final double LEFT = 0.25;

    static Origin of(ProgramData data) {
        SparseRows a = data.a();
        double[] b = data.b();
        Bounds bounds = data.bounds();
        LinearConstraints constraints = data.constraints();
        double[] point = new double[b.length];
        BitSet imposed = new BitSet();
        if (bounds.kinks().length > 0) {
            return new Origin(0, point, imposed); // kinks must stay at 0
        }
        double[] inverseDiagonal = data.diagonal().clone();
        Arrays.setAll(inverseDiagonal, i -> inverseDiagonal[i] > 0 ? 1 / inverseDiagonal[i] : 0);
        BitSet constrained = new BitSet();
        Arrays.stream(constraints.rows().columns()).forEach(constrained::set);
        for (int i = 0; i < b.length; i++) {
            boolean lone = a.start()[i + 1] - a.start()[i] == 1;
            double value = b[i] * inverseDiagonal[i];
            if (inverseDiagonal[i] > 0
                    && a.squaresTimes(i, inverseDiagonal) * inverseDiagonal[i] < 1 + WEAK
                    && !(lone && constrained.get(i))
                    && (bounds.isEmpty() || bounds.clip(i, value) == value)) {
                imposed.set(i);
                point[i] = value;
            }
        }
        double level = level(a, imposed.isEmpty() ? b : Stripes.residual(a, point, b), inverseDiagonal, imposed);
        if (level == 0) {
            return new Origin(0, point, imposed);
        }
        double[] raised = point.clone();
        for (int i = imposed.nextClearBit(0); i < b.length; i = imposed.nextClearBit(i + 1)) {
            raised[i] = level;
        }
        return isNearlyFeasible(raised, bounds, constraints)
                ? new Origin(level, raised, imposed)
                : new Origin(0, point, imposed);
    }

    /** The constant on the other rows that lowers the objective most, or 0 if it explains too little of b. */
    private static double level(SparseRows a, double[] residual, double[] inverseDiagonal, BitSet imposed) {
        double[] ones = new double[residual.length];
        Arrays.setAll(ones, i -> imposed.get(i) ? 0 : 1);
        double[] rowSums = Stripes.times(a, ones, new double[ones.length]);
        double level = Dense.dot(ones, residual, ones.length) / Dense.dot(ones, rowSums, ones.length);
        double before = 0;
        double after = 0;
        for (int i = 0; i < ones.length; i++) {
            double left = residual[i] - level * rowSums[i];
            before += ones[i] * inverseDiagonal[i] * residual[i] * residual[i];
            after += ones[i] * inverseDiagonal[i] * left * left;
        }
        return after < LEFT * LEFT * before ? level : 0;
    }

    /** A solution that bounds or constraints take far from the point would be lost in the point's rounding. */
    private static boolean isNearlyFeasible(double[] x, Bounds bounds, LinearConstraints constraints) {
        return IntStream.range(0, bounds.isEmpty() ? 0 : x.length)
                        .allMatch(i -> Math.abs(bounds.clip(i, x[i]) - x[i]) <= Math.abs(x[i]) / 2)
                && IntStream.range(0, constraints.count())
                        .allMatch(row -> Math.abs(constraints.violation(row, x))
                                <= constraints.rows().sizesTimes(row, x) / 2);
    }

    boolean isZero() {
        return level == 0 && imposed.stream().allMatch(i -> point[i] == 0);
    }

    /**
     * b - A x at the point. The remainder of an imposed row's division is dropped: it is one rounding of that row's b,
     * and yet under a penalty of 1e30 it would outweigh all other entries.
     */
    double[] rhs(SparseRows a, double[] b) {
        double[] rhs = Stripes.residual(a, point, b);
        imposed.stream().forEach(i -> {
            CompensatedSum others = new CompensatedSum();
            for (int e = a.start()[i]; e < a.start()[i + 1]; e++) {
                others.addProduct(a.columns()[e] == i ? 0 : -a.values()[e], point[a.columns()[e]]);
            }
            rhs[i] = others.value();
        });
        return rhs;
    }
}
