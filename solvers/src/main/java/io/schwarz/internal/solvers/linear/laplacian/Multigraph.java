package io.schwarz.internal.solvers.linear.laplacian;

import io.schwarz.internal.datasets.matrix.SparseRows;
import java.util.Arrays;

/** A graph from which nodes are removed, and to which edges are added. Parallel edges stay apart until one of their ends is removed. */
final class Multigraph {
    /** Every edge counts as so many parallel ones at most. Two make the factor robust. */
    private static final int SPLIT = 2;

    /** The neighbours of the node that was removed last, each once, with its total weight and its number of edges. */
    final int[] neighbours;

    final double[] weights;
    final int[] copies;

    /** How many edges each node has to nodes that are left. */
    final int[] degrees;

    /** Each node's edges. Those to removed nodes are dropped when a list is full. An edge of the input is stored as ~neighbour. */
    private final int[][] ends;

    private final double[][] lengths;
    private final int[] sizes;
    private final boolean[] removed;
    private final int[] places;

    /** Of the negative entries of a lower triangle. */
    Multigraph(SparseRows lower) {
        int count = lower.rows();
        neighbours = new int[count];
        weights = new double[count];
        copies = new int[count];
        degrees = new int[count];
        sizes = new int[count];
        removed = new boolean[count];
        places = new int[count];
        ends = new int[count][];
        lengths = new double[count][];
        forEachEdge(lower, (a, b, weight) -> {
            degrees[a]++;
            degrees[b]++;
        });
        for (int node = 0; node < count; node++) {
            ends[node] = new int[degrees[node] + 2];
            lengths[node] = new double[degrees[node] + 2];
        }
        forEachEdge(lower, (a, b, weight) -> {
            append(a, ~b, weight);
            append(b, ~a, weight);
        });
    }

    static void forEachEdge(SparseRows lower, CliqueSampler.Edges edges) {
        for (int row = 0; row < lower.rows(); row++) {
            for (int e = lower.start()[row]; e < lower.start()[row + 1]; e++) {
                if (lower.columns()[e] != row && lower.values()[e] < 0) {
                    edges.add(row, lower.columns()[e], -lower.values()[e]);
                }
            }
        }
    }

    void add(int a, int b, double weight) {
        if (weight > 0) {
            append(a, b, weight);
            append(b, a, weight);
            degrees[a]++;
            degrees[b]++;
        }
    }

    private void append(int node, int end, double weight) {
        if (sizes[node] == ends[node].length) {
            makeRoom(node);
        }
        ends[node][sizes[node]] = end;
        lengths[node][sizes[node]++] = weight;
    }

    private void makeRoom(int node) {
        int[] own = ends[node];
        double[] values = lengths[node];
        int kept = 0;
        for (int e = 0; e < own.length; e++) {
            own[kept] = own[e];
            values[kept] = values[e];
            kept += removed[own[e] < 0 ? ~own[e] : own[e]] ? 0 : 1;
        }
        sizes[node] = kept;
        if (3L * kept >= 2L * own.length) {
            ends[node] = Arrays.copyOf(own, 2 * kept + 2);
            lengths[node] = Arrays.copyOf(values, 2 * kept + 2);
        }
    }

    /** Removes a node, lists its neighbours, and returns their number. */
    int remove(int node) {
        removed[node] = true;
        int[] own = ends[node];
        int count = 0;
        for (int e = 0; e < sizes[node]; e++) {
            int other = own[e] < 0 ? ~own[e] : own[e];
            if (!removed[other]) {
                if (places[other] >= count || neighbours[places[other]] != other) {
                    places[other] = count;
                    neighbours[count] = other;
                    weights[count] = 0;
                    copies[count++] = 0;
                }
                weights[places[other]] += lengths[node][e];
                copies[places[other]] = own[e] < 0 ? SPLIT : Math.min(SPLIT, copies[places[other]] + 1);
                degrees[other]--;
            }
        }
        ends[node] = new int[0];
        lengths[node] = new double[0];
        return count;
    }
}
