package io.schwarz.internal.solvers.models.network;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The arcs that touch a partition's own nodes. An arc between two partitions is in both, and both do the same arithmetic on it. The flow x
 * costs cost x + convex |x|^power / power.
 *
 * @param ends each arc's tail and head, as own nodes or ghosts; a head may be the {@link #GROUND}
 */
record Arcs(int[] ends, double[] costs, double[] lower, double[] upper, double[] convex, double power)
        implements Serializable {

    /** A node of the price 0 that supplies or absorbs whatever is needed. */
    static final int GROUND = -1;

    int count() {
        return costs.length;
    }

    int tail(int arc) {
        return ends[2 * arc];
    }

    int head(int arc) {
        return ends[2 * arc + 1];
    }

    /** The fall in price along an arc. */
    double drop(int arc, double[] prices) {
        return prices[tail(arc)] - (head(arc) == GROUND ? 0 : prices[head(arc)]);
    }

    /** The convex part of the marginal cost. */
    double slope(int arc, double x) {
        return convex[arc] == 0
                ? 0
                : convex[arc] * (power == 2 ? x : Math.copySign(Math.pow(Math.abs(x), power - 1), x));
    }

    /** The flow at which that part is so large. The arc must have one. */
    double atSlope(int arc, double slope) {
        return power == 2
                ? slope / convex[arc]
                : Math.copySign(Math.pow(Math.abs(slope) / convex[arc], 1 / (power - 1)), slope);
    }

    double convexCost(int arc, double x) {
        return slope(arc, x) * x / power;
    }

    /** The second derivative of the cost. Below the power 2, Newton's method would jump to and fro across 0, so a flow that may change its sign gets the secant. */
    double curvature(int arc, double x) {
        if (convex[arc] == 0 || power == 2) {
            return convex[arc];
        }
        double secant = convex[arc] * Math.pow(Math.max(Math.abs(x), 1e-100), power - 2);
        return power < 2 && lower[arc] < 0 && upper[arc] > 0 ? secant : (power - 1) * secant;
    }

    /** The flow of the greatest profit, if the price drops by so much more than the linear cost. Where all flows tie, it is x. */
    double best(int arc, double gain, double x) {
        double free = convex[arc] > 0 ? atSlope(arc, gain) : gain == 0 ? x : gain * Double.POSITIVE_INFINITY;
        return Math.max(lower[arc], Math.min(upper[arc], free));
    }

    /** Whether the flow has room to move, and a finite bound on that side. */
    boolean hasLower(int arc) {
        return lower[arc] < upper[arc] && lower[arc] > Double.NEGATIVE_INFINITY;
    }

    boolean hasUpper(int arc) {
        return lower[arc] < upper[arc] && upper[arc] < Double.POSITIVE_INFINITY;
    }

    /** The same with no flow beyond a limit, in either direction. */
    Arcs within(double limit) {
        return new Arcs(
                ends,
                costs,
                Arrays.stream(lower).map(bound -> Math.max(bound, -limit)).toArray(),
                Arrays.stream(upper).map(bound -> Math.min(bound, limit)).toArray(),
                convex,
                power);
    }
}
