package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.direct.Factor;
import io.schwarz.internal.solvers.linear.iterative.ConjugateGradients;
import io.schwarz.internal.solvers.linear.iterative.Ssor;
import io.schwarz.internal.solvers.linear.multigrid.Multigrid;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A symmetric matrix as a graph Laplacian plus a diagonal: (H x)_i = excess_i x_i + sum over edges of coupling_ij (x_i
 * - x_j). The couplings are the edge weights, and the excess is the row sum. In this form the product with a constant
 * is exact, however large the weights are.
 */
public final class SymmetricMatrix {
    private static final Workspace.Slot<double[]> DIAGONAL = Workspace.doubles();

    private Sparsity sparsity;
    private double[] coupling;
    private double[] excess;
    private boolean constant;
    private int levels = 1;
    private SoftReference<Factor> keptFactor = new SoftReference<>(null);

    /** A matrix of zeros. */
    public SymmetricMatrix(Sparsity sparsity) {
        this.sparsity = sparsity;
        this.coupling = new double[sparsity.first().length];
        this.excess = new double[sparsity.size()];
    }

    /** A slot for a matrix that is {@link #reset} before each use. */
    public static Workspace.Slot<SymmetricMatrix> slot() {
        return new Workspace.Slot<>(() -> new SymmetricMatrix(new Sparsity(0, 0, new Numbering())));
    }

    /** Becomes a matrix of zeros with another pattern, in the same memory where that is enough. */
    public SymmetricMatrix reset(Sparsity pattern) {
        sparsity = pattern;
        coupling = zeros(coupling, pattern.first().length);
        excess = zeros(excess, pattern.size());
        return this;
    }

    /** Becomes a copy of another matrix, in the same memory where that is enough. */
    public SymmetricMatrix copy(SymmetricMatrix other) {
        reset(other.sparsity);
        System.arraycopy(other.coupling, 0, coupling, 0, sparsity.first().length);
        System.arraycopy(other.excess, 0, excess, 0, sparsity.size());
        return this;
    }

    private static double[] zeros(double[] array, int length) {
        if (array.length < length) {
            return new double[length];
        }
        Arrays.fill(array, 0, length, 0);
        return array;
    }

    /** Promises that the entries are final. The factor is then kept for as long as there is memory. */
    public SymmetricMatrix freeze() {
        constant = true;
        return this;
    }

    public Sparsity sparsity() {
        return sparsity;
    }

    /** The negated entry of each edge, to be filled in by the owner. */
    public double[] coupling() {
        return coupling;
    }

    /** The sum of each row, to be filled in by the owner. */
    public double[] excess() {
        return excess;
    }

    /** Writes the diagonal into an array, and returns that. */
    public double[] diagonal(double[] diagonal) {
        int[] first = sparsity.first();
        int[] second = sparsity.second();
        System.arraycopy(excess, 0, diagonal, 0, sparsity.size());
        for (int e = 0; e < first.length; e++) {
            diagonal[first[e]] += coupling[e];
            diagonal[second[e]] += coupling[e];
        }
        return diagonal;
    }

    /** Sets y = H x. */
    public void multiply(double[] x, double[] y) {
        int[] first = sparsity.first();
        int[] second = sparsity.second();
        for (int i = 0; i < sparsity.size(); i++) {
            y[i] = excess[i] * x[i];
        }
        for (int e = 0; e < first.length; e++) {
            double flux = coupling[e] * (x[first[e]] - x[second[e]]);
            y[first[e]] += flux;
            y[second[e]] -= flux;
        }
    }

    /** Has systems solved by multigrid on this many levels, of which only the last is factorised. */
    public SymmetricMatrix onLevels(int count) {
        levels = count;
        return this;
    }

    /**
     * The factor of the free rows and columns. Unless the matrix is frozen, it lasts until the workspace's next one.
     */
    public Factor factor(Workspace workspace) {
        if (!constant) {
            return factor(null, workspace);
        }
        Factor factor = keptFactor.get();
        if (factor == null) {
            factor = levels > 1
                    ? factor(null, workspace)
                    : sparsity.cholesky().keptFactor(diagonal(workspace), coupling, workspace);
            keptFactor = new SoftReference<>(factor);
        }
        return factor;
    }

    /** The factor with the identity in the rows and columns where {@code held} is not 0. */
    public Factor factor(int @Nullable [] held, Workspace workspace) {
        if (levels == 1) {
            return sparsity.cholesky().factor(diagonal(workspace), coupling, held, workspace);
        }
        SparseRows matrix = rows(sparsity.free(), held);
        return new ConjugateGradients(matrix, new Multigrid(matrix, 1, levels)).asFactor();
    }

    /**
     * Writes an inexact Newton step for the gradient g into the free entries of d, by {@link Ssor}. Returns false if
     * that fails.
     */
    public boolean descend(double[] g, double[] d, Workspace workspace) {
        return sparsity.ssor().descend(diagonal(workspace), coupling, g, d, workspace);
    }

    /** All rows and columns, with every entry of the pattern, zero or not. */
    public SparseRows rows() {
        return rows(sparsity.size(), null);
    }

    /** The free rows and columns. */
    public SparseRows freeRows() {
        return rows(sparsity.free(), null);
    }

    /** The first rows and columns, with the identity in those that are held. */
    private SparseRows rows(int count, int @Nullable [] held) {
        double[] diagonal = diagonal(new double[sparsity.size()]);
        Triplets entries = new Triplets();
        for (int i = 0; i < count; i++) {
            entries.add(i, i, held == null || held[i] == 0 ? diagonal[i] : 1);
        }
        for (int e = 0; e < sparsity.first().length; e++) {
            int i = sparsity.first()[e];
            int j = sparsity.second()[e];
            if (j < count && (held == null || (held[i] | held[j]) == 0)) {
                entries.add(i, j, -coupling[e]);
                entries.add(j, i, -coupling[e]);
            }
        }
        return entries.toRows(count);
    }

    private double[] diagonal(Workspace workspace) {
        return diagonal(workspace.doubles(DIAGONAL, sparsity.size()));
    }
}
