package io.schwarz.internal.solvers.models.graph;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.collect.UnionFind;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.solvers.linear.laplacian.CliqueSampler;
import io.schwarz.internal.solvers.linear.laplacian.Multigraph;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A partition's Schur complement on its interface, without the edges to other partitions.
 *
 * @param weights those of its edges, in both directions
 * @param ground each node's edge to the ground
 * @param cuts the total weight of each node's edges to other partitions
 */
record InterfaceGraph(SparseRows weights, double[] ground, double[] cuts) implements Serializable {
    /** A round of aggregation merges at most this share of the nodes, so that the poor merges wait for better partners. */
    private static final double MERGED = 0.4;

    /** Of the nodes that are left in a graph, which rise. */
    static InterfaceGraph of(Multigraph graph, int[] nodes, double[] cuts) {
        int[] start = new int[nodes.length + 1];
        IntList columns = new IntList();
        DoubleList weights = new DoubleList();
        CliqueSampler.Edges receiver = (node, other, weight) -> {
            columns.add(Arrays.binarySearch(nodes, other));
            weights.add(weight);
        };
        for (int k = 0; k < nodes.length; start[++k] = columns.size()) {
            graph.forEachEdgeOf(nodes[k], receiver);
        }
        return new InterfaceGraph(
                new SparseRows(start, columns.toArray(), weights.toArray()),
                Arrays.stream(nodes).mapToDouble(graph::excess).toArray(),
                cuts);
    }

    static int count(int[] aggregates) {
        return Arrays.stream(aggregates).max().orElse(-1) + 1;
    }

    /**
     * Each node's aggregate, of which there are at most so many. An error that the partition's own solve leaves is one whose energy is small
     * beside the cut edges' weights. Two nodes are therefore merged first if their edge w is heavy beside those: if w (1 / c_i + 1 / c_j) is large.
     */
    int[] aggregates(int most) {
        int size = cuts.length;
        if (size <= most) {
            return IntStream.range(0, size).toArray();
        }
        int[] partners = new int[size];
        long[] order = new long[size];
        for (int i = 0; i < size; i++) {
            // A node with no neighbour here is best merged with one that is as firmly grounded.
            double best = weights.start()[i] == weights.start()[i + 1] ? ground[i] / cuts[i] : -1;
            partners[i] = -1;
            for (int e = weights.start()[i]; e < weights.start()[i + 1]; e++) {
                double strength = weights.values()[e] * (1 / cuts[i] + 1 / cuts[weights.columns()[e]]);
                partners[i] = strength > best ? weights.columns()[e] : partners[i];
                best = Math.max(best, strength);
            }
            order[i] = Double.doubleToLongBits(best) & -1L << 32 | i;
        }
        Arrays.sort(order);
        UnionFind merged = new UnionFind(size);
        int left = Math.max(1, Math.min(size - most, (int) (MERGED * size)));
        for (int k = size - 1, lonely = -1; k >= 0 && left > 0; k--) {
            int i = (int) order[k];
            int partner = partners[i] >= 0 ? partners[i] : lonely;
            lonely = partners[i] >= 0 ? lonely : lonely < 0 ? i : -1;
            if (partner >= 0 && merged.find(i) != merged.find(partner)) {
                merged.join(i, partner);
                left--;
            }
        }
        Numbering roots = new Numbering();
        int[] groups =
                IntStream.range(0, size).map(i -> roots.add(merged.find(i))).toArray();
        int[] later = contracted(groups, roots.size()).aggregates(most);
        return Arrays.stream(groups).map(group -> later[group]).toArray();
    }

    private InterfaceGraph contracted(int[] groups, int count) {
        Triplets edges = new Triplets();
        double[] grounds = new double[count];
        double[] sums = new double[count];
        for (int i = 0; i < groups.length; i++) {
            grounds[groups[i]] += ground[i];
            sums[groups[i]] += cuts[i];
            for (int e = weights.start()[i]; e < weights.start()[i + 1]; e++) {
                if (groups[weights.columns()[e]] != groups[i]) {
                    edges.add(groups[i], groups[weights.columns()[e]], weights.values()[e]);
                }
            }
        }
        return new InterfaceGraph(edges.toRows(count), grounds, sums);
    }
}
