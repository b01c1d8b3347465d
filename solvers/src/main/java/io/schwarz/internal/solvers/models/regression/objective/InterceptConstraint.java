package io.schwarz.internal.solvers.models.regression.objective;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.dense.DenseMatrix;
import io.schwarz.internal.solvers.models.regression.family.Batch;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * An unpenalised intercept is a constraint of the dual problem: each output's weighted residuals must sum to 0. Residuals
 * that nearly do are shifted until they do, in a way that keeps them within their range.
 *
 * <p>With one output, a residual moves by a common shift s times its distance from the nearer end of its range. With several
 * classes, a row moves p_k p_y (s_k - s_y) of its probability from its label y to the class k, for shifts that solve a
 * Laplacian system on the classes.
 */
public final class InterceptConstraint {
    private InterceptConstraint() {}

    /** Adds how far the shifts move the residuals' sums: one number, or the Laplacian's weights by label and class. */
    static void addSums(Family family, Batch batch, double[] weights, double[] sums) {
        int outputs = family.outputs();
        int first = ObjectivePass.CURVATURES + outputs;
        double total = 0;
        for (int i = 0; i < batch.size; i++) {
            if (outputs == 1) {
                total += weights[i] * room(family, batch.responses[i], batch.residuals[i]);
            } else {
                int label = (int) batch.responses[i];
                double own = 1 - batch.residuals[i * outputs + label];
                DesignMatrix.addScaled(
                        -weights[i] * own, batch.residuals, i * outputs, sums, first + label * outputs, outputs);
            }
        }
        sums[first] += total;
    }

    /** A residual whose range has no end may move by any multiple of 1. */
    private static double room(Family family, double response, double residual) {
        double below = residual - family.leastResidual(response);
        double above = family.mostResidual(response) - residual;
        double room = below < above ? below : above;
        return room < Double.POSITIVE_INFINITY ? room : 1;
    }

    static void shift(Family family, Batch batch, double[] shifts) {
        int outputs = shifts.length;
        double[] r = batch.residuals;
        for (int i = 0; i < batch.size && outputs == 1; i++) {
            r[i] -= shifts[0] * room(family, batch.responses[i], r[i]);
        }
        for (int i = 0; i < batch.size && outputs > 1; i++) {
            int label = (int) batch.responses[i];
            double own = 1 - r[i * outputs + label];
            for (int k = 0; k < outputs; k++) {
                double moved = -r[i * outputs + k] * own * (shifts[k] - shifts[label]);
                r[i * outputs + k] -= moved;
                r[i * outputs + label] += moved;
            }
        }
    }

    /**
     * The shifts that take the excess off the residuals' sums, from the sums of an {@link ObjectivePass}. It is null if they
     * would take a residual out of its range.
     */
    public static double @Nullable [] shifts(Family family, double[] sums, double[] excess) {
        int outputs = excess.length;
        int first = ObjectivePass.CURVATURES + outputs;
        if (outputs == 1) {
            double shift = excess[0] == 0 ? 0 : excess[0] / sums[first];
            boolean unbounded = Double.isInfinite(family.leastResidual(1)) && Double.isInfinite(family.mostResidual(1));
            return unbounded || Math.abs(shift) <= 1 ? new double[] {shift} : null;
        }
        DenseMatrix laplacian = new DenseMatrix(outputs);
        for (int a = 0; a < outputs; a++) {
            laplacian.add(a, a, 1e-20); // a class that has no rows is linked to nothing
            for (int b = 0; b < a; b++) {
                double link = sums[first + a * outputs + b] + sums[first + b * outputs + a];
                laplacian.add(a, a, link);
                laplacian.add(b, b, link);
                laplacian.add(a, b, -link);
            }
        }
        int heaviest = 0;
        for (int c = 0; c < outputs; c++) {
            heaviest = laplacian.get(c, c) > laplacian.get(heaviest, heaviest) ? c : heaviest;
        }
        double[] shifts = excess.clone();
        BitSet pinned = new BitSet();
        pinned.set(heaviest);
        laplacian.solve(shifts, pinned, new Workspace());
        DoubleSummaryStatistics range = Arrays.stream(shifts).summaryStatistics();
        return range.getMax() - range.getMin() <= 1 ? shifts : null;
    }

    /** How much of each output's sum must go, given X'Wr. The sum of an intercept that presses on its bound may stay. */
    public static double[] excess(Penalty penalty, double[] b, double[] product) {
        int first = penalty.size() - penalty.outputs;
        double[] excess = Arrays.copyOfRange(product, first, product.length);
        if (penalty.bounds.isEmpty()) {
            return excess;
        }
        double[] kept = new double[2]; // pressing down, and up
        boolean[] presses = new boolean[excess.length];
        for (int k = 0; k < excess.length; k++) {
            presses[k] = excess[k] < 0
                    ? b[first + k] <= penalty.bounds.lower()[first + k]
                    : b[first + k] >= penalty.bounds.upper()[first + k];
            kept[excess[k] < 0 ? 0 : 1] += presses[k] ? Math.abs(excess[k]) : 0;
        }
        // The sums of several classes add up to 0, and so must what stays of them.
        double common = Math.min(kept[0], kept[1]);
        for (int k = 0; k < excess.length; k++) {
            if (presses[k] && excess[k] != 0) {
                excess[k] *= excess.length == 1 ? 0 : 1 - common / kept[excess[k] < 0 ? 0 : 1];
            }
        }
        return excess;
    }
}
