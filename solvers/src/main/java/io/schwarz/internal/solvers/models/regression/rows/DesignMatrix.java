package io.schwarz.internal.solvers.models.regression.rows;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.models.regression.family.Batch;

/**
 * The design matrix X of one batch: the next rows of a block that have weight, and a last column of ones for the
 * intercept. With several outputs, dense rows go through BLAS.
 */
public final class DesignMatrix {
    /** Below so many entries, a kernel costs more to call than it saves. */
    private static final int SHORT = 8;

    public final RowBlock block;

    /** The batch's rows, by their numbers in the block. */
    public final int[] rows = new int[Batch.ROWS];

    public int size;
    private final int outputs;
    final int categories;
    private int next;
    private double[] packed = {};

    public DesignMatrix(RowBlock block, int outputs) {
        this.block = block;
        this.outputs = outputs;
        this.categories = block.categories();
    }

    /** Moves to the next batch, and says whether there was one. */
    public boolean advance() {
        int count = 0;
        int row = next;
        for (double[] weights = block.weights(); row < weights.length && count < rows.length; row++) {
            rows[count] = row;
            count += weights[row] > 0 ? 1 : 0;
        }
        next = row;
        size = count;
        return count > 0;
    }

    /** Writes X b, row by row. */
    public void times(double[] b, double[] product) {
        if (outputs == 1 && !block.isDense()) {
            sparseTimes(b, product);
            return;
        }
        for (int i = 0; i < size && outputs == 1; i++) {
            product[i] = b[block.width()] + denseRowTimes(rows[i], b);
        }
        for (int i = 0; i < size && outputs > 1; i++) {
            System.arraycopy(b, block.width() * outputs, product, i * outputs, outputs);
            if (!block.isDense()) {
                Kernels.BEST.addRowTimes(block, rows[i], b, outputs, product, i * outputs);
            }
            for (int e = rows[i] * categories; e < (rows[i] + 1) * categories; e++) {
                if (block.codes()[e] != RowBlock.NO_LEVEL) {
                    addScaled(1, b, block.codes()[e] * outputs, product, i * outputs, outputs);
                }
            }
        }
        if (outputs > 1 && block.isDense()) {
            multiplyDense("N", size, block.width(), b, product);
        }
    }

    private double denseRowTimes(int row, double[] b) {
        double[] x = block.values();
        int end = block.start()[row + 1];
        int e = block.start()[row];
        double even = 0;
        double odd = 0;
        int j = 0;
        for (; e < end - 1; e += 2, j += 2) {
            even += x[e] * b[j];
            odd += x[e + 1] * b[j + 1];
        }
        return even + odd + (e < end ? x[e] * b[j] : 0);
    }

    /** The codes go a category at a time, since a loop over one row's few would cost more than its work. */
    private void sparseTimes(double[] b, double[] product) {
        int[] start = block.start();
        int[] columns = block.columns();
        double[] x = block.values();
        int[] codes = block.codes();
        double intercept = b[block.width()];
        for (int i = 0; i < size; i++) {
            double sum = 0;
            for (int e = start[rows[i]], end = start[rows[i] + 1]; e < end; e++) {
                sum += x[e] * b[columns[e]];
            }
            product[i] = intercept + sum;
        }
        for (int c = 0; c < categories; c++) {
            for (int i = 0; i < size; i++) {
                int code = codes[rows[i] * categories + c];
                product[i] += code == RowBlock.NO_LEVEL ? 0 : b[code];
            }
        }
    }

    private void addSparseTransposeTimes(double[] r, double[] sum) {
        int[] start = block.start();
        int[] columns = block.columns();
        double[] x = block.values();
        int[] codes = block.codes();
        double total = 0;
        for (int i = 0; i < size; i++) {
            double factor = r[i];
            total += factor;
            for (int e = start[rows[i]], end = start[rows[i] + 1]; e < end; e++) {
                sum[columns[e]] += factor * x[e];
            }
        }
        sum[block.width()] += total;
        for (int c = 0; c < categories; c++) {
            for (int i = 0; i < size; i++) {
                int code = codes[rows[i] * categories + c];
                if (code != RowBlock.NO_LEVEL) {
                    sum[code] += r[i];
                }
            }
        }
    }

    /** Adds X'r to a sum. */
    public void addTransposeTimes(double[] r, double[] sum) {
        if (outputs == 1 && !block.isDense()) {
            addSparseTransposeTimes(r, sum);
            return;
        }
        for (int i = 0; i < size; i++) {
            addScaled(1, r, i * outputs, sum, block.width() * outputs, outputs);
            if (!block.isDense()) {
                addSparseRow(rows[i], r, i * outputs, sum);
            } else if (outputs == 1) {
                addScaled(r[i], block.values(), block.start()[rows[i]], sum, 0, block.width());
            }
        }
        if (outputs > 1 && block.isDense()) {
            multiplyDense("T", block.width(), size, r, sum);
        }
    }

    private void addSparseRow(int row, double[] r, int at, double[] sum) {
        double[] x = block.values();
        int[] columns = block.columns();
        int end = block.start()[row + 1];
        for (int e = block.start()[row]; e < end; e++) {
            addScaled(x[e], r, at, sum, columns[e] * outputs, outputs);
        }
        int[] codes = block.codes();
        for (int c = row * categories; c < (row + 1) * categories; c++) {
            if (codes[c] != RowBlock.NO_LEVEL) {
                addScaled(1, r, at, sum, codes[c] * outputs, outputs);
            }
        }
    }

    /** BLAS needs consecutive rows, so they are packed where some between them have no weight. */
    private void multiplyDense(String transpose, int columns, int depth, double[] factor, double[] sum) {
        int width = block.width();
        boolean consecutive = rows[size - 1] - rows[0] == size - 1;
        packed = consecutive || packed.length > 0 ? packed : new double[rows.length * width];
        for (int i = 0; i < size && !consecutive; i++) {
            System.arraycopy(block.values(), rows[i] * width, packed, i * width, width);
        }
        double[] x = consecutive ? block.values() : packed;
        int first = consecutive ? rows[0] * width : 0;
        Kernels.blas()
                .dgemm(
                        "N", transpose, outputs, columns, depth, 1, factor, 0, outputs, x, first, width, 1, sum, 0,
                        outputs);
    }

    /** target[at + k] += factor * source[from + k], for any length. */
    public static void addScaled(double factor, double[] source, int from, double[] target, int at, int length) {
        if (length == 1) {
            target[at] += factor * source[from];
        } else if (length < SHORT) {
            for (int k = 0; k < length; k++) {
                target[at + k] += factor * source[from + k];
            }
        } else {
            Kernels.BEST.addScaled(factor, source, from, target, at, length);
        }
    }

    /** The coefficients of a partition's features, and the intercept. If it has all features, they are b itself. */
    public static double[] gather(double[] b, int[] features, int outputs) {
        if (b.length == (features.length + 1) * outputs) {
            return b;
        }
        double[] local = new double[(features.length + 1) * outputs];
        for (int j = 0; j < features.length; j++) {
            System.arraycopy(b, features[j] * outputs, local, j * outputs, outputs);
        }
        System.arraycopy(b, b.length - outputs, local, local.length - outputs, outputs);
        return local;
    }
}
