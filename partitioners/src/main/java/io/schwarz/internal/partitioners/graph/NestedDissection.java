package io.schwarz.internal.partitioners.graph;

import io.schwarz.internal.datasets.collect.IntList;
import java.util.Arrays;
import java.util.stream.IntStream;

/** An elimination order with little fill: each half of the graph, recursively, and then the vertices between them. */
public final class NestedDissection {
    private static final int LEAF = 24;
    private static final int PARALLEL = 2000;
    private static final int SEPARATOR = 2;

    private NestedDissection() {}

    /** The vertices in the order of elimination. */
    public static int[] order(Graph graph) {
        return order(WeightedGraph.of(graph));
    }

    private static int[] order(WeightedGraph graph) {
        int size = graph.size();
        int[] order = new int[size];
        if (size <= LEAF) {
            Arrays.setAll(order, i -> i);
            return order;
        }
        int[] side = Bisection.split(graph, size / 2, size / 12);
        int[] between = separator(graph, side);
        for (int v : between) {
            side[v] = SEPARATOR;
        }
        int[][] halves = {WeightedGraph.select(side, 0), WeightedGraph.select(side, 1)};
        if (halves[0].length == size || halves[1].length == size) {
            Arrays.setAll(order, i -> i);
            return order;
        }
        IntStream both = IntStream.range(0, 2);
        (size > PARALLEL ? both.parallel() : both).forEach(s -> {
            int[] inner = order(graph.induced(halves[s]));
            for (int i = 0; i < inner.length; i++) {
                order[s * halves[0].length + i] = halves[s][inner[i]];
            }
        });
        System.arraycopy(between, 0, order, size - between.length, between.length);
        return order;
    }

    /** The shorter of the two sides' borders. */
    private static int[] separator(WeightedGraph graph, int[] side) {
        IntList[] borders = {new IntList(), new IntList()};
        for (int v = 0; v < side.length; v++) {
            for (int e = graph.start()[v]; e < graph.start()[v + 1]; e++) {
                if (side[graph.neighbours()[e]] != side[v]) {
                    borders[side[v]].add(v);
                    break;
                }
            }
        }
        return borders[borders[0].size() <= borders[1].size() ? 0 : 1].toArray();
    }
}
