package io.schwarz.internal.solvers.linear.multigrid;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.direct.Cholesky;
import io.schwarz.internal.solvers.linear.iterative.Preconditioner;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One V-cycle of smoothed aggregation: a forward Gauss-Seidel sweep, the coarser levels, and a backward sweep.
 * {@link Stripes} of rows that do not touch are relaxed in parallel. The cycle is a symmetric map. An instance is not
 * thread-safe.
 */
public final class Multigrid implements Preconditioner {
    /** A level with at most this many rows is factorised. */
    private static final int COARSEST = 600;

    private final SparseRows a;
    private final double[] inverseDiagonal;
    private final int stripes;
    private final int colours;
    private final @Nullable Coarsening coarsening;
    private final Preconditioner coarser;
    private final int levels;
    private final double[] residual;
    private final double[] coarseResidual;
    private final double[] coarseCorrection;

    /** Builds at most {@code mostLevels} levels, for nodes of {@code components} consecutive rows. */
    public Multigrid(SparseRows a, int components, int mostLevels) {
        this.a = a;
        inverseDiagonal = a.diagonal();
        Arrays.setAll(inverseDiagonal, i -> inverseDiagonal[i] > 0 ? 1 / inverseDiagonal[i] : 0);
        stripes = Stripes.count(a.values().length);
        colours = colours(a);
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

    /** The number of colours that the stripes need. Stripes that are this far apart never touch. */
    static int colours(SparseRows a) {
        int count = Stripes.count(a.values().length);
        return 1
                + IntStream.range(0, count)
                        .parallel()
                        .map(k -> reach(a, k, count))
                        .max()
                        .orElseThrow();
    }

    /** The distance from stripe k to the farthest stripe in which it has an entry. */
    private static int reach(SparseRows a, int k, int count) {
        int least = Stripes.first(k, count, a.rows());
        int most = least;
        for (int e = a.start()[least], end = a.start()[Stripes.first(k + 1, count, a.rows())]; e < end; e++) {
            least = Math.min(least, a.columns()[e]);
            most = Math.max(most, a.columns()[e]);
        }
        int reach = 0;
        while (Stripes.first(k - reach, count, a.rows()) > least
                || (k + reach + 1 < count && Stripes.first(k + reach + 1, count, a.rows()) <= most)) {
            reach++;
        }
        return reach;
    }

    public int levels() {
        return levels;
    }

    public int coarseSize() {
        return coarseResidual.length;
    }

    @Override
    public void apply(double[] b, double[] x) {
        Arrays.fill(x, 0);
        sweep(b, x, true);
        if (coarsening != null) {
            SparseRows p = coarsening.prolongation();
            Stripes.each(x.length, a.values().length, (from, to) -> {
                for (int i = from; i < to; i++) {
                    residual[i] = b[i] - a.times(i, x);
                }
            });
            coarser.apply(Stripes.times(coarsening.restriction(), residual, coarseResidual), coarseCorrection);
            Stripes.each(x.length, p.values().length, (from, to) -> {
                for (int i = from; i < to; i++) {
                    x[i] += p.times(i, coarseCorrection);
                }
            });
        }
        sweep(b, x, false);
    }

    private void sweep(double[] b, double[] x, boolean forwards) {
        for (int turn = 0; turn < colours; turn++) {
            int colour = forwards ? turn : colours - 1 - turn;
            IntStream.range(0, (stripes - colour + colours - 1) / colours)
                    .parallel()
                    .forEach(k -> {
                        int from = Stripes.first(colour + k * colours, stripes, x.length);
                        int to = Stripes.first(colour + k * colours + 1, stripes, x.length);
                        relax(b, x, forwards ? from : to - 1, to - from, forwards ? 1 : -1);
                    });
        }
    }

    private void relax(double[] b, double[] x, int first, int count, int direction) {
        for (int k = 0, i = first; k < count; k++, i += direction) {
            x[i] += (b[i] - a.times(i, x)) * inverseDiagonal[i];
        }
    }
}
