package io.schwarz.internal.solvers.models.flow;

import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.problem.OuterLoop;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * How well some flows conserve each node's supply.
 *
 * @param excess each node's supply plus its inflow, less its outflow
 * @param sizes each node's own scale: the magnitudes of its supply and of its arcs' flows, added up
 */
record Balance(double[] excess, double[] sizes) {
    /** The relative imbalance to which a node is brought back, when rounding has left it with more. */
    private static final double REBALANCED = 1e-13;

    static Balance of(Network network, double[] flows) {
        double[] excess = network.supplies().clone();
        double[] sizes = Arrays.stream(excess).map(Math::abs).toArray();
        for (int arc = 0; arc < flows.length; arc++) {
            int tail = network.tails()[arc];
            int head = network.heads()[arc];
            if (tail != head) {
                excess[tail] -= flows[arc];
                excess[head] += flows[arc];
                sizes[tail] += Math.abs(flows[arc]);
                sizes[head] += Math.abs(flows[arc]);
            }
        }
        return new Balance(excess, sizes);
    }

    /**
     * Once only rounding is left at the nodes with large flows, routes the imbalance that it causes away from those
     * with small flows, along the arcs that are between their bounds. Changes the flows, and returns their new balance.
     */
    static Balance restored(Network network, double[] flows, FlowScales scales) {
        Balance balance = of(network, flows);
        double scale = Math.max(scales.flow(), Dense.largest(flows));
        double violation = balance.violation(scales);
        if (violation >= OuterLoop.FEASIBLE
                && balance.worst(size -> scale) < 1e-2 * OuterLoop.FEASIBLE
                && violation < 1e-3) {
            BitSet open = new BitSet();
            IntStream.range(0, flows.length)
                    .filter(arc -> flows[arc] > network.lower()[arc] && flows[arc] < network.upper()[arc])
                    .forEach(open::set);
            new MaxFlow(network, flows, open)
                    .balance(Arrays.stream(balance.sizes())
                            .map(size -> REBALANCED * size)
                            .toArray());
            return of(network, flows);
        }
        return balance;
    }

    /** The worst relative imbalance. A node with almost no flow is judged by the smallest supply or bound. */
    double violation(FlowScales scales) {
        return worst(size -> Math.max(size, scales.leastFlow()));
    }

    /** The worst excess, over a function of the node's size. */
    double worst(DoubleUnaryOperator scale) {
        double worst = 0;
        for (int node = 0; node < sizes.length; node++) {
            worst = excess[node] == 0
                    ? worst
                    : Math.max(worst, Math.abs(excess[node]) / scale.applyAsDouble(sizes[node]));
        }
        return worst;
    }
}
