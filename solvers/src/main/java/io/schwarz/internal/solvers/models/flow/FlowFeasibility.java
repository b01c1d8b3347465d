package io.schwarz.internal.solvers.models.flow;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Decides whether a network has a feasible flow, up to the rounding of each node's own supply and flows. */
final class FlowFeasibility {

    /** How far sums of flows that are not whole may be off. */
    private static final double SUMMED = 1e-14;

    private FlowFeasibility() {}

    /** Returns a feasible flow. */
    static double[] require(Network network) {
        CompensatedSum total = new CompensatedSum();
        Arrays.stream(network.supplies()).forEach(total::add);
        Network.requireBalance(
                network.name(),
                total.value(),
                Arrays.stream(network.supplies()).map(Network::inexact).sum(),
                Arrays.stream(network.supplies()).anyMatch(supply -> supply < 0));
        double[] flows = new double[network.arcs()];
        double[] left = left(network, arc -> true, flows);
        double stuck = Math.max(
                Arrays.stream(left).filter(excess -> excess > 0).sum(),
                -Arrays.stream(left).filter(excess -> excess < 0).sum());
        if (stuck > 0) {
            int[] nodes = Dense.largest(left, left.length, 2);
            int node = left[nodes[0]] > 0 || nodes.length == 1 || left[nodes[1]] < 0 ? nodes[0] : nodes[1];
            throw new InputException(
                    network.name() + " has no feasible flow: " + Numbers.rounded(stuck, 12)
                            + " cannot be delivered within the arcs' bounds, the most of it "
                            + (left[node] > 0 ? "from" : "to")
                            + " node " + network.ids().of(node)
                            + (Arrays.stream(left[node] > 0 ? network.tails() : network.heads())
                                            .anyMatch(end -> end == node)
                                    ? ". Raise a capacity, or lower a supply or a lower bound."
                                    : ". No arc " + (left[node] > 0 ? "leaves" : "enters")
                                            + " that node. Check that supplies are positive and demands negative, and that arcs run from tail to head."));
        }
        return flows;
    }

    /** A feasible flow, if there is one. */
    static Optional<double[]> find(Network network) {
        double[] flows = new double[network.arcs()];
        return Arrays.stream(left(network, arc -> true, flows)).allMatch(excess -> excess == 0)
                ? Optional.of(flows)
                : Optional.empty();
    }

    /** Whether there is a feasible flow in which all but some arcs carry as little as they may. */
    static boolean holds(Network network, IntPredicate usable) {
        return Arrays.stream(left(network, usable, new double[network.arcs()])).allMatch(excess -> excess == 0);
    }

    private static double[] left(Network network, IntPredicate usable, double[] flows) {
        Arrays.setAll(flows, arc -> Math.max(network.lower()[arc], Math.min(0, network.upper()[arc])));
        BitSet arcs = new BitSet();
        IntStream.range(0, flows.length).filter(usable).forEach(arcs::set);
        MaxFlow maxFlow = new MaxFlow(network, flows, arcs);
        maxFlow.route();
        double[] allowances = Arrays.stream(network.supplies())
                .map(supply -> Network.WRITTEN * Network.inexact(supply))
                .toArray();
        for (int arc = 0; arc < flows.length; arc++) {
            allowances[network.tails()[arc]] += SUMMED * Network.inexact(flows[arc]);
            allowances[network.heads()[arc]] += SUMMED * Network.inexact(flows[arc]);
        }
        return maxFlow.balance(allowances);
    }
}
