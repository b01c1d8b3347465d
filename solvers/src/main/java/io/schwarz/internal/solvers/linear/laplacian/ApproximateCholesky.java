package io.schwarz.internal.solvers.linear.laplacian;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.iterative.Preconditioner;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A sparse factor L D L' whose expectation is a Laplacian plus a diagonal of at least 0. It eliminates nodes of low degree first, as
 * Cholesky's method would, but keeps only a sample of the edges that fill in. See Gao, Kyng and Spielman, "Robust and practical solution
 * of Laplacian equations by approximate elimination". A forest has no fill.
 *
 * <p>A connected component with nothing added to its diagonal is singular. Its last pivot is then 0, and the solution is 0 at that node.
 */
public final class ApproximateCholesky implements Preconditioner, Serializable {
    private static final long serialVersionUID = 1;

    /** A sweep takes the nodes whose degree is at most that of this share of those that are left. */
    private static final double SWEPT = 0.25;

    private static final int SAMPLES = 256;
    /** A node with more neighbours gets one sample for each, even where an edge is split. Their errors average out, and the fill is halved. */
    private static final int FEW = 8;

    /** The entries are stored in chunks of at most this many, so that a growing factor is never copied. */
    private static final int CHUNK = 1 << 18;

    /**
     * Some entries of -L in the order of elimination: each is an edge from the eliminated node to a neighbour, with its weight over the pivot. A
     * flat list is solved without a branch, which the short and uneven columns of a sparse graph would mostly mispredict.
     */
    private record Chunk(int[] nodes, int[] neighbours, double[] shares) implements Serializable {
        Chunk(int length) {
            this(new int[length], new int[length], new double[length]);
        }

        void forward(double[] r) {
            for (int e = 0; e < shares.length; e++) {
                r[neighbours[e]] += shares[e] * r[nodes[e]];
            }
        }

        void backward(double[] z) {
            for (int e = shares.length - 1; e >= 0; e--) {
                z[nodes[e]] += shares[e] * z[neighbours[e]];
            }
        }
    }

    /** The eliminated nodes as they were given, and the inverse of each one's pivot. */
    private final int[] nodes;

    private final double[] inversePivots;
    private final ArrayList<Chunk> chunks = new ArrayList<>();

    /** Of a matrix by its lower triangle, with no positive entry beside the diagonal. The same seed gives the same factor. */
    public ApproximateCholesky(SparseRows lower, long seed) {
        this(Multigraph.of(lower), IntStream.range(0, lower.rows()).toArray(), seed);
    }

    /**
     * Eliminates some nodes from a graph, which is left as a sample of their Schur complement. Sweeps in the given order take the place of a
     * priority queue, since they read the memory in order, and so do the solves.
     */
    public ApproximateCholesky(Multigraph graph, int[] nodes, long seed) {
        Elimination elimination = new Elimination(graph, nodes, seed);
        int[] left = nodes.clone();
        for (int count = left.length; count > 0; ) {
            count = elimination.sweep(left, count, threshold(graph, left, count));
        }
        elimination.finishChunk();
        this.nodes = nodes;
        inversePivots = new double[nodes.length];
        Arrays.setAll(inversePivots, k -> graph.excess[nodes[k]]);
    }

    /** Leaves are all taken before any other node, because they cause no fill. */
    private static int threshold(Multigraph graph, int[] left, int count) {
        int[] degrees = new int[Math.min(count, SAMPLES)];
        Arrays.setAll(degrees, k -> graph.degree(left[(int) ((long) k * count / degrees.length)]));
        Arrays.sort(degrees);
        return degrees[0] <= 1 ? 1 : degrees[(int) (SWEPT * degrees.length)];
    }

    /** The factor while it grows. */
    private final class Elimination {
        private final Multigraph graph;
        private final CliqueSampler sampler;
        private final CliqueSampler.Edges fill;
        private Chunk chunk;
        private int filled;

        Elimination(Multigraph graph, int[] nodes, long seed) {
            this.graph = graph;
            chunk = new Chunk((int) Math.min(CHUNK, 16 + 2L * nodes.length));
            sampler = new CliqueSampler(seed);
            fill = graph::add;
        }

        void finishChunk() {
            chunks.add(
                    filled == chunk.shares.length
                            ? chunk
                            : new Chunk(
                                    Arrays.copyOf(chunk.nodes, filled),
                                    Arrays.copyOf(chunk.neighbours, filled),
                                    Arrays.copyOf(chunk.shares, filled)));
        }

        private void record(int node, int neighbour, double share) {
            if (filled == chunk.shares.length) {
                finishChunk();
                chunk = new Chunk(filled);
                filled = 0;
            }
            chunk.nodes[filled] = node;
            chunk.neighbours[filled] = neighbour;
            chunk.shares[filled++] = share;
        }

        /** Eliminates those of the nodes whose degree is within the threshold when their turn comes, and keeps the others. */
        int sweep(int[] left, int count, int threshold) {
            int kept = 0;
            for (int k = 0; k < count; k++) {
                if (graph.degree(left[k]) <= threshold) {
                    eliminate(left[k]);
                } else {
                    left[kept++] = left[k];
                }
            }
            return kept;
        }

        /** The node's excess is not needed again, so the inverse of its pivot takes that place. */
        private void eliminate(int node) {
            int count = graph.remove(node);
            double excess = graph.excess[node];
            double pivot = excess;
            for (int k = 0; k < count; k++) {
                pivot += graph.weights[k];
            }
            double inverse = pivot >= Double.MIN_NORMAL ? 1 / pivot : 0;
            for (int k = 0; k < count; k++) {
                record(node, graph.neighbours[k], graph.weights[k] * inverse);
                graph.excess[graph.neighbours[k]] += graph.weights[k] * inverse * excess;
                sampler.add(graph.neighbours[k], graph.weights[k], count > FEW ? 1 : graph.copies[k]);
            }
            sampler.draw(pivot, fill);
            graph.excess[node] = inverse;
        }
    }

    /** How many entries L has beside its diagonal. */
    public int entries() {
        return chunks.stream().mapToInt(chunk -> chunk.shares.length).sum();
    }

    @Override
    public void apply(double[] r, double[] z) {
        System.arraycopy(r, 0, z, 0, nodes.length);
        forward(z);
        backward(z, z);
    }

    /** Overwrites r with the solution of L y = r. The nodes that were not eliminated get the right side of their Schur complement. */
    public void forward(double[] r) {
        for (Chunk chunk : chunks) {
            chunk.forward(r);
        }
    }

    /** Solves D L' z = y at the eliminated nodes, given z at the others. The arrays may be the same. */
    public void backward(double[] y, double[] z) {
        for (int k = 0; k < nodes.length; k++) {
            z[nodes[k]] = y[nodes[k]] * inversePivots[k];
        }
        for (int k = chunks.size() - 1; k >= 0; k--) {
            chunks.get(k).backward(z);
        }
    }

    /** Writes the diagonal of the inverse of D at the eliminated nodes. */
    public void inversePivots(double[] target) {
        for (int k = 0; k < nodes.length; k++) {
            target[nodes[k]] = inversePivots[k];
        }
    }
}
