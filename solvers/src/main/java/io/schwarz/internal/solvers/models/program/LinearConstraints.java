package io.schwarz.internal.solvers.models.program;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The constraints C x >= d in the first {@code inequalities} rows, and C x = d in the rest.
 *
 * @param targets the right side d
 */
public record LinearConstraints(SparseRows rows, double[] targets, int inequalities) implements Serializable {
    public static final LinearConstraints NONE = new LinearConstraints(SparseRows.empty(0), new double[0], 0);

    /** These constraints, which must all be inequalities, followed by some equalities. */
    public LinearConstraints and(LinearConstraints equalities) {
        return new LinearConstraints(
                SparseRows.stacked(List.of(rows, equalities.rows)),
                DoubleStream.concat(Arrays.stream(targets), Arrays.stream(equalities.targets))
                        .toArray(),
                inequalities);
    }

    /** The same constraints, where a row whose target is minus infinity is replaced by 0 >= -1. */
    LinearConstraints withFiniteTargets() {
        double[] kept = Arrays.stream(targets)
                .map(target -> Double.isInfinite(target) ? 0 : 1)
                .toArray();
        double[] ones = DoubleStream.generate(() -> 1).limit(rows.width()).toArray();
        return new LinearConstraints(
                rows.scaled(kept, ones).withoutZeros(),
                Arrays.stream(targets)
                        .map(target -> Double.isInfinite(target) ? -1 : target)
                        .toArray(),
                inequalities);
    }

    /** The constraints on the unknowns where {@code free} is 1, with the others fixed at some values. */
    LinearConstraints without(double[] free, double[] values) {
        double[] left = Stripes.residual(rows, values, targets);
        // A row that reads fixed unknowns alone must not fail by their rounding.
        Arrays.setAll(
                left,
                row -> Math.abs(left[row]) < 1e-12 * Math.abs(targets[row]) && rows.squaresTimes(row, free) == 0
                        ? 0
                        : left[row]);
        return new LinearConstraints(rows.scaled(null, free).withoutZeros(), left, inequalities);
    }

    public int count() {
        return targets.length;
    }

    /** d - C x in one row, or 0 for an inequality that holds. */
    double violation(int row, double[] x) {
        double shortfall = targets[row] - rows.times(row, x);
        return row < inequalities ? Math.max(0, shortfall) : shortfall;
    }
}
