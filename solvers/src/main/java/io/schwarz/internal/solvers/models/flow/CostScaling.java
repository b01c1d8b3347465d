package io.schwarz.internal.solvers.models.flow;

import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.certificate.GapCertificate;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.PointModel;
import io.schwarz.internal.solvers.schwarz.problem.OuterLoop;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Minimum-cost flow with linear costs. It begins with any feasible flow, and each step is a phase of {@link PushRelabel} with a smaller epsilon, until
 * {@link ExactPrices} prove the optimum. Flows move by whole {@link Grain}s, so whole bounds and supplies give a whole flow.
 *
 * <p>The state holds each arc's change of flow, each node's price as the sum of two doubles, and lastly epsilon, which is 0 at the optimum.
 */
public final class CostScaling implements PointModel.Steps<double[]> {
    private static final double SCALING = 16;

    private final Network network;
    private final FlowScales scales;
    private final double[] feasible;
    private final Grain flowGrain;
    private final Grain costGrain;
    private final double[] lower;
    private final double[] upper;
    private final long[] up;
    private final ResidualGraph graph;

    /** Refuses a network that has no feasible flow, or whose cost has no minimum. */
    public CostScaling(Network network) {
        this(network, FlowFeasibility.require(network));
    }

    /** Nothing if the network has no feasible flow. */
    public static Optional<CostScaling> ofFeasible(Network network) {
        return FlowFeasibility.find(network).map(flows -> new CostScaling(network, flows));
    }

    private CostScaling(Network network, double[] feasible) {
        this.network = network;
        this.feasible = feasible;
        scales = FlowScales.of(network, new double[network.arcs()], 2);
        double most = Math.ceil(Math.max(scales.mostFlow(), scales.flow()) / scales.flow()) * scales.flow();
        double limit = most > 1 ? Math.ceil(most) : most;
        lower = Arrays.stream(network.lower())
                .map(bound -> Math.max(bound, -limit))
                .toArray();
        upper = Arrays.stream(network.upper())
                .map(bound -> Math.min(bound, limit))
                .toArray();
        int[] degrees = new int[network.nodes()];
        Stream.of(network.tails(), network.heads()).flatMapToInt(Arrays::stream).forEach(node -> degrees[node]++);
        // A flow must be exact as a double, and the sum of a node's flows as a long.
        flowGrain = Grain.of(
                () -> Stream.of(network.supplies(), lower, upper).flatMapToDouble(Arrays::stream),
                limit * Math.max(0x1p-51, 0x1p-61 * Arrays.stream(degrees).max().orElse(1)));
        costGrain = Grain.of(
                () -> Arrays.stream(network.costs()),
                Math.max(0x1p-44 * Math.min(scales.leastCost(), 0x1p40), 0x1p-75 * Dense.largest(network.costs())));
        up = new long[network.arcs()];
        long[] down = new long[network.arcs()];
        for (int arc = 0; arc < up.length; arc++) {
            // A loop changes no balance, so it goes to its cheaper bound at once.
            boolean loop = network.tails()[arc] == network.heads()[arc];
            double cost = network.costs()[arc];
            feasible[arc] = loop && cost != 0 ? (cost < 0 ? upper : lower)[arc] : feasible[arc];
            up[arc] = loop ? 0 : Math.max(0, flowGrain.within(upper[arc] - feasible[arc]));
            down[arc] = loop ? 0 : Math.max(0, flowGrain.within(feasible[arc] - lower[arc]));
        }
        graph = ResidualGraph.of(
                network,
                Arrays.stream(network.costs())
                        .map(cost -> Math.rint(cost * costGrain.perUnit()))
                        .toArray(),
                up,
                down);
    }

    /** Whether the smallest supply or bound is many grains. It is not if they span more than about twelve orders. */
    public boolean resolvesAllFlows() {
        return flowGrain.exact() || scales.leastFlow() * flowGrain.perUnit() >= 1e3;
    }

    public Model<?, Flow> model(Options asked) {
        return PointModel.whole(
                this, asked, end -> end.with(flow(end.solution())).byOwnMethod("cost-scaling"));
    }

    @Override
    public double[] start() {
        double[] state = new double[network.arcs() + 2 * network.nodes() + 1];
        state[state.length - 1] = Math.scalb(1.0, Math.getExponent(Math.max(1, Dense.largest(graph.costs()))) + 1);
        return state;
    }

