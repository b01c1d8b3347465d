package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.dense.DenseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Sums the loss, and what the dual value of some probabilities needs: their entropy and their image. The probabilities
 * are the model's own, or those of dual variables.
 *
 * <p>A free intercept asks that each class's probabilities sum to its weight. They do once each row has moved
 * p_k p_y (shift_k - shift_y) from its label y to class k, for shifts that solve a Laplacian on the classes.
 */
final class Evaluation extends RowWork {
    static final int LOSS = 0;
    static final int ENTROPY = 1;
    /** The weight of the rows whose label has at most half of the probability. */
    static final int DOUBTFUL = 2;
    /** From here, each output's mean p (1 - p); and after those, the Laplacian's weights by label and class. */
    static final int CURVATURES = 3;

    private final double[] duals;
    private final double[] shifts;
    private final boolean links;
    private Grams.@Nullable Summing grams;

    /** Either array may be empty. With both, the margins are not read. */
    Evaluation(int outputs, double[] duals, double[] shifts, boolean links) {
        super(outputs, CURVATURES + outputs + (links ? classes(outputs) * classes(outputs) : 0));
        this.duals = duals;
        this.shifts = shifts;
        this.links = links;
    }

    /** Has some Gram matrices follow the other sums. */
    Evaluation with(Grams.Summing wanted) {
        grams = wanted;
        return this;
    }

    @Override
    void afterRun(RowBlock block, int from, int to) {
        if (grams != null) {
            grams.add(block, from, to);
        }
    }

    @Override
    double[] results() {
        if (grams == null) {
            return sums;
        }
        double[] all = Arrays.copyOf(sums, sums.length + grams.sums.length);
        System.arraycopy(grams.sums, 0, all, sums.length, grams.sums.length);
        return all;
    }

    private static int classes(int outputs) {
        return Math.max(2, outputs);
    }

    @Override
    void row(int index, int at, int label, double weight) {
        if (weight == 0 && grams == null) {
            Arrays.fill(residuals, at, at + outputs, 0);
            return;
        }
        double[] p = softmax.p;
        if (duals.length == 0 || shifts.length == 0) {
            sums[LOSS] += weight * softmax.evaluate(margins, at, label);
            sums[DOUBTFUL] += p[label] > 0.5 ? 0 : weight;
        }
        if (duals.length > 0) {
            softmax.load(duals, index * outputs, label);
        }
        double own = p[label];
        for (int c = 0; c < shifts.length; c++) {
            double moved = p[c] * own * (shifts[c] - shifts[label]);
            p[c] += moved;
            p[label] -= moved;
        }
        sums[ENTROPY] += weight * (duals.length + shifts.length > 0 ? softmax.measureEntropy() : softmax.entropy);
        softmax.residual(label, weight, residuals, at);
        for (int k = 0; k < outputs && duals.length == 0; k++) {
            sums[CURVATURES + k] += weight * p[softmax.first + k] * softmax.others(softmax.first + k);
        }
        if (grams != null) {
            grams.weigh(at / outputs, softmax, weight);
        }
        if (links) {
            Products.addScaled(weight * own, p, 0, sums, CURVATURES + outputs + label * p.length, p.length);
        }
    }

    /**
     * The shifts that take this much off the intercept's image, or null if they would make a probability negative.
     */
    static double @Nullable [] shifts(double[] sums, double[] excess) {
        int outputs = excess.length;
        int classes = classes(outputs);
        DenseMatrix laplacian = new DenseMatrix(classes);
        int heaviest = 0;
        for (int a = 0; a < classes; a++) {
            laplacian.add(a, a, 1e-20); // a class that has no rows is linked to nothing
            for (int b = 0; b < a; b++) {
                double link =
                        sums[CURVATURES + outputs + a * classes + b] + sums[CURVATURES + outputs + b * classes + a];
                laplacian.add(a, a, link);
                laplacian.add(b, b, link);
                laplacian.add(a, b, -link);
            }
        }
        for (int c = 0; c < classes; c++) {
            heaviest = laplacian.get(c, c) > laplacian.get(heaviest, heaviest) ? c : heaviest;
        }
        double[] shifts = outputs == 1 ? new double[] {-excess[0], excess[0]} : excess.clone();
        BitSet ground = new BitSet();
        ground.set(heaviest);
        laplacian.solve(shifts, ground, new Workspace());
        double spread = Arrays.stream(shifts).max().orElseThrow()
                - Arrays.stream(shifts).min().orElseThrow();
        return spread <= 1 ? shifts : null;
    }

    /** How much of the intercept's image must go. That of an intercept which presses on a bound may stay. */
    static double[] excess(Penalty penalty, double[] b, double[] image) {
        int first = penalty.size() - penalty.outputs;
        double[] excess = Arrays.copyOfRange(image, first, image.length);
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
        // With an output for every class the image sums to 0, and so must what stays of it.
        double common = Math.min(kept[0], kept[1]);
        for (int k = 0; k < excess.length; k++) {
            if (presses[k] && excess[k] != 0) {
                excess[k] *= excess.length == 1 ? 0 : 1 - common / kept[excess[k] < 0 ? 0 : 1];
            }
        }
        return excess;
    }
}
