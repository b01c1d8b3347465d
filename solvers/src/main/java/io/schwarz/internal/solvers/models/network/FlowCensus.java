package io.schwarz.internal.solvers.models.network;

import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.runtime.Parts;
import java.io.Serializable;
import java.util.List;

/** What the arcs and supplies of a network add up to. Each partition counts its own, and the driver adds those up. */
final class FlowCensus implements Serializable {

    private static final long serialVersionUID = 1;

    /** The leak of a node as a share of the least flow over the price. With less, rounding would move the level of all prices. */
    private static final double LEAK = 1e-10;

    /** The sum of the supplies, that of their sizes, and the sizes of those that are not whole. */
    final CompensatedSum surplus = new CompensatedSum();

    double supplied;
    double inexact;
    boolean hasDemand;

    /** Whether all supplies and bounds are whole numbers, whether all costs are, and whether they are linear. */
    boolean wholeFlows = true;

    boolean wholeCosts = true;
    boolean linear = true;

    /** The largest flow that a supply or a bound forces, the sum of those that bounds force, and the smallest supply or bound. */
    private double mostForced;

    private double forced;
    private double least = Double.POSITIVE_INFINITY;

    /** The sum of the linear costs that could pay for a cycle. */
    double gains;

    static FlowCensus of(NetworkPart part) {
        FlowCensus census = new FlowCensus();
        for (double supply : part.system().rhs(0)) {
            census.surplus.add(supply);
            census.supplied += Math.abs(supply);
            census.inexact += Network.inexact(supply);
            census.hasDemand |= supply < 0;
            census.mostForced = Math.max(census.mostForced, Math.abs(supply));
            census.addAmount(supply);
        }
        Arcs arcs = part.arcs();
        for (int arc = 0; arc < arcs.count(); arc++) {
            if (part.owns(arc)) {
                double cost = arcs.costs()[arc];
                double own = Math.max(0, Math.max(arcs.lower()[arc], -arcs.upper()[arc]));
                census.forced += own;
                census.mostForced = Math.max(census.mostForced, own);
                census.addAmount(arcs.lower()[arc]);
                census.addAmount(arcs.upper()[arc]);
                census.wholeCosts &= cost == Math.rint(cost);
                census.linear &= arcs.convex()[arc] == 0;
                census.gains += cost < 0 || arcs.lower()[arc] < 0 ? Math.abs(cost) : 0;
            }
        }
        return census;
    }

    private void addAmount(double amount) {
        wholeFlows &= amount == Math.rint(amount);
        least = amount == 0 ? least : Math.min(least, Math.abs(amount));
    }

    static FlowCensus of(List<FlowCensus> parts) {
        FlowCensus all = new FlowCensus();
        for (FlowCensus own : parts) {
            all.surplus.add(own.surplus.value());
            all.supplied += own.supplied;
            all.inexact += own.inexact;
            all.hasDemand |= own.hasDemand;
            all.wholeFlows &= own.wholeFlows;
            all.wholeCosts &= own.wholeCosts;
            all.linear &= own.linear;
            all.mostForced = Math.max(all.mostForced, own.mostForced);
            all.forced += own.forced;
            all.least = Math.min(all.least, own.least);
            all.gains += own.gains;
        }
        return all;
    }

    private double leastFlow() {
        return Double.isFinite(least) ? least : 1;
    }

    private double flow() {
        return mostForced > 0 ? mostForced : leastFlow();
    }

    /** A flow that no arc needs to exceed, and the scales of the method. */
    record Extent(double mostFlow, Scales scales) {}

    /** A cycle that is worth its flow has an arc that gains, and one that limits it. So either kind's limits add up to a bound on such flows. */
    Extent extent(Parts<NetworkPart> network) {
        double flow = flow();
        double paid = gains;
        List<double[]> parts = network.collect(part -> sums(part, flow, paid));
        double[] sums =
                parts.stream().reduce((a, b) -> Dense.combine(1, a, 1, b)).orElseThrow();
        double most = Math.max(flow, supplied + 2 * forced + (gains == 0 ? 0 : Math.min(sums[0], sums[1])));
        // A start that is too large costs a step or two, and one that is too small may cost a hundred.
        double price = sums[3] == 0 ? 1 : Math.max(10 * Math.exp(sums[2] / sums[3]), sums[4] / Math.sqrt(sums[3]));
        double leastFlow = Math.min(leastFlow(), flow);
        return new Extent(most, new Scales(flow, price, LEAK * leastFlow / price, leastFlow));
    }

    /** The limits of the arcs that gain, all finite limits, the logarithms of the marginal costs at a flow, their number, and their convex parts. */
    private static double[] sums(NetworkPart part, double flow, double gains) {
        Arcs arcs = part.arcs();
        double[] sums = new double[5];
        for (int arc = 0; arc < arcs.count(); arc++) {
            if (part.owns(arc)) {
                double paid = arcs.convex()[arc] > 0 ? arcs.atSlope(arc, gains) : Double.POSITIVE_INFINITY;
                double along = Math.min(paid, Math.max(0, arcs.upper()[arc]));
                double against = Math.min(paid, Math.max(0, -arcs.lower()[arc]));
                double cost = arcs.costs()[arc];
                double slope = arcs.slope(arc, Math.min(flow, Math.max(arcs.upper()[arc], -arcs.lower()[arc])));
                double marginal = Math.abs(cost) + slope;
                sums[4] += slope;
                sums[0] += cost < 0 ? along : cost > 0 ? against : 0;
                sums[1] += (Double.isFinite(along) ? along : 0) + (Double.isFinite(against) ? against : 0);
                sums[2] += marginal > 0 ? Math.log(marginal) : 0;
                sums[3] += marginal > 0 ? 1 : 0;
            }
        }
        return sums;
    }
}
