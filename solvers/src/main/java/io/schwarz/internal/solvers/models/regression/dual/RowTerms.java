package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.space.SplitTerms;
import java.util.List;

/**
 * A partition's rows as terms of the splitting: B_j gives row j's margins, and G_j is its loss. The partition works on its own
 * copy of the coefficients. Where m partitions that work at once share a feature, each moves its copy m times as far as its
 * own residuals would, which makes the sum of their steps safe.
 */
final class RowTerms implements SplitTerms {
    /**
     * The places of the shared inputs: the coefficients before L1 and bounds, {@link ProximalTerm#inverses}, how many
     * partitions have each feature, and then the L1 weights and the bounds, which are empty unless they apply here.
     */
    static final int UNSHRUNK = 0;

    static final int INVERSES = 1;
    static final int SHARERS = 2;
    static final int L1 = 3;
    static final int LOWER = 4;
    static final int UPPER = 5;

    private final RowBlock rows;
    private final double[] duals;
    private final double totalWeight;
    private final int outputs;
    private final Resolvent resolvent;
    private final double[] start;
    private final double[] unshrunk;

    /** The coefficients, which are {@link #unshrunk} itself unless there is an L1 term or a bound. */
    private final double[] coefficients;

    /** How far the copy moves with X'Wr: one number for each of the first {@link #plain} columns, and then for each entry. */
    private final double[] gains;

    private final int plain;
    private final double[] thresholds;
    private final Bounds bounds;

    /** How far each of the present row's margins moves with its residual. */
    private final double[] curvatures;

    double touched; // keeps the reads from being optimised away

    /** Works in place on the residuals, as one of so many partitions at once. */
    RowTerms(RowEngine.Inputs in, Family family, double[] duals, double totalWeight, int batch) {
        this.rows = in.rows().blocks().get(0);
        this.duals = duals;
        this.totalWeight = totalWeight;
        outputs = family.outputs();
        resolvent = Resolvent.of(family);
        curvatures = new double[outputs];
        int[] features = in.rows().features();
        List<double[]> shared = in.shared();
        start = DesignMatrix.gather(shared.get(UNSHRUNK), features, outputs);
        unshrunk = start.clone();

        double[] inverses = shared.get(INVERSES);
        plain = inverses.length == shared.get(UNSHRUNK).length ? 0 : features.length;
        gains = new double[plain + (features.length + 1 - plain) * outputs];
        boolean smooth = shared.get(L1).length == 0;
        thresholds = new double[smooth ? 0 : unshrunk.length];
        for (int c = 0; c <= features.length; c++) {
            int j = c < features.length ? features[c] : shared.get(SHARERS).length - 1;
            for (int k = 0; k < (c < plain && smooth ? 1 : outputs); k++) {
                double inverse =
                        inverses[c < plain ? j : c < features.length ? j * outputs + k : inverses.length - outputs + k];
                gains[gain(c, k)] = inverse * Math.min(batch, shared.get(SHARERS)[j]);
                if (!smooth) {
                    thresholds[c * outputs + k] = inverse * shared.get(L1)[j];
                }
            }
        }
        bounds = shared.get(LOWER).length == 0
                ? Bounds.NONE
                : new Bounds(
                        DesignMatrix.gather(shared.get(LOWER), features, outputs),
                        DesignMatrix.gather(shared.get(UPPER), features, outputs));
        coefficients = smooth ? unshrunk : new double[unshrunk.length];
        shrink(0, coefficients.length);
    }

    private int gain(int column, int output) {
        return column < plain ? column : plain + (column - plain) * outputs + output;
    }

    private void shrink(int from, int to) {
        for (int i = from; i < to && thresholds.length > 0; i++) {
            double shrunk = Penalty.shrink(unshrunk[i], thresholds[i]);
            coefficients[i] = bounds.isEmpty() ? shrunk : bounds.clip(i, shrunk);
        }
    }

    @Override
    public int count() {
        return rows.rows();
    }

    @Override
    public int width() {
        return outputs;
    }

    @Override
    public void touch(int row) {
        double sum = rows.weights()[row] + rows.responses()[row];
        for (int k = 0; k < outputs; k += 8) {
            sum += duals[row * outputs + k];
        }
        for (int e = rows.start()[row]; e < rows.start()[row + 1]; e += 8) {
            sum += rows.values()[e] + rows.column(row, e);
        }
        touched += sum;
    }

    @Override
    public void apply(int row, double[] margins) {
        System.arraycopy(coefficients, rows.width() * outputs, margins, 0, outputs);
        System.arraycopy(gains, gain(rows.width(), 0), curvatures, 0, outputs);
        margins[0] += outputs == 1 ? rows.offset(row) : 0;
        double[] values = rows.values();
        double common = 0;
        if (plain > 0) {
            Kernels.BEST.addRowTimes(rows, row, coefficients, outputs, margins, 0);
            for (int e = rows.start()[row]; e < rows.start()[row + 1]; e++) {
                common += values[e] * values[e] * gains[rows.columns()[e]];
            }
        } else {
            for (int e = rows.start()[row]; e < rows.start()[row + 1]; e++) {
                double x = values[e];
                for (int k = 0, i = rows.column(row, e) * outputs; k < outputs; k++, i++) {
                    margins[k] += x * coefficients[i];
                    curvatures[k] += x * x * gains[i];
                }
            }
        }
        double share = rows.weights()[row] / totalWeight;
        for (int k = 0; k < outputs; k++) {
            curvatures[k] = share * (curvatures[k] + common);
        }
    }

    @Override
    public void resolve(int row, double[] margins, double[] change) {
        System.arraycopy(duals, row * outputs, change, 0, outputs);
        resolvent.step(rows.responses()[row], margins, curvatures, duals, row * outputs);
        DesignMatrix.addScaled(-1, duals, row * outputs, change, 0, outputs);
    }

    @Override
    public void subtractAdjoint(int row, double[] change) {
        double share = rows.weights()[row] / totalWeight;
        move(rows.width(), -share, change);
        for (int e = rows.start()[row]; e < rows.start()[row + 1]; e++) {
            move(rows.column(row, e), -share * rows.values()[e], change);
        }
    }

    private void move(int column, double factor, double[] change) {
        int at = column * outputs;
        if (column < plain) {
            DesignMatrix.addScaled(factor * gains[column], change, 0, unshrunk, at, outputs);
        } else {
            for (int k = 0, first = gain(column, 0); k < outputs; k++) {
                unshrunk[at + k] += factor * gains[first + k] * change[k];
            }
        }
        shrink(at, at + outputs);
    }

    /** The change of X'Wr in the sweep. It overwrites the partition's copy. */
    double[] productChange() {
        for (int c = 0, i = 0; c <= rows.width(); c++) {
            for (int k = 0; k < outputs; k++, i++) {
                double gain = gains[gain(c, k)];
                unshrunk[i] = gain == 0 ? 0 : (unshrunk[i] - start[i]) / gain;
            }
        }
        return unshrunk;
    }
}
