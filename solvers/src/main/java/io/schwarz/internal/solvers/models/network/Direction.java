package io.schwarz.internal.solvers.models.network;

import io.schwarz.internal.solvers.linear.dense.Dense;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A partition's share of a Newton direction towards the point at which each slack times its multiplier has a given target. Linearising
 * gives each arc's change of flow as its conductance times the change of the drop in price, plus a constant. Only the prices need a solve.
 *
 * @param flows the changes of the flows, and {@code prices} those of the prices with their ghosts
 * @param lowerTargets the target at each lower bound, and {@code upperTargets} that at each upper one
 */
record Direction(double[] conductances, double[] flows, double[] prices, double[] lowerTargets, double[] upperTargets)
        implements Serializable {

    /** No arc conducts more than this many times the flow over the price, or the rounding of prices would show in the flows. */
    private static final double MOST_CONDUCTANCE = 1e7;

    /** A point at which all products are the same, and the flows are near 0 or their bounds. */
    static Point start(Arcs arcs, double[] prices, Scales scales) {
        int count = arcs.count();
        Point point =
                new Point(new double[count], new double[count], new double[count], prices, new double[Point.NOTES]);
        point.notes()[PathFollowing.BARRIER] = 1;
        for (int arc = 0; arc < count; arc++) {
            double loss = arcs.costs()[arc] - arcs.drop(arc, prices);
            double half = (arcs.upper()[arc] - arcs.lower()[arc]) / 2;
            double least = arcs.lower()[arc] + Math.min(half, scales.barrier() / Math.max(scales.price(), loss));
            double most = arcs.upper()[arc] - Math.min(half, scales.barrier() / Math.max(scales.price(), -loss));
            double x = Math.max(least, Math.min(most, 0));
            point.flows()[arc] = x;
            point.atLower()[arc] = arcs.hasLower(arc) ? scales.barrier() / lowerSlack(arcs, arc, x) : 0;
            point.atUpper()[arc] = arcs.hasUpper(arc) ? scales.barrier() / upperSlack(arcs, arc, x) : 0;
        }
        return point;
    }

    /** A slack that rounding has made 0 counts as a fraction of the last digit. */
    private static double lowerSlack(Arcs arcs, int arc, double x) {
        return Math.max(x - arcs.lower()[arc], 1e-17 * Math.abs(x) + Double.MIN_NORMAL);
    }

    private static double upperSlack(Arcs arcs, int arc, double x) {
        return Math.max(arcs.upper()[arc] - x, 1e-17 * Math.abs(x) + Double.MIN_NORMAL);
    }

    /** The direction for the targets 0, before any price has changed. */
    static Direction affine(Arcs arcs, Point point, Scales scales) {
        int count = arcs.count();
        double[] conductances = new double[count];
        double[] flows = new double[count];
        for (int arc = 0; arc < count; arc++) {
            double x = point.flows()[arc];
            double resistance = arcs.curvature(arc, x)
                    + point.atLower()[arc] / lowerSlack(arcs, arc, x)
                    + point.atUpper()[arc] / upperSlack(arcs, arc, x);
            conductances[arc] = arcs.lower()[arc] == arcs.upper()[arc]
                    ? 0
                    : 1 / (resistance + scales.price() / scales.flow() / MOST_CONDUCTANCE);
            flows[arc] = conductances[arc] * (arcs.drop(arc, point.prices()) - arcs.costs()[arc] - arcs.slope(arc, x));
        }
        return new Direction(
                conductances, flows, new double[point.prices().length], new double[count], new double[count]);
    }

    /** What the nodes would still lack after the whole step. It is the right side of the next solve. */
    double[] imbalance(NetworkPart part, Point point, Scales scales) {
        double[] left =
                part.imbalance(Dense.combine(1, point.flows(), 1, flows), Dense.combine(1, point.prices(), 1, prices));
        Arrays.setAll(left, i -> left[i] - scales.leak() * prices[i]);
        return left;
    }

    /** The same with a further change of the prices. */
    Direction plus(Arcs arcs, double[] change) {
        double[] moved = new double[flows.length];
        Arrays.setAll(moved, arc -> flows[arc] + conductances[arc] * arcs.drop(arc, change));
        return new Direction(conductances, moved, Dense.combine(1, prices, 1, change), lowerTargets, upperTargets);
    }

    /**
     * The same for another target, less a share of the second-order terms of this direction. An arc that costs nothing is charged a little, or
     * the barrier would drive flow round its cycles.
     */
    Direction aimedAt(Arcs arcs, Point point, Scales scales, double target, double share) {
        Direction next =
                new Direction(conductances, flows.clone(), prices, new double[flows.length], new double[flows.length]);
        for (int arc = 0; arc < flows.length; arc++) {
            double x = point.flows()[arc];
            if (arcs.hasLower(arc)) {
                next.lowerTargets[arc] = target - share * flows[arc] * atLower(arcs, point, arc);
            }
            if (arcs.hasUpper(arc)) {
                next.upperTargets[arc] = target + share * flows[arc] * atUpper(arcs, point, arc);
            }
            boolean idle = arcs.costs()[arc] == 0 && arcs.convex()[arc] == 0 && arcs.head(arc) != Arcs.GROUND;
            double charge = idle ? target / scales.flow() * Math.max(-1, Math.min(1, x / scales.flow())) : 0;
            next.flows[arc] += conductances[arc]
                    * (next.lowerTargets[arc] / lowerSlack(arcs, arc, x)
                            - next.upperTargets[arc] / upperSlack(arcs, arc, x)
                            - charge);
        }
        return next;
    }

    /** The change of the lower bound's multiplier. */
    private double atLower(Arcs arcs, Point point, int arc) {
        double z = point.atLower()[arc];
        return (lowerTargets[arc] - z * flows[arc]) / lowerSlack(arcs, arc, point.flows()[arc]) - z;
    }

    private double atUpper(Arcs arcs, Point point, int arc) {
        double z = point.atUpper()[arc];
        return (upperTargets[arc] + z * flows[arc]) / upperSlack(arcs, arc, point.flows()[arc]) - z;
    }

    /** Measures the direction in one partition. */
    Reach reach(NetworkPart part, Point point, Scales scales) {
        Arcs arcs = part.arcs();
        Reach reach = new Reach();
        for (int arc = 0; arc < flows.length; arc++) {
            double x = point.flows()[arc];
            if (part.owns(arc) && arcs.hasLower(arc)) {
                reach.add(lowerSlack(arcs, arc, x), flows[arc], point.atLower()[arc], atLower(arcs, point, arc));
            }
            if (part.owns(arc) && arcs.hasUpper(arc)) {
                reach.add(upperSlack(arcs, arc, x), -flows[arc], point.atUpper()[arc], atUpper(arcs, point, arc));
            }
        }
        reach.violation = part.violation(
                Dense.combine(1, point.flows(), 1, flows), imbalance(part, point, scales), scales.leastFlow());
        reach.priceChange = Dense.largest(prices);
        return reach;
    }

    /**
     * The point after a step. Under a power above 2, the tangent may carry a flow far beyond any that the prices would pay for, from where Newton's
     * method returns only slowly. It is held back, and the next step mends the balance.
     */
    Point taken(Arcs arcs, Point point, double primal, double dual, double... notes) {
        Point next = new Point(
                Dense.combine(1, point.flows(), primal, flows),
                new double[flows.length],
                new double[flows.length],
                Dense.combine(1, point.prices(), dual, prices),
                Arrays.copyOf(notes, Point.NOTES));
        for (int arc = 0; arc < flows.length; arc++) {
            next.atLower()[arc] = point.atLower()[arc] + dual * atLower(arcs, point, arc);
            next.atUpper()[arc] = point.atUpper()[arc] + dual * atUpper(arcs, point, arc);
            double x = next.flows()[arc];
            if (arcs.power() > 2 && arcs.convex()[arc] > 0 && Math.abs(x) > Math.abs(point.flows()[arc])) {
                double paid = Math.abs(arcs.drop(arc, next.prices()) - arcs.costs()[arc])
                        + next.atLower()[arc]
                        + next.atUpper()[arc];
                x = Math.copySign(
                        Math.min(Math.abs(x), Math.max(Math.abs(point.flows()[arc]), arcs.atSlope(arc, 2 * paid))), x);
            }
            next.flows()[arc] = Math.max(arcs.lower()[arc], Math.min(arcs.upper()[arc], x));
        }
        return next;
    }
}
