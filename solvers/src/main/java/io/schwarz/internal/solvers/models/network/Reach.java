package io.schwarz.internal.solvers.models.network;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** How far a {@link Direction} can be followed, and what becomes of the products of slacks and multipliers on the way. */
final class Reach implements Serializable {

    private static final long serialVersionUID = 1;

    /** The longest steps that keep the slacks and the multipliers at least 0. */
    double primal = Double.POSITIVE_INFINITY;

    double dual = Double.POSITIVE_INFINITY;

    /** The worst relative imbalance after the whole step, and the largest change of a price. */
    double violation;

    double priceChange;

    private long pairs;

    /** The sums of s z, ds z, s dz and ds dz. */
    private final double[] sums = new double[4];

    void add(double slack, double slackChange, double multiplier, double multiplierChange) {
        primal = slackChange < 0 ? Math.min(primal, -slack / slackChange) : primal;
        dual = multiplierChange < 0 ? Math.min(dual, -multiplier / multiplierChange) : dual;
        pairs++;
        sums[0] += slack * multiplier;
        sums[1] += slackChange * multiplier;
        sums[2] += slack * multiplierChange;
        sums[3] += slackChange * multiplierChange;
    }

    /** That of all partitions. */
    static Reach of(List<Reach> parts) {
        Reach all = new Reach();
        for (Reach own : parts) {
            all.primal = Math.min(all.primal, own.primal);
            all.dual = Math.min(all.dual, own.dual);
            all.violation = Math.max(all.violation, own.violation);
            all.priceChange = Math.max(all.priceChange, own.priceChange);
            all.pairs += own.pairs;
            Arrays.setAll(all.sums, k -> all.sums[k] + own.sums[k]);
        }
        return all;
    }

    /** The mean product after steps of these lengths. */
    double barrier(double primalStep, double dualStep) {
        return Math.max(0, sums[0] + primalStep * sums[1] + dualStep * (sums[2] + primalStep * sums[3]))
                / Math.max(1, pairs);
    }
}
