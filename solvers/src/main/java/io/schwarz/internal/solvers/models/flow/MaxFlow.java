package io.schwarz.internal.solvers.models.flow;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.network.Network;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Routes the excess of some nodes to those with a deficit, by Dinic's algorithm for the maximum flow. */
final class MaxFlow {
    private final Network network;
    private final double[] flows;
    private final BitSet usable;
    private final int[] ends; // edge 2a runs along arc a, and edge 2a + 1 against it
    private final Buckets leaving;
    private final double[] excess;
    private final int[] levels;
    private final int[] queue;

    /** It changes the flows in place, within their bounds, and only on the usable arcs. */
    MaxFlow(Network network, double[] flows, BitSet usable) {
        this.network = network;
        this.flows = flows;
        this.usable = usable;
        ends = new int[2 * network.arcs()];
        for (int arc = 0; arc < network.arcs(); arc++) {
            ends[2 * arc] = network.heads()[arc];
            ends[2 * arc + 1] = network.tails()[arc];
        }
        leaving = Buckets.invert(
                IntStream.range(0, ends.length).map(edge -> ends[edge ^ 1]).toArray(), 1, network.nodes());
        excess = Balance.of(network, flows).excess();
        levels = new int[network.nodes()];
        queue = new int[network.nodes()];
    }

    /**
     * Routes until each node is in balance but for its allowance, and returns what is left beyond that. A node takes up
     * its allowance only where there is no other way.
     */
    double[] balance(double[] allowances) {
        double[] left = new double[excess.length];
        for (int side : new int[] {-1, 1}) {
            if (IntStream.range(0, left.length).anyMatch(node -> side * excess[node] > allowances[node])) {
                Arrays.setAll(excess, node -> excess[node] - side * allowances[node]);
                route();
                Arrays.setAll(left, node -> side * excess[node] > 0 ? excess[node] : left[node]);
                Arrays.setAll(excess, node -> excess[node] + side * allowances[node]);
            }
        }
        return left;
    }

    /** Routes as much as the bounds allow. */
    void route() {
        while (layer()) {
            augment();
        }
    }

    private double room(int edge) {
        int arc = edge / 2;
        return !usable.get(arc)
                ? 0
                : edge % 2 == 0 ? network.upper()[arc] - flows[arc] : flows[arc] - network.lower()[arc];
    }

    /** Numbers the nodes by their distance from a surplus, and says whether a deficit can be reached. */
    private boolean layer() {
        int size = 0;
        for (int node = 0; node < levels.length; node++) {
            levels[node] = excess[node] > 0 ? 0 : -1;
            if (levels[node] == 0) {
                queue[size++] = node;
            }
        }
        boolean reached = false;
        for (int head = 0; head < size; head++) {
            int node = queue[head];
            reached |= excess[node] < 0;
            for (int e = leaving.start()[node]; e < leaving.start()[node + 1]; e++) {
                int edge = leaving.items()[e];
                if (levels[ends[edge]] < 0 && room(edge) > 0) {
                    levels[ends[edge]] = levels[node] + 1;
                    queue[size++] = ends[edge];
                }
            }
        }
        return reached;
    }

    /** Finds a blocking flow: it augments along paths that go from each layer to the next, until there is none. */
    private void augment() {
        int[] next = leaving.start().clone();
        int[] path = new int[levels.length];
        for (int source = 0; source < levels.length; source++) {
            int length = 0;
            while (excess[source] > 0 && next[source] < leaving.start()[source + 1]) {
                int node = length == 0 ? source : ends[path[length - 1]];
                if (excess[node] < 0) {
                    send(source, path, length);
                    length = 0;
                } else if (next[node] == leaving.start()[node + 1]) {
                    next[ends[path[--length] ^ 1]]++;
                } else {
                    int edge = leaving.items()[next[node]];
                    boolean open = levels[ends[edge]] == levels[node] + 1 && room(edge) > 0;
                    path[length] = edge;
                    length += open ? 1 : 0;
                    next[node] += open ? 0 : 1;
                }
            }
        }
    }

    /** Whatever limits the amount is used up exactly, so rounding cannot keep the search going. */
    private void send(int source, int[] path, int length) {
        int sink = ends[path[length - 1]];
        double amount = Math.min(excess[source], -excess[sink]);
        for (int i = 0; i < length; i++) {
            amount = Math.min(amount, room(path[i]));
        }
        for (int i = 0; i < length; i++) {
            int arc = path[i] / 2;
            boolean forward = path[i] % 2 == 0;
            flows[arc] = amount < room(path[i])
                    ? flows[arc] + (forward ? amount : -amount)
                    : forward ? network.upper()[arc] : network.lower()[arc];
        }
        excess[source] -= amount;
        excess[sink] += amount;
    }
}
