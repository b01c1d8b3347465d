package io.schwarz.internal.solvers.linear;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.partitioners.graph.BandOrdering;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.partitioners.graph.NestedDissection;
import io.schwarz.internal.solvers.kernel.Workspace;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The plan for factorising the matrices of one pattern: an order of the rows, and a place for every entry. */
final class Cholesky {
    private static final Workspace.Slot<double[]> FACTOR = Workspace.doubles();
    private static final Workspace.Slot<double[]> PERMUTED = Workspace.doubles();
    private static final Workspace.Slot<double[]> DIAGONAL = Workspace.doubles();

    /** A layout of the lower triangle, with the arithmetic that suits it. */
    interface Storage {
        int length();

        int position(int row, int column);

        /** The zeros that a vector needs before it and after it. */
        int margin();

        void factor(double[] entries, Workspace workspace);

        void solve(double[] factor, double[] x, Workspace workspace);
    }

    private final Storage storage;
    private final int[] rank;
    private final int[] edgePositions; // -1 for an edge to a row that is not free
    private final int[] diagonalPositions;

    /** A band has no overhead but more arithmetic, so it wins while it is narrow or the matrix is small. */
    static Cholesky analyse(Sparsity sparsity) {
        return Objects.requireNonNull(analyse(sparsity, Double.POSITIVE_INFINITY));
    }

    /** Null if it would take more multiplications than this, or too much memory. */
    static @Nullable Cholesky analyse(Sparsity sparsity, double work) {
        Graph graph = Graph.ofEdges(sparsity.free(), sparsity.first(), sparsity.second());
        BandOrdering band = BandOrdering.of(graph);
        double width = band.bandwidth();
        if (width <= 40 || graph.size() * width * width <= 2e7) {
            return new Cholesky(
                    sparsity, BandOrdering.ranks(band.order()), new BandStorage(graph.size(), band.bandwidth()));
        }
        int[] order = NestedDissection.order(graph);
        Supernodes pattern = Supernodes.of(graph, order);
        return Double.isFinite(work) && !Fill.allows(pattern, work)
                ? null
                : new Cholesky(sparsity, BandOrdering.ranks(order), new SupernodalStorage(pattern));
    }

    private Cholesky(Sparsity sparsity, int[] rank, Storage storage) {
        this.storage = storage;
        this.rank = rank;
        edgePositions = new int[sparsity.first().length];
        for (int e = 0; e < edgePositions.length; e++) {
            edgePositions[e] = -1;
            if (sparsity.second()[e] < rank.length) {
                int a = rank[sparsity.first()[e]];
                int b = rank[sparsity.second()[e]];
                edgePositions[e] = storage.position(Math.max(a, b), Math.min(a, b));
            }
        }
        diagonalPositions = new int[rank.length];
        for (int i = 0; i < rank.length; i++) {
            diagonalPositions[i] = storage.position(rank[i], rank[i]);
        }
    }

    /** A factor that lasts until the workspace's next one. */
    Factor factor(SymmetricMatrix matrix, int @Nullable [] held, Workspace workspace) {
        double[] entries = fill(matrix, held, workspace.zeros(FACTOR, storage.length()), workspace);
        return permuting((x, scratch) -> storage.solve(entries, x, scratch));
    }

    /** A factor in memory of its own. */
    Factor keptFactor(SymmetricMatrix matrix, Workspace workspace) {
        if (storage instanceof BandStorage band) {
            Envelope envelope =
                    Envelope.of(band, fill(matrix, null, workspace.zeros(FACTOR, band.length()), workspace));
            return permuting((x, scratch) -> envelope.solve(x, band.margin()));
        }
        double[] entries = fill(matrix, null, new double[storage.length()], workspace);
        return permuting((x, scratch) -> storage.solve(entries, x, scratch));
    }

    /** Factorises into an array of zeros, and returns it. */
    private double[] fill(SymmetricMatrix matrix, int @Nullable [] held, double[] factor, Workspace workspace) {
        int[] first = matrix.sparsity().first();
        int[] second = matrix.sparsity().second();
        double[] coupling = matrix.coupling();
        double[] diagonal =
                matrix.diagonal(workspace.doubles(DIAGONAL, matrix.sparsity().size()));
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

    private Factor permuting(Factor ordered) {
        return (x, workspace) -> solve(ordered, x, workspace);
    }

    private void solve(Factor ordered, double[] x, Workspace workspace) {
        int margin = storage.margin();
        double[] permuted = workspace.zeros(PERMUTED, rank.length + 2 * margin);
        for (int i = 0; i < rank.length; i++) {
            permuted[margin + rank[i]] = x[i];
        }
        ordered.solve(permuted, workspace);
        for (int i = 0; i < rank.length; i++) {
            x[i] = permuted[margin + rank[i]];
        }
    }

    /** The length of a factor, if one array can hold it. */
    static int checked(long length, int unknowns) {
        if (length > Integer.MAX_VALUE - 64) {
            throw new InputException("A local or coarse problem with " + Numbers.count(unknowns, "unknown")
                    + " is too large to factorise. Choose option `subdomains` so that both are smaller.");
        }
        return (int) length;
    }
}
