package io.schwarz.internal.solvers.linear.laplacian;

import io.schwarz.internal.datasets.matrix.SparseRows;
import java.util.Arrays;

/**
 * A Laplacian plus a diagonal, as a graph from which nodes are removed and to which edges are added. Parallel edges stay apart until one
 * of their ends is removed.
 *
 * <p>The work is bound by the memory's latency. So all lists lie in one array, and an edge is one long: the leading half of its weight,
 * which is accurate to six digits, and its other end.
 */
public final class Multigraph {
    /** Gives each edge to a receiver once. It is called twice, and must give the same edges. */
    public interface Source {
        void forEachEdge(CliqueSampler.Edges receiver);
    }

    /** Every edge counts as so many parallel ones at most. Two make the factor robust. */
    private static final int SPLIT = 2;

    /** What the diagonal has beyond its edges is rounding if it is below this share. */
    private static final double ROUNDING = 1e-14;

    /** The bit that marks an edge of the input, which counts as split. */
    private static final long ORIGINAL = 1L << 31;

    // A node's header has these four fields. Its degree counts the edges to nodes that are left.
    private static final int FIRST = 0;
    private static final int END = 1;
    private static final int LIMIT = 2;
    private static final int DEGREE = 3;
    private static final int HEADER = 4;

    /** Each node's edge to the ground, which is the sum of its row. */
    final double[] excess;

    /** The neighbours of the node that was listed last, each once, with its total weight and its number of edges. */
    int[] neighbours = new int[16];

    double[] weights = new double[16];
    int[] copies = new int[16];

    private final int[] headers;
    private final long[] removed;
    private final int[] places;
    private long[] pool;
    private int used;

    /** Of edges whose weights are above 0. It takes the array of the excess over. */
    public Multigraph(Source source, double[] excess) {
        int count = excess.length;
        this.excess = excess;
        headers = new int[Math.multiplyExact(HEADER, count)];
        removed = new long[count / Long.SIZE + 1];
        places = new int[count];
        source.forEachEdge((a, b, weight) -> {
            headers[HEADER * a + DEGREE]++;
            headers[HEADER * b + DEGREE]++;
        });
        for (int at = 0; at < headers.length; at += HEADER) {
            headers[at + FIRST] = used;
            headers[at + END] = used;
            used = Math.addExact(used, headers[at + DEGREE] + headers[at + DEGREE] / 2 + 1);
            headers[at + LIMIT] = used;
        }
        pool = new long[Math.addExact(used, used / 4)];
        source.forEachEdge((a, b, weight) -> {
            pool[headers[HEADER * a + END]++] = packed(weight) | ORIGINAL | b;
            pool[headers[HEADER * b + END]++] = packed(weight) | ORIGINAL | a;
        });
    }

    /** Of a matrix by its lower triangle. Positive entries beside the diagonal are left out. */
    static Multigraph of(SparseRows lower) {
        Source source = receiver -> {
            for (int row = 0; row < lower.rows(); row++) {
                for (int e = lower.start()[row]; e < lower.start()[row + 1]; e++) {
                    if (lower.columns()[e] < row && lower.values()[e] < 0) {
                        receiver.add(row, lower.columns()[e], -lower.values()[e]);
                    }
                }
            }
        };
        double[] diagonal = lower.diagonal();
        double[] excess = diagonal.clone();
        source.forEachEdge((a, b, weight) -> {
            excess[a] -= weight;
            excess[b] -= weight;
        });
        Arrays.setAll(excess, node -> excess[node] > ROUNDING * diagonal[node] ? excess[node] : 0);
        return new Multigraph(source, excess);
    }

    private static long packed(double weight) {
        return (Double.doubleToRawLongBits(weight) + (1L << 31)) & -1L << 32;
    }

    private static int end(long edge) {
        return (int) edge & Integer.MAX_VALUE;
    }

    private boolean isRemoved(int node) {
        return (removed[node >>> 6] >>> node & 1) != 0;
    }

    int degree(int node) {
        return headers[HEADER * node + DEGREE];
    }

    public double excess(int node) {
        return excess[node];
    }

    /** Adds to a node's edge to the ground. */
    public void ground(int node, double weight) {
        excess[node] += weight;
    }

    /** Gives the edges between a node and those that are left, with parallel ones added up. */
    public void forEachEdgeOf(int node, CliqueSampler.Edges receiver) {
        for (int k = list(node, 0) - 1; k >= 0; k--) {
            receiver.add(node, neighbours[k], weights[k]);
        }
    }

    void add(int a, int b, double weight) {
        long packed = packed(weight);
        if (packed > 0) {
            append(HEADER * a, packed | b);
            append(HEADER * b, packed | a);
        }
    }

    private void append(int header, long edge) {
        if (headers[header + END] == headers[header + LIMIT]) {
            makeRoom(header);
        }
        pool[headers[header + END]++] = edge;
        headers[header + DEGREE]++;
    }

    /** Drops a list's edges to removed nodes. If it is still nearly full, it moves to the end of the pool. */
    private void makeRoom(int header) {
        int from = headers[header + FIRST];
        int to = headers[header + END];
        int kept = from;
        if (3L * headers[header + DEGREE] >= 2L * (to - from)) {
            kept = used;
            used = Math.addExact(used, 2 * headers[header + DEGREE] + 2);
            if (used > pool.length) {
                pool = Arrays.copyOf(pool, Math.addExact(used, used / 2));
            }
            headers[header + FIRST] = kept;
            headers[header + LIMIT] = used;
        }
        for (int e = from; e < to; e++) {
            long edge = pool[e];
            pool[kept] = edge;
            kept += isRemoved(end(edge)) ? 0 : 1;
        }
        headers[header + END] = kept;
    }

    /** Removes a node, lists its neighbours, and returns their number. */
    int remove(int node) {
        removed[node >>> 6] |= 1L << node;
        return list(node, 1);
    }

    private int list(int node, int lost) {
        if (degree(node) > neighbours.length) {
            neighbours = new int[2 * degree(node)];
            weights = new double[neighbours.length];
            copies = new int[neighbours.length];
        }
        int count = 0;
        for (int e = headers[HEADER * node + FIRST], last = headers[HEADER * node + END]; e < last; e++) {
            long edge = pool[e];
            int other = end(edge);
            if (!isRemoved(other)) {
                int place = places[other];
                if (place >= count || neighbours[place] != other) {
                    place = count++;
                    places[other] = place;
                    neighbours[place] = other;
                    weights[place] = 0;
                    copies[place] = 0;
                }
                weights[place] += Double.longBitsToDouble(edge & -1L << 32);
                copies[place] = (edge & ORIGINAL) != 0 ? SPLIT : Math.min(SPLIT, copies[place] + 1);
                headers[HEADER * other + DEGREE] -= lost;
            }
        }
        return count;
    }
}
