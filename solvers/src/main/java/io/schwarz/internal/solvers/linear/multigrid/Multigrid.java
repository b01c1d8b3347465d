package io.schwarz.internal.solvers.linear.multigrid;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.direct.Cholesky;
import io.schwarz.internal.solvers.linear.iterative.Preconditioner;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One V-cycle of smoothed aggregation: Gauss-Seidel forwards, the coarser levels, and Gauss-Seidel backwards. Stripes of rows that do not touch are relaxed side by side. It is a symmetric map, and one thread at a time uses it. */
public final class Multigrid implements Preconditioner {
    /** A level of no more rows is factorised. */
    private static final int COARSEST = 600;

    private final SparseRows a;
    private final double[] inverseDiagonal;
    private final int stripes;
    private final int colours;
    private final @Nullable Coarsening down;
    private final Preconditioner coarser;
    private final int levels;
    private final double[] residual;
    private final double[] coarseForce;
    private final double[] coarseAnswer;

    /** On at most so many levels, for nodes of so many consecutive rows. */
    public Multigrid(SparseRows a, int components, int mostLevels) {
        this.a = a;
        inverseDiagonal = a.diagonal();
        Arrays.setAll(inverseDiagonal, i -> inverseDiagonal[i] > 0 ? 1 / inverseDiagonal[i] : 0);
        stripes = Stripes.count(a.values().length);
        colours = colours(a);
        down = mostLevels > 1 ? Coarsening.of(a, inverseDiagonal, components) : null;
        int size = down == null ? 0 : down.matrix().rows();
        residual = new double[size == 0 ? 0 : a.rows()];
        coarseForce = new double[size];
        coarseAnswer = new double[size];
        Multigrid next = down != null && mostLevels > 2 && size > COARSEST
                ? new Multigrid(down.matrix(), components, mostLevels - 1)
                : null;
        coarser = next != null
                ? next
                : Preconditioner.of(Cholesky.of(down == null ? SparseRows.empty(0) : down.matrix()));
        levels = next != null ? next.levels + 1 : down == null ? 1 : 2;
    }

    /** Stripes that are so many apart never touch. */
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
        return coarseForce.length;
    }

    @Override
    public void apply(double[] b, double[] x) {
        Arrays.fill(x, 0);
        sweep(b, x, true);
        if (down != null) {
            SparseRows p = down.prolongation();
            Stripes.each(x.length, a.values().length, (from, to) -> {
                for (int i = from; i < to; i++) {
                    residual[i] = b[i] - a.times(i, x);
                }
            });
            coarser.apply(Stripes.times(down.restriction(), residual, coarseForce), coarseAnswer);
            Stripes.each(x.length, p.values().length, (from, to) -> {
                for (int i = from; i < to; i++) {
                    x[i] += p.times(i, coarseAnswer);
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
