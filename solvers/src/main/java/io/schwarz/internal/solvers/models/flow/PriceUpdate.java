package io.schwarz.internal.solvers.models.flow;

import java.util.Arrays;

/**
 * The global price update of {@link PushRelabel}. It raises all prices at once, so that every excess has a path of admissible edges to a deficit. The
 * rise of a node is its distance from a deficit in units of epsilon, which Dial's algorithm finds with one bucket for each distance.
 */
final class PriceUpdate {
    private static final int NONE = -1;

    private final ResidualGraph graph;
    private final double[] costs;
    private final double epsilon;
    private final int[] distances;

    /** A doubly linked list of the nodes at each distance. */
    private final int[] buckets;

    private final int[] next;
    private final int[] previous;

    PriceUpdate(ResidualGraph graph, double[] costs, double epsilon) {
        this.graph = graph;
        this.costs = costs;
        this.epsilon = epsilon;
        distances = new int[graph.nodes()];
        buckets = new int[4 * graph.nodes() + 64];
        next = new int[graph.nodes()];
        previous = new int[graph.nodes()];
    }

    /** The search ends once it has found so many {@code active} nodes, which have an excess. The nodes beyond all rise alike. */
    void raise(double[] prices, long[] excess, int active) {
        Arrays.fill(buckets, NONE);
        Arrays.fill(distances, buckets.length);
        for (int node = 0; node < excess.length; node++) {
            if (excess[node] < 0) {
                link(node, 0);
            }
        }
        int level = 0;
        for (int left = active; left > 0 && level < buckets.length; ) {
            int node = buckets[level];
            if (node == NONE) {
                level++;
            } else {
                unlink(node);
                scan(node, level, prices);
                left -= excess[node] > 0 ? 1 : 0;
            }
        }
        for (int node = 0; node < excess.length; node++) {
            prices[node] += epsilon * Math.min(level, distances[node]);
        }
    }

    private void scan(int node, int level, double[] prices) {
        int[] heads = graph.heads();
        long[] room = graph.room();
        long[] width = graph.width();
        double inverse = 1 / epsilon;
        for (int e = graph.start()[node], end = graph.start()[node + 1]; e < end; e++) {
            int other = heads[e];
            if (room[e] < width[e] && distances[other] > level) {
                double reduced = prices[node] - prices[other] - costs[e];
                double distance = reduced < 0 ? level : level + 1 + reduced * inverse;
                if (distance < distances[other]) {
                    if (distances[other] < buckets.length) {
                        unlink(other);
                    }
                    link(other, (int) distance);
                }
            }
        }
    }

    private void link(int node, int distance) {
        distances[node] = distance;
        next[node] = buckets[distance];
        previous[node] = NONE;
        if (next[node] != NONE) {
            previous[next[node]] = node;
        }
        buckets[distance] = node;
    }

    private void unlink(int node) {
        if (previous[node] == NONE) {
            buckets[distances[node]] = next[node];
        } else {
            next[previous[node]] = next[node];
        }
        if (next[node] != NONE) {
            previous[next[node]] = previous[node];
        }
    }
}
