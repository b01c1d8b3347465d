package io.schwarz.internal.solvers.linear.dense;

import io.schwarz.internal.solvers.kernel.Kernels;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The Cholesky factor L of a full positive semidefinite matrix, without the rows that depend on earlier ones. It does not pivot,
 * so of two rows that depend on each other it is the later that is dropped. A dropped row's column of L is 0.
 */
public final class DroppingCholesky {
    /** The columns that are eliminated together, so that most of the work is a product of matrices. */
    private static final int PANEL = 64;

    /** The rows that one thread updates at a time. */
    private static final int BAND = 360;

    /** A row is a source of another if it accounts for at least this share of its length. */
    private static final double LEAST_SHARE = 1e-5;

    private final int size;

    /** Column by column. Only the lower triangle has a meaning. */
    private final double[] factor;

    private final double[] diagonal;
    private final BitSet dropped = new BitSet();

    /** A row is dropped if its pivot is at most this share of its diagonal entry. */
    public DroppingCholesky(int size, DenseMatrix.Entries entries, double tolerance) {
        this(size, entries, row -> tolerance * entries.at(row, row));
    }

    /** A row is dropped if its pivot is at most its floor. */
    public DroppingCholesky(int size, DenseMatrix.Entries entries, IntToDoubleFunction floors) {
        this.size = size;
        factor = square();
        diagonal = new double[size];
        for (int column = 0; column < size; column++) {
            for (int row = column; row < size; row++) {
                factor[column * size + row] = entries.at(row, column);
            }
            diagonal[column] = factor[column * size + column];
        }
        for (int first = 0; first < size; first += PANEL) {
            int end = Math.min(size, first + PANEL);
            subtractEarlier(first, end);
            for (int column = first; column < end; column++) {
                eliminate(column, end, floors.applyAsDouble(column));
            }
        }
    }

    /** Subtracts the product of the earlier columns from a panel. Its bands of rows are fixed, so the result does not depend on the cores. */
    private void subtractEarlier(int first, int end) {
        int bands = first == 0 ? 0 : (size - first + BAND - 1) / BAND;
        IntStream.range(0, bands).parallel().forEach(band -> {
            int top = first + band * BAND;
            Kernels.blas()
                    .dgemm(
                            "N",
                            "T",
                            Math.min(BAND, size - top),
                            end - first,
                            first,
                            -1,
                            factor,
                            top,
                            size,
                            factor,
                            first,
                            size,
                            1,
                            factor,
                            first * size + top,
                            size);
        });
    }

    /** The square of the factor's diagonal entry. */
    public double pivot(int row) {
        return factor[row * size + row] * factor[row * size + row];
    }

    /** The solution for a right side. It is 0 in the dropped rows. */
    public double[] solve(double[] rhs) {
        double[] x = rhs.clone();
        for (int j = 0; j < size; j++) {
            x[j] = dropped.get(j) ? 0 : x[j] / factor[j * size + j];
            Kernels.BEST.addScaled(-x[j], factor, j * size + j + 1, x, j + 1, size - j - 1);
        }
        for (int j = size - 1; j >= 0; j--) {
            x[j] = dropped.get(j)
                    ? 0
                    : (x[j] - Dense.dot(factor, j * size + j + 1, x, j + 1, size - j - 1)) / factor[j * size + j];
        }
        return x;
    }

    /** BLAS checks that the last column of a submatrix is whole, so there is room for one more. */
    private double[] square() {
        return new double[Math.multiplyExact(size + 1, size)];
    }

    private void eliminate(int column, int panelEnd, double floor) {
        int top = column * size;
        dropped.set(column, !(factor[top + column] > floor));
        double scale = dropped.get(column) ? 0 : 1 / Math.sqrt(factor[top + column]);
        Arrays.fill(factor, top, top + column, 0);
        for (int row = column; row < size; row++) {
            factor[top + row] *= scale;
        }
        for (int later = column + 1; later < panelEnd; later++) {
            Kernels.BEST.addScaled(
                    -factor[top + later], factor, top + later, factor, later * size + later, size - later);
        }
    }

    public BitSet dropped() {
        return dropped;
    }

    /** The inverse of the matrix, column by column, with zeros for the dropped rows. It is inverse(L)' inverse(L). */
    public double[] inverse() {
        double[] lower = square();
        IntStream.range(0, (size + PANEL - 1) / PANEL).parallel().forEach(panel -> invert(panel * PANEL, lower));
        double[] inverse = square();
        IntStream.range(0, (size + PANEL - 1) / PANEL).parallel().forEach(panel -> {
            int first = panel * PANEL;
            int at = first * size + first;
            Kernels.blas()
                    .dgemm(
                            "T",
                            "N",
                            size - first,
                            Math.min(PANEL, size - first),
                            size - first,
                            1,
                            lower,
                            at,
                            size,
                            lower,
                            at,
                            size,
                            0,
                            inverse,
                            at,
                            size);
        });
        for (int column = 0; column < size; column++) {
            for (int row = 0; row < column; row++) {
                inverse[column * size + row] = inverse[row * size + column];
            }
        }
        return inverse;
    }

    /** Writes a panel of the columns of inverse(L), by forward substitution a block of rows at a time. */
    private void invert(int first, double[] x) {
        int width = Math.min(PANEL, size - first);
        IntStream.range(first, first + width).forEach(column -> x[column * size + column] = 1);
        for (int top = first; top < size; top += PANEL) {
            int end = Math.min(size, top + PANEL);
            for (int at = first * size; at < (first + width) * size; at += size) {
                for (int row = top; row < end; row++) {
                    x[at + row] = dropped.get(row) ? 0 : x[at + row] / factor[row * size + row];
                    for (int below = row + 1; below < end; below++) {
                        x[at + below] -= x[at + row] * factor[row * size + below];
                    }
                }
            }
            if (end < size) {
                Kernels.blas()
                        .dgemm(
                                "N",
                                "N",
                                size - end,
                                width,
                                end - top,
                                -1,
                                factor,
                                top * size + end,
                                size,
                                x,
                                first * size + top,
                                size,
                                1,
                                x,
                                first * size + end,
                                size);
            }
        }
    }

    /** The earlier rows of which a dropped one is a combination. Its weights c solve L' c = its own row of L. */
    public int[] sources(int row) {
        double[] weights = new double[row];
        for (int j = row - 1; j >= 0; j--) {
            double sum = factor[j * size + row];
            for (int i = j + 1; i < row; i++) {
                sum -= factor[j * size + i] * weights[i];
            }
            weights[j] = dropped.get(j) ? 0 : sum / factor[j * size + j];
        }
        return IntStream.range(0, row)
                .filter(j -> Math.abs(weights[j]) * Math.sqrt(diagonal[j]) > LEAST_SHARE * Math.sqrt(diagonal[row]))
                .toArray();
    }
}
