package io.schwarz.internal.solvers.models.flow;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One phase of cost scaling (Goldberg, "An efficient implementation of a scaling minimum-cost flow algorithm"). It finds a feasible flow and prices under
 * which no edge with room has a reduced cost below -epsilon. The reduced cost of an edge from v to w is its cost - p_v + p_w.
 *
 * <p>It is coordinate ascent on the prices: a node with an excess pushes it along edges of negative reduced cost, and raises its price when there is none.
 */
final class PushRelabel {
    /** An excess travels along a path of up to so many edges at once. */
    private static final int PATH = 8;

    /** All prices are updated after this many relabels for each node. */
    private static final double RELABELS = 1;

    private final ResidualGraph graph;
    private final int[] start;
    private final int[] heads;
    private final long[] room;
    private final double[] costs;
    private final double epsilon;
    private final double[] prices;
    private final long[] excess;

    /** The edge at which each node's search goes on. The earlier ones are not admissible. */
    private final int[] current;

    /** The nodes with an excess, in a ring. */
    private final int[] queue;

    private int first;
    private int waiting;
    private int relabels;

    /** The costs are reduced by the prices of the earlier phases, so that the prices of this one begin at 0 and keep their digits. */
    PushRelabel(ResidualGraph graph, double[] reducedCosts, double epsilon) {
        this.graph = graph;
        this.costs = reducedCosts;
        this.epsilon = epsilon;
        start = graph.start();
        heads = graph.heads();
        room = graph.room();
        prices = new double[graph.nodes()];
        excess = new long[graph.nodes()];
        current = Arrays.copyOf(start, graph.nodes());
        queue = new int[graph.nodes() + 1];
    }

    /** Changes the graph's flow, and returns the rise of each price. */
    double[] run() {
        for (int node = 0; node < excess.length; node++) {
            for (int e = start[node]; e < start[node + 1]; e++) {
                if (costs[e] < 0 && room[e] > 0) {
                    excess[node] -= room[e];
                    excess[heads[e]] += room[e];
                    graph.send(e, room[e]);
                }
            }
        }
        IntStream.range(0, excess.length).filter(node -> excess[node] > 0).forEach(this::enqueue);
        PriceUpdate update = new PriceUpdate(graph, costs, epsilon);
        int[] path = new int[PATH];
        while (waiting > 0) {
            if (relabels > RELABELS * excess.length) {
                update.raise(prices, excess, waiting);
                System.arraycopy(start, 0, current, 0, current.length);
                relabels = 0;
            }
            int node = queue[first];
            advance(node, path);
            if (excess[node] == 0) {
                first = first + 1 == queue.length ? 0 : first + 1;
                waiting--;
            }
        }
        return prices;
    }

    private void enqueue(int node) {
        int at = first + waiting++;
        queue[at < queue.length ? at : at - queue.length] = node;
    }

    /** Follows admissible edges from a node with an excess, and steps back from a dead end after relabelling it. Then it pushes along the path. */
    private void advance(int source, int[] path) {
        int length = 0;
        for (int tip = source; length < PATH && excess[tip] >= 0; ) {
            int edge = admissible(tip);
            if (edge >= 0) {
                path[length++] = edge;
                tip = heads[edge];
            } else {
                relabel(tip, length == 0 ? -1 : path[length - 1]);
                length = Math.max(0, length - 1);
                tip = length == 0 ? source : heads[path[length - 1]];
            }
        }
        long carried = excess[source];
        int at = source;
        for (int k = 0; k < length; k++) {
            long amount = Math.min(carried, room[path[k]]);
            graph.send(path[k], amount);
            if (k == 0) {
                excess[source] -= amount;
            } else {
                leave(at, carried - amount);
            }
            carried = amount;
            at = heads[path[k]];
        }
        leave(at, carried);
    }

    private void leave(int node, long amount) {
        if (excess[node] <= 0 && excess[node] + amount > 0) {
            enqueue(node);
        }
        excess[node] += amount;
    }

    private int admissible(int node) {
        double price = prices[node];
        for (int e = current[node], end = start[node + 1]; e < end; e++) {
            if (room[e] > 0 && costs[e] + prices[heads[e]] < price) {
                current[node] = e;
                return e;
            }
        }
        return -1;
    }

    /** Raises a price as far as it may go. The edge by which the path came counts as open, so that a node with no way out has a finite price. */
    private void relabel(int node, int arrival) {
        double least =
                arrival < 0 ? Double.POSITIVE_INFINITY : prices[heads[graph.reverse()[arrival]]] - costs[arrival];
        for (int e = start[node], end = start[node + 1]; e < end; e++) {
            if (room[e] > 0) {
                double through = costs[e] + prices[heads[e]];
                least = through < least ? through : least;
            }
        }
        prices[node] = Math.max(prices[node], least + epsilon);
        current[node] = start[node];
        relabels++;
    }
}
