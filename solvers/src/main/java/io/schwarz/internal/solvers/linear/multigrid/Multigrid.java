package io.schwarz.internal.solvers.linear.multigrid;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.direct.Cholesky;
import io.schwarz.internal.solvers.linear.iterative.Preconditioner;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One V-cycle of smoothed aggregation: a forward Gauss-Seidel sweep, the coarser levels, and a backward sweep.
 * The cycle is a symmetric map. An instance is not
 * thread-safe.
 */
public final class Multigrid implements Preconditioner {
    /** A level with at most this many rows is factorised. */
    private static final int COARSEST = 600;

    private final GaussSeidel smoother;
    private final @Nullable Coarsening coarsening;
    private final Preconditioner coarser;
    private final int levels;
    private final double[] residual;
    private final double[] coarseResidual;
    private final double[] coarseCorrection;

    /** Builds at most {@code mostLevels} levels, for nodes of {@code components} consecutive rows. */
    public Multigrid(SparseRows a, int components, int mostLevels) {
        double[] inverseDiagonal = a.diagonal();
        Arrays.setAll(inverseDiagonal, i -> inverseDiagonal[i] > 0 ? 1 / inverseDiagonal[i] : 0);
        smoother = new GaussSeidel(a, inverseDiagonal);
        coarsening = mostLevels > 1 ? Coarsening.of(a, inverseDiagonal, components) : null;
        int size = coarsening == null ? 0 : coarsening.matrix().rows();
        residual = new double[size == 0 ? 0 : a.rows()];
        coarseResidual = new double[size];
        coarseCorrection = new double[size];
        Multigrid next = coarsening != null && mostLevels > 2 && size > COARSEST
                ? new Multigrid(coarsening.matrix(), components, mostLevels - 1)
                : null;
        coarser = next != null
                ? next
                : Preconditioner.of(Cholesky.of(coarsening == null ? SparseRows.empty(0) : coarsening.matrix()));
        levels = next != null ? next.levels + 1 : coarsening == null ? 1 : 2;
    }

    public int levels() {
        return levels;
    }

    public int coarseSize() {
        return coarseResidual.length;
    }

    @Override
    public void apply(double[] b, double[] x) {
        smoother.forward(b, x);
        if (coarsening != null) {
            SparseRows p = coarsening.prolongation();
            smoother.residual(x, residual);
            coarser.apply(Stripes.times(coarsening.restriction(), residual, coarseResidual), coarseCorrection);
            Stripes.each(x.length, p.values().length, (from, to) -> {
                for (int i = from; i < to; i++) {
                    x[i] += p.times(i, coarseCorrection);
                }
            });
        }
        smoother.backward(b, x);
    }
}
