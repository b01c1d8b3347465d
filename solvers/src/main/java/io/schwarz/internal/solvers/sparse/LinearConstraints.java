package io.schwarz.internal.solvers.sparse;

import io.schwarz.internal.datasets.matrix.SparseRows;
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

    public int count() {
        return targets.length;
    }

    /** How far a row falls short at x. An inequality with room to spare gives 0. */
    double breach(int row, double[] x) {
        double shortfall = targets[row] - rows.times(row, x);
        return row < inequalities ? Math.max(0, shortfall) : shortfall;
    }
}