    @Override
    public double[] next(double[] state) {
        double epsilon = state[state.length - 1] / SCALING;
        if (epsilon == 0) {
            return state;
        }
        int high = network.arcs();
        int low = high + network.nodes();
        for (int arc = 0; arc < high; arc++) {
            int edge = graph.along()[arc];
            graph.send(edge, (long) state[arc] - (up[arc] - graph.room()[edge]));
        }
        double[] rises = new PushRelabel(graph, reducedCosts(state), epsilon).run();
        double[] next = new double[state.length];
        for (int arc = 0; arc < high; arc++) {
            next[arc] = (double) (up[arc] - graph.room()[graph.along()[arc]]);
        }
        for (int node = 0; node < rises.length; node++) {
            next[high + node] = state[high + node] + rises[node];
            next[low + node] = state[low + node] + error(state[high + node], rises[node]);
        }
        // A cycle has a whole cost and at most one edge for each node, so below this epsilon none is negative.
        double[] exact = ExactPrices.of(graph, Arrays.copyOfRange(next, high, low), epsilon * rises.length < 1);
        if (exact != null) {
            System.arraycopy(exact, 0, next, high, exact.length);
            Arrays.fill(next, low, next.length, 0);
        } else {
            next[next.length - 1] = epsilon;
        }
        return next;
    }

    /** What the rounded sum of two numbers lacks (Knuth's two-sum). */
    private static double error(double a, double b) {
        double sum = a + b;
        double part = sum - a;
        return (a - (sum - part)) + (b - part);
    }

    private double[] reducedCosts(double[] state) {
        int high = network.arcs();
        int low = high + network.nodes();
        double[] reduced = new double[graph.costs().length];
        for (int arc = 0; arc < high; arc++) {
            int tail = network.tails()[arc];
            int head = network.heads()[arc];
            int edge = graph.along()[arc];
            reduced[edge] = (graph.costs()[edge] + (state[high + head] - state[high + tail]))
                    + (error(state[high + head], -state[high + tail]) + (state[low + head] - state[low + tail]));
            reduced[graph.reverse()[edge]] = -reduced[edge];
        }
        return reduced;
    }

    private Flow flow(double[] state) {
        double perUnit = flowGrain.perUnit();
        double[] flows = new double[network.arcs()];
        Arrays.setAll(flows, arc -> {
            double flow = flowGrain.exact()
                    ? (Math.rint(feasible[arc] * perUnit) + state[arc]) / perUnit
                    : feasible[arc] + state[arc] / perUnit;
            double dust = flowGrain.exact() ? 0 : 4 / perUnit;
            return 0.0 + (flow <= lower[arc] + dust ? lower[arc] : flow >= upper[arc] - dust ? upper[arc] : flow);
        });
        if (state[state.length - 1] == 0) {
            removeIdleCycles(flows, Arrays.copyOfRange(state, flows.length, flows.length + network.nodes()));
        }
        double[] prices = Arrays.stream(state, network.arcs(), network.arcs() + network.nodes())
                .map(price -> price / costGrain.perUnit())
                .toArray();
        return new Flow(flows, prices, Balance.restored(network, flows, scales).violation(scales));
    }

    /** Flow may circle for nothing on arcs that cost nothing. Routing theirs anew, by shortest paths, removes that. */
    private void removeIdleCycles(double[] flows, double[] prices) {
        BitSet free = new BitSet();
        for (int arc = 0; arc < flows.length; arc++) {
            if (network.costs()[arc] == 0 && prices[network.tails()[arc]] == prices[network.heads()[arc]]) {
                free.set(arc);
                flows[arc] = Math.max(lower[arc], Math.min(0, upper[arc]));
            }
        }
        if (!free.isEmpty()) {
            new MaxFlow(network, flows, free).route();
        }
    }

    /** The gap is what the arcs would gain if each went to the bound that the prices favour. */
    @Override
    public Certificate.Reading read(double[] state) {
        Flow flow = flow(state);
        double[] reduced = reducedCosts(state);
        CompensatedSum cost = new CompensatedSum();
        double gap = 0;
        for (int arc = 0; arc < network.arcs(); arc++) {
            double x = flow.flows()[arc];
            double slope = reduced[graph.along()[arc]] / costGrain.perUnit();
            cost.addProduct(network.costs()[arc], x);
            gap += slope * (x - (slope > 0 ? lower : upper)[arc])
                    + (costGrain.exact() ? 0 : Math.abs(x) / costGrain.perUnit());
        }
        double objective = cost.value();
        boolean balanced = flow.violation() < OuterLoop.FEASIBLE;
        double error = gap
                / (Math.abs(objective) > 1e3 * gap
                        ? Math.abs(objective)
                        : Math.max(Math.abs(objective), scales.flow() * scales.cost()));
        return new Certificate.Reading(
                objective,
                objective - gap - GapCertificate.ROUNDING * Math.abs(objective),
                error,
                balanced && state[state.length - 1] == 0,
                gap,
                balanced,
                Double.NaN);
    }

    /** Epsilon has fallen by far more than the range of the costs, whose digits are limited. */
    @Override
    public boolean isSpent(List<Iteration> history) {
        return history.size() > 50;
    }
}
