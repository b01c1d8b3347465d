package io.schwarz.internal.solvers.models.flow;

import io.schwarz.internal.datasets.network.Network;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The scales of the flows and costs in a cheapest flow. A capacity that is never reached and an arc that is priced out
 * do not count.
 *
 * @param flow the largest supply, or flow that a bound forces
 * @param leastFlow the smallest supply or bound
 * @param mostFlow a flow that no arc needs to exceed
 * @param cost a typical marginal cost
 * @param leastCost the smallest marginal cost, at the smallest flow
 */
record FlowScales(double flow, double leastFlow, double mostFlow, double cost, double leastCost) {
    /** Limits on the cost rise by this factor, until the arcs below the limit can carry a feasible flow. */
    private static final double COST_STEP = 1e4;

    /** A bound this far beyond the forced flows may stand for none. */
    private static final double UNLIMITED = 1e4;

    /** For the costs c x + convex |x|^power / power. Refuses a network whose cost has no minimum. */
    static FlowScales of(Network network, double[] convex, double power) {
        double forced = DoubleStream.concat(
                        Arrays.stream(network.supplies()).map(Math::abs),
                        IntStream.range(0, network.arcs()).mapToDouble(arc -> forced(network, arc)))
                .max()
                .orElse(0);
        double smallest = Math.min(least(network.supplies()), Math.min(least(network.lower()), least(network.upper())));
        double least = Double.isFinite(smallest) ? smallest : 1;
        // Twice all that is supplied, forced, or worth sending round a cycle: an arc that reached it would get a false
        // price.
        double most = Arrays.stream(network.supplies()).map(Math::abs).sum()
                + 2
                        * IntStream.range(0, network.arcs())
                                .mapToDouble(arc -> forced(network, arc))
                                .sum()
                + 2 * cycling(network, convex, power, forced > 0 ? forced : least);
        double flow = forced > 0 ? forced : Math.max(Math.min(most, Math.max(least, 1)), Double.MIN_NORMAL);
        double[] costs = new double[network.arcs()];
        double slope = Math.pow(flow, power - 1);
        double leastSlope = Math.pow(Math.min(least, flow), power - 1);
        Arrays.setAll(costs, arc -> Math.abs(network.costs()[arc]) + convex[arc] * slope);
        DoubleSummaryStatistics all =
                Arrays.stream(costs).filter(cost -> cost > 0).summaryStatistics();
        double leastCost = IntStream.range(0, costs.length)
                .mapToDouble(arc -> Math.abs(network.costs()[arc]) + convex[arc] * leastSlope)
                .filter(cost -> cost > 0)
                .min()
                .orElse(1);
        double dearest = DoubleStream.iterate(COST_STEP * all.getMin(), limit -> COST_STEP * limit)
                .filter(limit -> limit >= all.getMax() || FlowFeasibility.holds(network, arc -> costs[arc] <= limit))
                .findFirst()
                .orElseThrow();
        double typical = IntStream.range(0, costs.length)
                .filter(arc -> costs[arc] > 0 && (costs[arc] <= dearest || network.costs()[arc] < 0))
                .mapToDouble(arc -> costs[arc])
                .average()
                .orElse(1);
        return new FlowScales(flow, Math.min(least, flow), most, typical, leastCost);
    }

    /** The least size other than 0. */
    private static double least(double[] values) {
        double least = Double.POSITIVE_INFINITY;
        for (double value : values) {
            least = value == 0 ? least : Math.min(least, Math.abs(value));
        }
        return least;
    }

    private static double forced(Network network, int arc) {
        return Math.max(0, Math.max(network.lower()[arc], -network.upper()[arc]));
    }

    /** The most that is worth sending round cycles. Each of them passes an arc that limits it. */
    private static double cycling(Network network, double[] convex, double power, double forced) {
        double gains = IntStream.range(0, network.arcs())
                .filter(arc -> network.costs()[arc] < 0 || network.lower()[arc] < 0)
                .mapToDouble(arc -> Math.abs(network.costs()[arc]))
                .sum();
        if (gains == 0) {
            return 0;
        }
        double[] limits = new double[2 * network.arcs()]; // edge 2a runs along arc a, and edge 2a + 1 against it
        Arrays.setAll(
                limits,
                edge -> Math.min(
                        Math.max(0, edge % 2 == 0 ? network.upper()[edge / 2] : -network.lower()[edge / 2]),
                        convex[edge / 2] > 0
                                ? Math.pow(gains / convex[edge / 2], 1 / (power - 1))
                                : Double.POSITIVE_INFINITY));
        double cycling = IntStream.range(0, limits.length)
                .filter(edge -> cost(network, edge) < 0)
                .mapToDouble(edge -> limits[edge])
                .sum();
        for (double wide = UNLIMITED * forced; wide < cycling; wide *= UNLIMITED) {
            double limit = wide;
            int onCycle = negativeCycle(network, edge -> limits[edge] > limit);
            if (onCycle < 0) {
                cycling = Math.min(
                        cycling,
                        Arrays.stream(limits).filter(some -> some <= limit).sum());
                break;
            }
            if (Arrays.stream(limits).noneMatch(some -> some > limit && Double.isFinite(some))) {
                throw Network.unbounded(network.name(), network.ids().of(onCycle));
            }
        }
        return cycling;
    }

    private static double cost(Network network, int edge) {
        return edge % 2 == 0 ? network.costs()[edge / 2] : -network.costs()[edge / 2];
    }

    /**
     * A node on a cycle of negative cost among some edges, or -1. If there is such a cycle, the parents of the
     * Bellman-Ford algorithm come to form one.
     */
    private static int negativeCycle(Network network, IntPredicate open) {
        int[] edges = IntStream.range(0, 2 * network.arcs()).filter(open).toArray();
        double[] distances = new double[network.nodes()];
        int[] parents = new int[network.nodes()];
        Arrays.fill(parents, -1);
        for (boolean changed = true; changed; ) {
            changed = false;
            for (int edge : edges) {
                int from = (edge % 2 == 0 ? network.tails() : network.heads())[edge / 2];
                int to = (edge % 2 == 0 ? network.heads() : network.tails())[edge / 2];
                double cost = cost(network, edge);
                if (distances[from] + cost < distances[to] - 1e-14 * (Math.abs(cost) - distances[from])) {
                    distances[to] = distances[from] + cost;
                    parents[to] = from;
                    changed = true;
                }
            }
            int[] seenFrom = new int[parents.length];
            for (int first = 0; first < parents.length; first++) {
                int node = first;
                for (; node >= 0 && seenFrom[node] == 0; node = parents[node]) {
                    seenFrom[node] = first + 1;
                }
                if (node >= 0 && seenFrom[node] == first + 1) {
                    return node;
                }
            }
        }
        return -1;
    }
}
