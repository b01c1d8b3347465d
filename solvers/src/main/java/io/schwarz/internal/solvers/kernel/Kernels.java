package io.schwarz.internal.solvers.kernel;

import io.schwarz.internal.datasets.rows.RowBlock;
import java.util.List;

/** The hot loops. Those of the Cholesky factorisations read and write padding, so that they need no remainder loops. */
public interface Kernels {
    /** The zeros that follow each column of a band. */
    int BAND_PADDING = 7;

    /** The rows to which {@link #gram} rounds up. It rounds its columns up to half as many. */
    int GRAM_TILE = 8;

    /** The fastest kernels that this JVM has. */
    Kernels BEST = Kernels.load();

    String name();

    /**
     * Overwrites a band matrix with its Cholesky factor, with the reciprocal in place of each diagonal entry. Column j
     * holds the rows j to j + bandwidth and then padding; {@code bandwidth} columns of zeros come before the first.
     */
    void factorBand(double[] band, int size, int bandwidth);

    /**
     * out(i, j) = sum over k of a(i, k) a(j, k), at least for j &lt;= i, where a(i, k) is {@code a[first + i + k *
     * stride]}. The columns of {@code out} are {@link #padded} rows apart.
     */
    void gram(double[] a, int first, int stride, int rows, int columns, int depth, double[] out);

    /** Adds x B to {@code width} sums at an offset, for a row x of a sparse block and a matrix B that goes row by row. */
    void addRowTimes(RowBlock block, int row, double[] b, int width, double[] sums, int at);

    /** target[at + k] += factor * source[from + k]. */
    void addScaled(double factor, double[] source, int from, double[] target, int at, int length);

    /** Overwrites the first values, none of which is positive, with their exponentials. See {@link Exponential}. */
    void exp(double[] values, int length);

    /** The multiplications from which a native {@link #gram} is faster than this one. */
    double nativeBreakEven();

    /** {@link #gram} by whichever is fastest at this size. */
    static void fastestGram(double[] a, int first, int stride, int rows, int columns, int depth, double[] out) {
        if ((double) rows * columns * depth < BEST.nativeBreakEven()
                || !NativeBlas.gram(a, first, stride, rows, columns, depth, out)) {
            BEST.gram(a, first, stride, rows, columns, depth, out);
        }
    }

    /** The fastest BLAS that netlib has here. */
    static dev.ludovic.netlib.blas.BLAS blas() {
        return NativeBlas.orJava();
    }

    /** The names of the kernels that this JVM has run. */
    static List<String> inUse() {
        return NativeBlas.wasUsed() ? List.of(BEST.name(), "native-blas") : List.of(BEST.name());
    }

    static int padded(int rows) {
        return (rows + GRAM_TILE - 1) & -GRAM_TILE;
    }

    /**
     * The reciprocal root of a pivot. One that cancellation has wiped out is raised, so that a semidefinite matrix
     * gives a descent direction; an empty row gets 1.
     */
    static double inverseRoot(double pivot, double diagonal) {
        double least = diagonal > 0 ? 1e-14 * diagonal : 1;
        return 1 / Math.sqrt(pivot > least ? pivot : Math.max(least, -pivot));
    }

    private static Kernels load() {
        boolean hasModule =
                ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();
        return hasModule && VectorKernels.hasHardware()
                ? new WarmingKernels(VectorKernels.create())
                : new ScalarKernels();
    }
}
