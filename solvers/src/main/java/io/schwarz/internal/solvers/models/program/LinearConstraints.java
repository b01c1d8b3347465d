package io.schwarz.internal.solvers.models.program;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.Stripes;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Rows C with C x >= d for the first so many, and C x = d for the rest.
 *
 * @param targets d
 */
public record LinearConstraints(SparseRows rows, double[] targets, int inequalities) implements Serializable {
    public static final LinearConstraints NONE = new LinearConstraints(SparseRows.empty(0), new double[0], 0);

    /** These, which are inequalities, and then some equalities. */
    public LinearConstraints and(LinearConstraints equalities) {
        return new LinearConstraints(
                SparseRows.stacked(List.of(rows, equalities.rows)),
                DoubleStream.concat(Arrays.stream(targets), Arrays.stream(equalities.targets))
                        .toArray(),
                inequalities);
    }

    /** The same, but that a row whose target is minus infinity has become 0 >= -1. */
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

    /** On the unknowns where {@code free} is 1, while the others have some values. */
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

    /** How far a row falls short at x. An inequality with room to spare gives 0. */
    double violation(int row, double[] x) {
        double shortfall = targets[row] - rows.times(row, x);
        return row < inequalities ? Math.max(0, shortfall) : shortfall;
    }
}
