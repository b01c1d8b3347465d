package io.schwarz.internal.partitioners.graph;

import java.util.Arrays;

/** An order that keeps neighbours near each other, after Cuthill and McKee. */
public record BandOrdering(int[] order, int bandwidth) {
    /** The narrowest of the given order and two breadth-first ones, each from where the last one ended. */
    public static BandOrdering of(Graph graph) {
        int[] order = new int[graph.size()];
        Arrays.setAll(order, i -> i);
        BandOrdering best = measure(graph, order);
        for (int trial = 0; trial < 2 && order.length > 0; trial++) {
            order = breadthFirst(graph, order[order.length - 1]);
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

    private static int[] breadthFirst(Graph graph, int root) {
        int[] order = new int[graph.size()];
        boolean[] seen = new boolean[order.length];
        int tail = 0;
        int next = root;
        for (int head = 0; head < order.length; head++) {
            if (head == tail) {
                while (seen[next]) {
                    next = (next + 1) % order.length;
                }
                seen[next] = true;
                order[tail++] = next;
            }
            int first = tail;
            for (int e = graph.start()[order[head]]; e < graph.start()[order[head] + 1]; e++) {
                int w = graph.neighbours()[e];
                if (!seen[w]) {
                    seen[w] = true;
                    int at = tail++;
                    for (; at > first && graph.degree(order[at - 1]) > graph.degree(w); at--) {
                        order[at] = order[at - 1];
                    }
                    order[at] = w;
                }
            }
        }
        return order;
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
