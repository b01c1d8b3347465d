package io.schwarz.internal.solvers.models.network;

import io.schwarz.internal.solvers.models.graph.Columns;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A partition's share of an iterate.
 *
 * @param atLower the multiplier of each arc's lower bound, and {@code atUpper} that of its upper one
 * @param prices those of the own nodes, and then those of the ghosts
 * @param notes {@link #NOTES} numbers that say how the point was reached, and are the same in all partitions
 */
record Point(double[] flows, double[] atLower, double[] atUpper, double[] prices, double[] notes)
        implements Serializable {

    static final int NOTES = 4;

    static Parts<Point> of(Columns columns) {
        return columns.values().map(own -> new Point(own[0], own[1], own[2], own[3], own[4]));
    }

    /** Has the points kept by the next job. */
    static Columns held(Workers workers, Parts<Point> points) {
        return Columns.held(workers, points.map(own ->
                new double[][] {own.flows, own.atLower, own.atUpper, own.prices, own.notes}));
    }

    static Columns.Store store(Workers workers, Parts<NetworkPart> network) {
        return new Columns.Store(workers, network.collect(own -> {
            int arcs = own.arcs().count();
            return new int[] {arcs, arcs, arcs, own.graph().keys().length, NOTES};
        }));
    }

    Point with(double[] otherFlows, double[] otherPrices, double... otherNotes) {
        return new Point(otherFlows, atLower, atUpper, otherPrices, Arrays.copyOf(otherNotes, NOTES));
    }
}
