package io.schwarz.internal.partitioners.graph;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Colours a graph with few colours by Brelaz's DSATUR rule: the next vertex is the one whose neighbours have the most
 * distinct colours.
 */
public final class Colouring {
    private Colouring() {}

    /** A colour from 0 for each vertex, unlike those of its neighbours. */
    public static int[] of(Graph graph) {
        int[] colours = new int[graph.size()];
        Arrays.fill(colours, -1);
        BitSet[] taken = new BitSet[graph.size()];
        GainQueue queue = new GainQueue();
        for (int v = 0; v < colours.length; v++) {
            taken[v] = new BitSet();
            queue.push(v, priority(graph, v, 0));
        }
        while (!queue.isEmpty()) {
            int v = queue.topVertex();
            queue.pop();
            if (colours[v] < 0) {
                colours[v] = taken[v].nextClearBit(0);
                for (int e = graph.start()[v]; e < graph.start()[v + 1]; e++) {
                    int w = graph.neighbours()[e];
                    if (colours[w] < 0 && !taken[w].get(colours[v])) {
                        taken[w].set(colours[v]);
                        queue.push(w, priority(graph, w, taken[w].cardinality()));
                    }
                }
            }
        }
        return colours;
    }

    private static int priority(Graph graph, int vertex, int coloursNearby) {
        return coloursNearby << 10 | Math.min(graph.degree(vertex), 1023);
    }
}
