package io.schwarz.internal.solvers.linear.direct;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.graph.BandOrdering;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.partitioners.graph.NestedDissection;
import io.schwarz.internal.solvers.kernel.Workspace;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The symbolic analysis for the Cholesky factors of one sparsity pattern: an order of elimination, and a place in the
 * factor for every entry.
 */
public final class Cholesky {
    private static final Workspace.Slot<double[]> FACTOR = Workspace.doubles();
    private static final Workspace.Slot<double[]> PERMUTED = Workspace.doubles();

    /** A larger matrix that is nearly half full fills in whatever its order, so none is looked for. */
    private static final int DENSE_FROM = 300;

    /** A layout of the lower triangle, with the arithmetic that suits it. */
    interface Storage {
        int length();

        int position(int row, int column);

        /** The number of zeros that must pad a vector at each end. */
        int margin();

        void factor(double[] entries, Workspace workspace);

        void solve(double[] factor, double[] x, Workspace workspace);
    }

    private final Storage storage;
    private final int[] first;
    private final int[] second;
    private final int[] rank;
    private final int[] edgePositions; // -1 for an edge to a row that is not factorised
    private final int[] diagonalPositions;

    /** The analysis of the first {@code size} rows of a pattern whose edges have these lower and higher ends. */
    public static Cholesky analyse(int size, int[] first, int[] second) {
        return Objects.requireNonNull(analyse(size, first, second, Double.POSITIVE_INFINITY));
    }

    /** A band has no overhead but more arithmetic, so it is chosen while it is narrow or the matrix is small. */
    private static @Nullable Cholesky analyse(int size, int[] first, int[] second, double work) {
        if (size > DENSE_FROM && first.length > 0.2 * size * size) {
            Supernodes full = Supernodes.dense(size);
            return Double.isFinite(work) && !Fill.allows(full, work)
                    ? null
                    : new Cholesky(first, second, IntStream.range(0, size).toArray(), new SupernodalStorage(full));
        }
        Graph graph = Graph.ofEdges(size, first, second);
        BandOrdering band = BandOrdering.of(graph);
        double width = band.bandwidth();
        if (width <= 40 || size * width * width <= 2e7) {
            return new Cholesky(first, second, band.order(), new BandStorage(size, band.bandwidth()));
        }
        int[] order = NestedDissection.order(graph);
        Supernodes pattern = Supernodes.of(graph, order);
        return Double.isFinite(work) && !Fill.allows(pattern, work)
                ? null
                : new Cholesky(first, second, order, new SupernodalStorage(pattern));
    }

    private Cholesky(int[] first, int[] second, int[] order, Storage storage) {
        this.storage = storage;
        this.first = first;
        this.second = second;
        rank = BandOrdering.ranks(order);
        edgePositions = new int[first.length];
        for (int e = 0; e < edgePositions.length; e++) {
            edgePositions[e] = -1;
            if (second[e] < rank.length) {
                int a = rank[first[e]];
                int b = rank[second[e]];
                edgePositions[e] = storage.position(Math.max(a, b), Math.min(a, b));
            }
        }
        diagonalPositions = new int[rank.length];
        Arrays.setAll(diagonalPositions, i -> storage.position(rank[i], rank[i]));
    }

    /** The factor of a symmetric matrix, from its upper triangle. */
    public static Factor of(SparseRows a) {
        return Objects.requireNonNull(within(a, Double.POSITIVE_INFINITY));
    }

    /** The same, or null if it would take more than {@code work} multiplications, or too much memory. */
    public static @Nullable Factor within(SparseRows a, double work) {
        IntList first = new IntList();
        IntList second = new IntList();
        DoubleList coupling = new DoubleList();
        for (int i = 0; i < a.rows(); i++) {
            for (int e = a.start()[i]; e < a.start()[i + 1]; e++) {
                if (a.columns()[e] > i) {
                    first.add(i);
                    second.add(a.columns()[e]);
                    coupling.add(-a.values()[e]);
                }
            }
        }
        Cholesky analysis = analyse(a.rows(), first.toArray(), second.toArray(), work);
        return analysis == null ? null : analysis.keptFactor(a.diagonal(), coupling.toArray(), new Workspace());
    }

    /**
     * A factor that is valid until the workspace's next one.
     *
     * @param coupling the negated entry of each edge
     * @param held where it is not 0, the row and column are those of the identity
     */
    public Factor factor(double[] diagonal, double[] coupling, int @Nullable [] held, Workspace workspace) {
        double[] entries = factorise(diagonal, coupling, held, workspace.zeros(FACTOR, storage.length()), workspace);
        return permuting((x, scratch) -> storage.solve(entries, x, scratch));
    }

    /** A factor in memory of its own. */
    public Factor keptFactor(double[] diagonal, double[] coupling, Workspace workspace) {
        if (storage instanceof BandStorage band) {
            double[] zeros = workspace.zeros(FACTOR, band.length());
            Envelope envelope = Envelope.of(band, factorise(diagonal, coupling, null, zeros, workspace));
            return permuting((x, scratch) -> envelope.solve(x, band.margin()));
        }
        double[] entries = factorise(diagonal, coupling, null, new double[storage.length()], workspace);
        return permuting((x, scratch) -> storage.solve(entries, x, scratch));
    }

    /** Factorises into an array of zeros, and returns it. */
    private double[] factorise(
            double[] diagonal, double[] coupling, int @Nullable [] held, double[] factor, Workspace workspace) {
        for (int e = 0; e < first.length; e++) {
            if (edgePositions[e] >= 0 && (held == null || (held[first[e]] | held[second[e]]) == 0)) {
                factor[edgePositions[e]] = -coupling[e];
            }
        }
        for (int i = 0; i < rank.length; i++) {
            factor[diagonalPositions[i]] = held == null || held[i] == 0 ? diagonal[i] : 1;
        }
        storage.factor(factor, workspace);
        return factor;
    }

    /** Wraps a solver that works in the order of elimination. */
    private Factor permuting(Factor ordered) {
        return (x, workspace) -> {
            int margin = storage.margin();
            double[] permuted = workspace.zeros(PERMUTED, rank.length + 2 * margin);
            for (int i = 0; i < rank.length; i++) {
                permuted[margin + rank[i]] = x[i];
            }
            ordered.solve(permuted, workspace);
            for (int i = 0; i < rank.length; i++) {
                x[i] = permuted[margin + rank[i]];
            }
        };
    }

    /** Returns the length of a factor, and refuses one that no array can hold. */
    static int checked(long length, int unknowns) {
        if (length > Integer.MAX_VALUE - 64) {
            throw new InputException("A local or coarse problem with " + Numbers.count(unknowns, "unknown")
                    + " is too large to factorise. Choose option `subdomains` so that both are smaller.");
        }
        return (int) length;
    }
}
