package io.schwarz.internal.partitioners.graph;

import java.util.Arrays;

/** An order of the vertices with a small bandwidth, after Cuthill and McKee. */
public record BandOrdering(int[] order, int bandwidth) {
    /** The narrowest of the given order and two breadth-first ones, each from where the last one ended. */
    public static BandOrdering of(Graph graph) {
        int[] order = new int[graph.size()];
        Arrays.setAll(order, i -> i);
        BandOrdering best = measure(graph, order);
        for (int trial = 0; trial < 2 && order.length > 0; trial++) {
            order = graph.breadthFirst(order[order.length - 1], true);
            BandOrdering next = measure(graph, order);
            best = next.bandwidth < best.bandwidth ? next : best;
        }
        return best;
    }

    /** The position of each vertex in an order. */
    public static int[] ranks(int[] order) {
        int[] rank = new int[order.length];
        for (int i = 0; i < order.length; i++) {
            rank[order[i]] = i;
        }
        return rank;
    }

    private static BandOrdering measure(Graph graph, int[] order) {
        int[] rank = ranks(order);
        int bandwidth = 0;
        for (int v = 0; v < order.length; v++) {
            for (int e = graph.start()[v]; e < graph.start()[v + 1]; e++) {
                bandwidth = Math.max(bandwidth, rank[v] - rank[graph.neighbours()[e]]);
            }
        }
        return new BandOrdering(order, bandwidth);
    }
}
