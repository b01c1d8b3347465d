package io.schwarz.internal.solvers.models.flow;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the least prices of at least 0 under which no edge with room has a negative reduced cost. They exist exactly if the flow is optimal. They
 * are longest paths, which Dijkstra's algorithm finds if it takes the nodes in the order of their distance below prices that are nearly right.
 */
final class ExactPrices {
    /** A node that comes up this often probably lies on a cycle of negative cost. */
    private static final int VISITS = 6;

    private final double[] guide;
    private final double[] prices;

    /** A binary heap of nodes by guide - price, with each node's place in it, or -1. */
    private final int[] heap;

    private final double[] keys;
    private final int[] places;
    private int size;

    private ExactPrices(double[] guide) {
        this.guide = guide;
        prices = new double[guide.length];
        heap = new int[guide.length];
        keys = new double[guide.length];
        places = new int[guide.length];
        Arrays.fill(places, -1);
    }

    /** The prices, or null if the flow seems not to be optimal. If it is {@code sure} to be, the search does not give up early. */
    static double @Nullable [] of(ResidualGraph graph, double[] guide, boolean sure) {
        return new ExactPrices(guide).search(graph, sure ? guide.length + VISITS : VISITS);
    }

    private double @Nullable [] search(ResidualGraph graph, int mostVisits) {
        int[] visits = new int[guide.length];
        IntStream.range(0, guide.length).forEach(this::offer);
        while (size > 0) {
            int node = poll();
            if (++visits[node] > mostVisits) {
                return null;
            }
            // Beyond 2^53 whole numbers are rounded, and that alone must not raise a price.
            double rounding = prices[node] < 0x1p52 ? 0 : 4 * Math.ulp(prices[node]);
            for (int e = graph.start()[node]; e < graph.start()[node + 1]; e++) {
                int head = graph.heads()[e];
                double needed = prices[node] - graph.costs()[e];
                if (graph.room()[e] > 0 && needed > prices[head] + rounding) {
                    prices[head] = needed;
                    offer(head);
                }
            }
        }
        return prices;
    }

    private void offer(int node) {
        double key = guide[node] - prices[node];
        int at = places[node] >= 0 ? places[node] : size++;
        for (; at > 0 && keys[(at - 1) / 2] > key; at = (at - 1) / 2) {
            put(at, heap[(at - 1) / 2], keys[(at - 1) / 2]);
        }
        put(at, node, key);
    }

    private int poll() {
        int top = heap[0];
        size--;
        int at = 0;
        for (int child = 1; child < size; at = child, child = 2 * at + 1) {
            child += child + 1 < size && keys[child + 1] < keys[child] ? 1 : 0;
            if (keys[child] >= keys[size]) {
                break;
            }
            put(at, heap[child], keys[child]);
        }
        put(at, heap[size], keys[size]);
        places[top] = -1;
        return top;
    }

    private void put(int at, int node, double key) {
        heap[at] = node;
        keys[at] = key;
        places[node] = at;
    }
}
