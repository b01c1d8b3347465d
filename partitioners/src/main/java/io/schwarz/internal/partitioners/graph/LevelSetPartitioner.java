package io.schwarz.internal.partitioners.graph;

import io.schwarz.internal.datasets.collect.Buckets;
import java.util.stream.IntStream;

/**
 * Cuts a graph into a few large, compact regions in a dozen passes over it. Each piece is halved in the order of a
 * breadth-first search from one of its far ends.
 */
public final class LevelSetPartitioner {
    private final Graph graph;
    private final int[] totals;
    private final int[] order;

    /** The first region of the part that each vertex is in, or its complement once a search has reached the vertex. */
    private final int[] pieces;

    private LevelSetPartitioner(Graph graph, int[] totals) {
        this.graph = graph;
        this.totals = totals;
        this.order = IntStream.range(0, graph.size()).toArray();
        this.pieces = new int[graph.size()];
    }

    /** The vertices of each region, rising. Region k has the share {@code totals[k + 1] - totals[k]} of the last total. */
    public static Buckets of(Graph graph, int[] totals) {
        LevelSetPartitioner cut = new LevelSetPartitioner(graph, totals);
        cut.halve(0, totals.length - 1);
        return Buckets.invert(cut.pieces, 1, totals.length - 1);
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
            pieces[order[at]] = middle;
        }
        IntStream.of(0, 1).parallel().forEach(side -> halve(side == 0 ? first : middle, side == 0 ? middle : end));
    }

    /** Orders a piece by the distance from its last vertex. It writes only to its own vertices. */
    private void search(int first, int end) {
        int[] queue = new int[start(end) - start(first)];
        int root = start(end);
        for (int head = 0, tail = 0; head < queue.length; head++) {
            while (head == tail) {
                if (pieces[order[--root]] == first) {
                    pieces[order[root]] = ~first;
                    queue[tail++] = order[root];
                }
            }
            for (int e = graph.start()[queue[head]]; e < graph.start()[queue[head] + 1]; e++) {
                int next = graph.neighbours()[e];
                if (pieces[next] == first) {
                    pieces[next] = ~first;
                    queue[tail++] = next;
                }
            }
        }
        for (int vertex : queue) {
            pieces[vertex] = first;
        }
        System.arraycopy(queue, 0, order, start(first), queue.length);
    }
}
