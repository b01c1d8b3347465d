package io.schwarz.internal.solvers.models.flow;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Decides whether a network has a feasible flow, up to the rounding of each node's own supply and flows. */
final class FlowFeasibility {
    /** How far a supply that is not a whole number may be off, as written. */
    private static final double WRITTEN = 1e-12;

    /** How far sums of such flows may be off. */
    private static final double SUMMED = 1e-14;

    private FlowFeasibility() {}

    /** Returns a feasible flow. */
    static double[] require(Network network) {
        CompensatedSum total = new CompensatedSum();
        Arrays.stream(network.supplies()).forEach(total::add);
        double surplus = total.value();
        if (Math.abs(surplus) > allowances(network).sum()) {
            throw new InputException(network.name() + ": the supplies do not balance: they "
                    + (surplus > 0 ? "exceed" : "fall short of") + " the demands by "
                    + Numbers.rounded(Math.abs(surplus), 12)
                    + (Arrays.stream(network.supplies()).anyMatch(supply -> supply < 0)
                            ? ". Add a node that takes up the difference."
                            : ". Give each demand as a negative supply."));
        }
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

    /** Whether there is a feasible flow in which all but some arcs carry as little as they may. */
    static boolean holds(Network network, IntPredicate usable) {
        return Arrays.stream(left(network, usable, new double[network.arcs()])).allMatch(excess -> excess == 0);
    }

    private static DoubleStream allowances(Network network) {
        return Arrays.stream(network.supplies()).map(supply -> WRITTEN * inexact(supply));
    }

    private static double[] left(Network network, IntPredicate usable, double[] flows) {
        Arrays.setAll(flows, arc -> Math.max(network.lower()[arc], Math.min(0, network.upper()[arc])));
        BitSet arcs = new BitSet();
        IntStream.range(0, flows.length).filter(usable).forEach(arcs::set);
        MaxFlow maxFlow = new MaxFlow(network, flows, arcs);
        maxFlow.route();
        double[] allowances = allowances(network).toArray();
        for (int arc = 0; arc < flows.length; arc++) {
            allowances[network.tails()[arc]] += SUMMED * inexact(flows[arc]);
            allowances[network.heads()[arc]] += SUMMED * inexact(flows[arc]);
        }
        return maxFlow.balance(allowances);
    }

    /** A number's size, or 0 if it is whole and so small that sums of such numbers are exact. */
    private static double inexact(double number) {
        return number == Math.rint(number) && Math.abs(number) < 0x1p50 ? 0 : Math.abs(number);
    }
}
