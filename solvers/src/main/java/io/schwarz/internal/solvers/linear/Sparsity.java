package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.collect.Numbering;
import org.jspecify.annotations.Nullable;

/** Where a symmetric matrix has entries off its diagonal: one edge for each pair. Only the first rows are solved for. */
public final class Sparsity {
    private final int size;
    private final int free;
    private final int[] first;
    private final int[] second;
    private @Nullable Cholesky cholesky;

    /** The pattern whose edges are the keys of a numbering, made by {@link #edge}. */
    public Sparsity(int size, int free, Numbering edges) {
        this.size = size;
        this.free = free;
        this.first = new int[edges.size()];
        this.second = new int[edges.size()];
        for (int e = 0; e < first.length; e++) {
            first[e] = (int) (edges.key(e) >> 32);
            second[e] = (int) edges.key(e);
        }
    }

    /** The key of the edge between two rows. */
    public static long edge(int a, int b) {
        return (long) Math.min(a, b) << 32 | Math.max(a, b);
    }

    public int size() {
        return size;
    }

    /** How many rows are unknowns of a solve. */
    public int free() {
        return free;
    }

    /** The lower end of each edge. */
    public int[] first() {
        return first;
    }

    /** The higher end of each edge. */
    public int[] second() {
        return second;
    }

    Cholesky cholesky() {
        if (cholesky == null) {
            cholesky = Cholesky.analyse(this);
        }
        return cholesky;
    }
}
