package io.schwarz.internal.solvers.models.flow;

import io.schwarz.internal.datasets.network.Network;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * How well some flows conserve each node's supply.
 *
 * @param excess each node's supply plus its inflow, less its outflow
 * @param sizes each node's own scale: the magnitudes of its supply and of its arcs' flows, added up
 */
record Balance(double[] excess, double[] sizes) {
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
