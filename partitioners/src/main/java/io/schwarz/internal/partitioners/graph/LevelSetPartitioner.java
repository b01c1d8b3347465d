package io.schwarz.internal.partitioners.graph;

import io.schwarz.internal.datasets.collect.Buckets;
import java.util.stream.IntStream;

/**
 * Cuts a graph into a few large, compact regions by recursive level-set bisection. Each part is halved in the order of
 * a breadth-first search from a pseudo-peripheral vertex, so the whole takes about a dozen passes.
 */
public final class LevelSetPartitioner {
    private final Graph graph;
    private final int[] totals;
    private final int[] order;

    /** The first region of the part that each vertex is in, or its complement once a search has reached the vertex. */
    private final int[] regions;

    private LevelSetPartitioner(Graph graph, int[] totals) {
        this.graph = graph;
        this.totals = totals;
        this.order = IntStream.range(0, graph.size()).toArray();
        this.regions = new int[graph.size()];
    }

    /**
     * The vertices of each region, in increasing order. Region k gets the share {@code totals[k + 1] - totals[k]} of
     * the last total.
     */
    public static Buckets of(Graph graph, int[] totals) {
        LevelSetPartitioner cut = new LevelSetPartitioner(graph, totals);
        cut.halve(0, totals.length - 1);
        return Buckets.invert(cut.regions, 1, totals.length - 1);
    }

    private int start(int region) {
        return (int) ((long) order.length * totals[region] / totals[totals.length - 1]);
    }

    private void halve(int first, int end) {
        if (end - first == 1) {
            return;
        }
        int middle = (first + end) / 2;
        search(first, end);
        search(first, end);
        for (int at = start(middle); at < start(end); at++) {
            regions[order[at]] = middle;
        }
        IntStream.of(0, 1).parallel().forEach(side -> halve(side == 0 ? first : middle, side == 0 ? middle : end));
    }

    /** Orders a part by the distance from its last vertex. It writes only to the part's own vertices. */
    private void search(int first, int end) {
        int[] queue = new int[start(end) - start(first)];
        int root = start(end);
        for (int head = 0, tail = 0; head < queue.length; head++) {
            while (head == tail) {
                if (regions[order[--root]] == first) {
                    regions[order[root]] = ~first;
                    queue[tail++] = order[root];
                }
            }
            for (int e = graph.start()[queue[head]]; e < graph.start()[queue[head] + 1]; e++) {
                int next = graph.neighbours()[e];
                if (regions[next] == first) {
                    regions[next] = ~first;
                    queue[tail++] = next;
                }
            }
        }
        for (int vertex : queue) {
            regions[vertex] = first;
        }
        System.arraycopy(queue, 0, order, start(first), queue.length);
    }
}
