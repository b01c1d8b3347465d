package io.schwarz.internal.solvers.models.network;

import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.certificate.GapCertificate;
import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * A partition's share of the duality gap of some flows and prices, or that of all partitions.
 *
 * @param regret what the arcs would gain if each had the flow that the prices favour
 * @param imbalanceCost the nodes' imbalances at their prices
 * @param settled whether each flow or its marginal cost is near the one that the prices imply
 * @param atLimit the key of a node with an arc at the limit that stands in for none
 */
record FlowGap(
        double cost,
        double regret,
        double imbalanceCost,
        double violation,
        boolean settled,
        double leastPrice,
        double mostPrice,
        @Nullable Long atLimit,
        double[] notes)
        implements Serializable {

    /** A flow or a marginal cost may be off by a {@code share} of its size. */
    static FlowGap of(NetworkPart part, Point point, Scales scales, double limit, double share) {
        Arcs arcs = part.arcs();
        CompensatedSum cost = new CompensatedSum();
        double regret = 0;
        boolean settled = true;
        Long atLimit = null;
        for (int arc = 0; arc < arcs.count(); arc++) {
            if (part.owns(arc)) {
                double x = point.flows()[arc];
                double gain = arcs.drop(arc, point.prices()) - arcs.costs()[arc];
                double best = arcs.best(arc, gain, x);
                double slope = arcs.slope(arc, x);
                double marginal = Math.abs(arcs.costs()[arc]) + Math.abs(slope);
                cost.addProduct(arcs.costs()[arc], x);
                cost.add(arcs.convexCost(arc, x));
                regret += gain * (best - x) - (arcs.convexCost(arc, best) - arcs.convexCost(arc, x));
                settled &= Math.abs(best - x) <= share * Math.max(scales.leastFlow(), Math.abs(x))
                        || Math.abs(gain - slope) <= share * (marginal > 0 ? marginal : share * scales.price());
                atLimit =
                        Math.abs(x) > 0.999 * limit ? Long.valueOf(part.graph().keys()[arcs.tail(arc)]) : atLimit;
            }
        }
        double[] imbalance = part.imbalance(point.flows(), point.prices());
        DoubleSummaryStatistics prices =
                Arrays.stream(point.prices(), 0, part.size()).summaryStatistics();
        return new FlowGap(
                cost.value(),
                regret,
                Dense.dot(imbalance, point.prices(), imbalance.length),
                part.violation(point.flows(), imbalance, scales.leastFlow()),
                settled,
                prices.getMin(),
                prices.getMax(),
                atLimit,
                point.notes());
    }

    FlowGap plus(FlowGap other) {
        return new FlowGap(
                cost + other.cost,
                regret + other.regret,
                imbalanceCost + other.imbalanceCost,
                Math.max(violation, other.violation),
                settled && other.settled,
                Math.min(leastPrice, other.leastPrice),
                Math.max(mostPrice, other.mostPrice),
                atLimit != null ? atLimit : other.atLimit,
                notes);
    }

    /** The dual value of the prices. */
    double bound() {
        double dual = cost - regret + imbalanceCost;
        return dual - GapCertificate.ROUNDING * Math.abs(dual);
    }

    /** How far the cost may be from the minimum. */
    double distance() {
        return Math.max(Math.abs(imbalanceCost), Math.abs(regret - imbalanceCost));
    }
}
