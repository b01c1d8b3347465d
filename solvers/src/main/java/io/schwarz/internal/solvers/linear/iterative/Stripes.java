package io.schwarz.internal.solvers.linear.iterative;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import java.util.stream.IntStream;

/**
 * Parallel loops in this process. The rows are cut into stripes, which are ranges of consecutive rows. The stripes
 * depend only on the amount of work, so no result depends on the number of threads.
 */
public final class Stripes {
    private static final int MOST = 16;

    /** The least number of entries that is worth a stripe of its own. */
    private static final int ENTRIES = 40_000;

    /** Work on a range. */
    public interface Work {
        void on(int from, int to);
    }

    /** One range's share of a sum. */
    public interface PartialSum {
        double of(int from, int to);
    }

    private Stripes() {}

    public static int count(long entries) {
        return (int) Math.max(1, Math.min(MOST, entries / ENTRIES));
    }

    public static int first(int stripe, int count, int rows) {
        return (int) ((long) rows * stripe / count);
    }

    public static void each(int rows, long entries, Work work) {
        sum(rows, entries, (from, to) -> {
            work.on(from, to);
            return 0;
        });
    }

    public static double sum(int rows, long entries, PartialSum partial) {
        int count = count(entries);
        double[] partials = new double[count];
        if (count == 1) {
            return partial.of(0, rows);
        }
        IntStream.range(0, count)
                .parallel()
                .forEach(k -> partials[k] = partial.of(first(k, count, rows), first(k + 1, count, rows)));
        double sum = 0;
        for (double part : partials) {
            sum += part;
        }
        return sum;
    }

    public static double dot(double[] x, double[] y) {
        return sum(x.length, x.length, (from, to) -> {
            double sum = 0;
            for (int i = from; i < to; i++) {
                sum += x[i] * y[i];
            }
            return sum;
        });
    }

    /** Sets y = A x, and returns y. */
    public static double[] times(SparseRows a, double[] x, double[] y) {
        each(a.rows(), a.values().length, (from, to) -> {
            for (int i = from; i < to; i++) {
                y[i] = a.times(i, x);
            }
        });
        return y;
    }

    /** Returns b - A x, as accurately as if it were computed in twice the precision. */
    public static double[] residual(SparseRows a, double[] x, double[] b) {
        double[] residual = new double[b.length];
        each(b.length, a.values().length, (from, to) -> {
            for (int i = from; i < to; i++) {
                residual[i] = residual(a, i, x, b[i]);
            }
        });
        return residual;
    }

    private static double residual(SparseRows a, int row, double[] x, double b) {
        CompensatedSum sum = new CompensatedSum();
        sum.add(b);
        for (int e = a.start()[row]; e < a.start()[row + 1]; e++) {
            sum.addProduct(-a.values()[e], x[a.columns()[e]]);
        }
        return sum.value();
    }

    /** Returns x + factor y. */
    static double[] plus(double[] x, double factor, double[] y) {
        double[] sum = new double[x.length];
        each(x.length, x.length, (from, to) -> {
            for (int i = from; i < to; i++) {
                sum[i] = x[i] + factor * y[i];
            }
        });
        return sum;
    }
}
