package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import io.schwarz.internal.solvers.linear.direct.Cholesky;
import io.schwarz.internal.solvers.linear.iterative.Ssor;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The sparsity pattern of a symmetric matrix, with one edge for each pair of entries off the diagonal. Only the first
 * rows are free, that is, solved for. It keeps the symbolic analyses that the matrices of this pattern share.
 */
public final class Sparsity {
    private final int size;
    private final int free;
    private final int[] first;
    private final int[] second;
    private @Nullable Cholesky cholesky;
    private @Nullable Ssor ssor;
    private double @Nullable [] depths;

    /** The pattern whose edges are the keys of a numbering, made by {@link #edge}. */
    public Sparsity(int size, int free, Numbering edges) {
        this(size, free, new int[edges.size()], new int[edges.size()]);
        for (int e = 0; e < first.length; e++) {
            first[e] = (int) (edges.key(e) >> 32);
            second[e] = (int) edges.key(e);
        }
    }

    /** The pattern with these lower and higher ends of its edges. */
    public Sparsity(int size, int free, int[] first, int[] second) {
        this.size = size;
        this.free = free;
        this.first = first;
        this.second = second;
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

    /** For each free row, the number of edges to the nearest row that is not free, or 1 if none can be reached. */
    public double[] depths() {
        if (depths == null) {
            depths = new double[free];
            Arrays.fill(depths, 1);
            Neighbourhood near = new Neighbourhood(Graph.ofEdges(size, first, second));
            near.around(IntStream.range(free, size).toArray(), 0);
            for (int depth = 1, reached = 0; reached < near.size(); depth++) {
                reached = near.size();
                near.grow();
                for (int i = reached; i < near.size(); i++) {
                    depths[near.member(i)] = depth;
                }
            }
        }
        return depths;
    }

    Cholesky cholesky() {
        if (cholesky == null) {
            cholesky = Cholesky.analyse(free, first, second);
        }
        return cholesky;
    }

    Ssor ssor() {
        if (ssor == null) {
            ssor = new Ssor(free, first, second);
        }
        return ssor;
    }
}
