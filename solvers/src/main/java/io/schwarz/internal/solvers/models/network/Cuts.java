package io.schwarz.internal.solvers.models.network;

import io.schwarz.internal.solvers.linear.dense.Dense;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Looks for a proof that a network has no feasible flow. The prices of the nodes that cannot get rid of their supply rise without end. So for
 * some thresholds, it compares the supply of the nodes above with what the arcs can carry away from them.
 *
 * @param stuck for each threshold, the supply less that capacity
 * @param terms the sizes of the terms of that sum
 * @param worst the largest imbalance, and {@code node} the key of its node
 */
record Cuts(double[] stuck, double[] terms, double worst, long node) implements Serializable {

    private static final int THRESHOLDS = 64;
    private static final double ROUNDING = 1e-11;

    static Cuts of(NetworkPart part, Point point, double leastPrice, double mostPrice) {
        int[] levels = Arrays.stream(point.prices())
                .mapToInt(price -> (int)
                        Math.min(THRESHOLDS, (THRESHOLDS + 1) * ((price - leastPrice) / (mostPrice - leastPrice))))
                .toArray();
        double[] imbalance = part.imbalance(point.flows(), point.prices());
        int[] worst = Dense.largest(imbalance, imbalance.length, 1);
        Cuts cuts = new Cuts(
                new double[THRESHOLDS],
                new double[THRESHOLDS],
                worst.length == 0 ? 0 : imbalance[worst[0]],
                worst.length == 0 ? 0 : part.graph().keys()[worst[0]]);
        for (int i = 0; i < part.size(); i++) {
            cuts.add(0, levels[i], part.system().rhs(0)[i]);
        }
        Arcs arcs = part.arcs();
        for (int arc = 0; arc < arcs.count(); arc++) {
            if (part.owns(arc)) {
                cuts.add(levels[arcs.head(arc)], levels[arcs.tail(arc)], -arcs.upper()[arc]);
                cuts.add(levels[arcs.tail(arc)], levels[arcs.head(arc)], arcs.lower()[arc]);
            }
        }
        return cuts;
    }

    private void add(int from, int to, double amount) {
        for (int k = from; k < to && amount != 0; k++) {
            stuck[k] += amount;
            terms[k] += Math.abs(amount);
        }
    }

    Cuts plus(Cuts other) {
        Cuts worse = Math.abs(other.worst) > Math.abs(worst) ? other : this;
        return new Cuts(
                Dense.combine(1, stuck, 1, other.stuck),
                Dense.combine(1, terms, 1, other.terms),
                worse.worst,
                worse.node);
    }

    /** An amount that cannot be delivered, or 0 if no threshold shows one. */
    double undeliverable() {
        return IntStream.range(0, THRESHOLDS)
                .filter(k -> stuck[k] > ROUNDING * terms[k])
                .mapToDouble(k -> stuck[k])
                .max()
                .orElse(0);
    }
}
