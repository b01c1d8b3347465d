package io.schwarz.internal.solvers.models.flow;

import io.schwarz.internal.datasets.network.Network;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The solution of a network.
 *
 * @param prices those of the nodes, from which flow runs downhill
 * @param violation the worst imbalance of a node, relative to its own supply and flows
 */
public record Flow(double[] flows, double[] prices, double violation) {
    /** Flows are this near a whole number only by a solver's error. */
    private static final double NEAR = 1e-6;

    /**
     * The network in which each flow may only move to the whole numbers beside it, or nothing if the supplies or the bounds are not whole. Its cheapest
     * flow is whole, and costs no more than this one.
     */
    public Optional<Network> wholeNeighbours(Network network) {
        if (!Stream.of(network.supplies(), network.lower(), network.upper())
                .flatMapToDouble(Arrays::stream)
                .allMatch(number -> number == Math.rint(number))) {
            return Optional.empty();
        }
        double[] lower = new double[flows.length];
        double[] upper = new double[flows.length];
        for (int arc = 0; arc < flows.length; arc++) {
            double slack = NEAR * (1 + Math.abs(flows[arc]));
            lower[arc] = Math.max(network.lower()[arc], Math.floor(flows[arc] - slack));
            upper[arc] = Math.min(network.upper()[arc], Math.ceil(flows[arc] + slack));
        }
        return Optional.of(new Network(
                network.name(),
                network.supplies(),
                network.tails(),
                network.heads(),
                lower,
                upper,
                network.costs(),
                network.convex(),
                network.ids()));
    }
}
