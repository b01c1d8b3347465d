package io.schwarz.internal.partitioners.graph;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.matrix.SparseRows;
import java.io.Serializable;
import java.util.Arrays;

/**
 * An undirected graph. The neighbours of v stand in {@code neighbours} from {@code start[v]} to {@code start[v + 1]}.
 */
public record Graph(int[] start, int[] neighbours) implements Serializable {
    /** The graph of those edges whose ends are both below {@code size}. Each edge is listed once. */
    public static Graph ofEdges(int size, int[] first, int[] second) {
        int[] start = new int[size + 1];
        for (int e = 0; e < first.length; e++) {
            if (first[e] < size && second[e] < size) {
                start[first[e] + 1]++;
                start[second[e] + 1]++;
            }
        }
        Buckets.accumulate(start);
        int[] next = Arrays.copyOf(start, size);
        int[] neighbours = new int[start[size]];
        for (int e = 0; e < first.length; e++) {
            if (first[e] < size && second[e] < size) {
                neighbours[next[first[e]]++] = second[e];
                neighbours[next[second[e]]++] = first[e];
            }
        }
        return new Graph(start, neighbours);
    }

    public int size() {
        return start.length - 1;
    }

    public int degree(int vertex) {
        return start[vertex + 1] - start[vertex];
    }

    /**
     * All vertices in breadth-first order from a root. When a component is used up, the search goes on from the next
     * vertex by number.
     *
     * @param byDegree whether a vertex's neighbours are taken by rising degree, as Cuthill and McKee do
     */
    int[] breadthFirst(int root, boolean byDegree) {
        int[] order = new int[size()];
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
            for (int e = start[order[head]]; e < start[order[head] + 1]; e++) {
                int w = neighbours[e];
                if (!seen[w]) {
                    seen[w] = true;
                    int at = tail++;
                    for (; byDegree && at > first && degree(order[at - 1]) > degree(w); at--) {
                        order[at] = order[at - 1];
                    }
                    order[at] = w;
                }
            }
        }
        return order;
    }

    /** The graph of a symmetric matrix's entries off its diagonal, in their order. */
    public static Graph of(SparseRows matrix) {
        int[] start = new int[matrix.rows() + 1];
        int[] neighbours = new int[matrix.columns().length];
        for (int v = 0, at = 0; v < matrix.rows(); start[++v] = at) {
            for (int e = matrix.start()[v]; e < matrix.start()[v + 1]; e++) {
                if (matrix.columns()[e] != v) {
                    neighbours[at++] = matrix.columns()[e];
                }
            }
        }
        return new Graph(start, Arrays.copyOf(neighbours, start[matrix.rows()]));
    }

    /** The subgraph induced by the first {@code count} vertices. */
    public Graph head(int count) {
        int[] starts = new int[count + 1];
        IntList kept = new IntList();
        for (int v = 0; v < count; starts[++v] = kept.size()) {
            for (int e = start[v]; e < start[v + 1]; e++) {
                if (neighbours[e] < count) {
                    kept.add(neighbours[e]);
                }
            }
        }
        return new Graph(starts, kept.toArray());
    }
}
