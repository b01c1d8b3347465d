package io.schwarz.internal.solvers.sparse;

import io.schwarz.internal.datasets.collect.UnionFind;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.Dense;
import io.schwarz.internal.solvers.problem.Bounds;
import io.schwarz.internal.solvers.problem.Problem;
import io.schwarz.internal.solvers.problem.Rounds;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Minimum-cost flow in the prices of the nodes. Each arc's flow responds to the drop in price along it, so the bounds
 * always hold, and the gradient is the nodes' imbalance. A cost that is not strongly convex is tied to a centre, and
 * each round moves the centres to the flows. The tie loosens while the rounds are quick.
 */
public final class MinimumCostFlow implements Rounds {
    /** The iterations after which a round is given up for one with a tighter tie, which is smoother. */
    private static final int PATIENCE = 16;

    private final Network network;
    private final Responses arcs;
    private final double flowScale;
    private final double costScale;
    private final double mostFlow;
    private final boolean tied;

    /** The cost of a flow x is cost x + convex |x|^power / power. Refuses a network that has no feasible flow. */
    public MinimumCostFlow(Network network, double convex, double power) {
        this.network = network;
        FlowFeasibility.require(network);
        Triplets incidence = new Triplets();
        for (int arc = 0; arc < network.arcs(); arc++) {
            incidence.add(arc, network.tails()[arc], 1);
            incidence.add(arc, network.heads()[arc], -1);
        }
        double[] factors = Arrays.stream(network.convex())
                .map(own -> Double.isNaN(own) ? convex : own)
                .toArray();
        // No cheapest flow carries more on an arc than all that is supplied, forced, or worth sending round a cycle.
        mostFlow = Arrays.stream(network.supplies()).map(Math::abs).sum()
                + IntStream.range(0, network.arcs())
                        .mapToDouble(arc -> {
                            double cost = network.costs()[arc];
                            return Math.max(0, cost < 0 ? network.upper()[arc] : network.lower()[arc])
                                    + Math.max(0, cost > 0 ? -network.lower()[arc] : -network.upper()[arc]);
                        })
                        .sum();
        arcs = new Responses(
                incidence.toRows(network.arcs()).withoutZeros(),
                network.costs(),
                factors,
                power,
                Arrays.stream(network.lower())
                        .map(bound -> Math.max(bound, -mostFlow))
                        .toArray(),
                Arrays.stream(network.upper())
                        .map(bound -> Math.min(bound, mostFlow))
                        .toArray());
        double forced = DoubleStream.concat(
                        Arrays.stream(network.supplies()).map(Math::abs), Arrays.stream(network.lower()))
                .max()
                .orElse(0);
        flowScale = forced > 0 ? forced : Math.max(Math.min(largest(arcs.upper()), 1), Double.MIN_NORMAL);
        costScale = IntStream.range(0, network.arcs())
                .mapToDouble(arc -> Math.abs(network.costs()[arc]) + factors[arc] * Math.pow(flowScale, power - 1))
                .filter(cost -> cost > 0)
                .average()
                .orElse(1);

        tied = power != 2 || Arrays.stream(factors).anyMatch(factor -> factor * flowScale < 1e-3 * costScale);
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElse(0);
    }

    public Problem problem() {
        return new SparseProblem(
                SparseRows.empty(network.nodes()),
                network.supplies(),
                0,
                Bounds.NONE,
                arcs,
                tied ? 0.1 * costScale / flowScale : 0,
                flowScale,
                this);
    }

    /** The flow on each arc. */
    public double[] flows(double[] u) {
        double[] flows = new double[arcs.count()];
        Arrays.setAll(
                flows,
                arc -> arcs.at(arc, arcs.forms().times(arc, u), u[network.nodes() + arc], u[u.length - 2]) + 0.0);
        return flows;
    }

    /** The price of each node, from which flow runs downhill. The least in each connected piece is 0. */
    public double[] prices(double[] u) {
        UnionFind pieces = new UnionFind(network.nodes());
        IntStream.range(0, network.arcs()).forEach(arc -> pieces.join(network.tails()[arc], network.heads()[arc]));
        double[] least = Arrays.copyOf(u, network.nodes());
        IntStream.range(0, least.length)
                .forEach(node -> least[pieces.find(node)] = Math.min(least[pieces.find(node)], u[node]));
        return IntStream.range(0, least.length)
                .mapToDouble(node -> u[node] - least[pieces.find(node)])
                .toArray();
    }

    /** What leaves each node beyond its supply. */
    private double[] imbalances(double[] flows) {
        double[] imbalances =
                Arrays.stream(network.supplies()).map(supply -> -supply).toArray();
        for (int arc = 0; arc < flows.length; arc++) {
            arcs.forms().addRow(arc, flows[arc], imbalances, 0);
        }
        return imbalances;
    }

    /** The bound is the dual value at the prices, in which every arc responds without a tie. */
    @Override
    public Finding assess(double[] u) {
        double[] flows = flows(u);
        double[] imbalances = imbalances(flows);
        CompensatedSum cost = new CompensatedSum();
        double gap = Dense.dot(imbalances, u, imbalances.length);
        for (int arc = 0; arc < flows.length; arc++) {
            double drop = arcs.forms().times(arc, u);
            double free = tied ? arcs.at(arc, drop, flows[arc], 0) : flows[arc];
            cost.add(arcs.cost(arc, flows[arc]));
            gap += drop * (free - flows[arc]) - (arcs.cost(arc, free) - arcs.cost(arc, flows[arc]));
        }
        double bound = cost.value() - gap;
        // Mending an imbalance changes the cost by about the differences in price.
        double doubt = Math.abs(Dense.dot(imbalances, u, imbalances.length));
        return new Finding(
                cost.value(),
                bound - 2e-14 * Math.abs(bound),
                doubt,
                largest(imbalances) / Math.max(flowScale, 1e-3 * largest(flows)));
    }

    @Override
    public double @Nullable [] next(double[] u, int age) {
        if (!tied) {
            return null;
        }
        int nodes = network.nodes();
        double[] flows = flows(u);
        double moved = IntStream.range(0, flows.length)
                .mapToDouble(arc -> Math.abs(flows[arc] - u[nodes + arc]))
                .max()
                .orElse(0);
        double scale = Math.max(flowScale, largest(flows));
        boolean solved = largest(imbalances(flows)) <= Math.max(0.5 * moved, 1e-11 * scale);
        double tie = u[u.length - 2];
        double tightest = costScale / flowScale;
        if (!solved && (age < PATIENCE || tie >= tightest)) {
            return null;
        }
        double[] next = u.clone();
        System.arraycopy(flows, 0, next, nodes, flows.length);
        if (arcs.power() > 2) {
            System.arraycopy(prices(u), 0, next, 0, nodes);
        }
        // A looser tie would turn the prices' rounding into imbalances that count.
        // Under a steep cost, the prices may end far below the scale that the supplies suggest.
        double prices = largest(Arrays.copyOf(next, nodes));
        double loosest = 1e-4 * (prices + (arcs.power() > 2 && prices > 0 ? 0 : costScale)) / scale;
        next[u.length - 2] = Math.max(loosest, !solved ? 4 * tie : age <= PATIENCE / 2 ? tie / 4 : tie);
        return next;
    }

    @Override
    public double scale() {
        return flowScale * costScale;
    }
}
