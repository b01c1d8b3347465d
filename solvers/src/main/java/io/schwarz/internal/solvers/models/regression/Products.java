package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.solvers.kernel.Kernels;

/** Products of a run of rows with coefficients, whose last feature is the intercept. With several outputs, dense rows go through BLAS. */
public final class Products {
    /** Below so many entries, a kernel costs more to call than it saves. */
    private static final int SHORT = 8;

    private Products() {}

    /** Writes the margins of the rows from {@code from} to {@code to}, row by row. Those of a row without weight may be anything finite. */
    public static void margins(RowBlock block, int from, int to, double[] b, int outputs, double[] margins) {
        if (outputs == 1) {
            for (int row = from; row < to; row++) {
                margins[row - from] = block.weights()[row] == 0 ? 0 : b[block.width()] + times(block, row, b);
            }
            return;
        }
        for (int row = from; row < to; row++) {
            System.arraycopy(b, block.width() * outputs, margins, (row - from) * outputs, outputs);
            if (!block.isDense() && block.weights()[row] != 0) {
                Kernels.BEST.addRowTimes(block, row, b, outputs, margins, (row - from) * outputs);
            }
        }
        if (block.isDense()) {
            int width = block.width();
            Kernels.blas()
                    .dgemm(
                            "N",
                            "N",
                            outputs,
                            to - from,
                            width,
                            1,
                            b,
                            0,
                            outputs,
                            block.values(),
                            from * width,
                            width,
                            1,
                            margins,
                            0,
                            outputs);
        }
    }

    private static double times(RowBlock block, int row, double[] b) {
        double[] x = block.values();
        int end = block.start()[row + 1];
        int e = block.start()[row];
        double even = 0;
        double odd = 0;
        if (block.isDense()) {
            int j = 0;
            for (; e < end - 1; e += 2, j += 2) {
                even += x[e] * b[j];
                odd += x[e + 1] * b[j + 1];
            }
            return even + odd + (e < end ? x[e] * b[j] : 0);
        }
        for (int[] columns = block.columns(); e < end; e++) {
            even += x[e] * b[columns[e]];
        }
        return even;
    }

    private static void addRow(RowBlock block, int row, double factor, double[] image) {
        double[] x = block.values();
        int[] columns = block.columns();
        int first = block.start()[row];
        image[block.width()] += factor;
        if (block.isDense()) {
            Kernels.BEST.addScaled(factor, x, first, image, 0, block.width());
            return;
        }
        for (int e = first, end = block.start()[row + 1]; e < end; e++) {
            image[columns[e]] += factor * x[e];
        }
    }

    /** Adds X'R for those rows to an image. */
    static void addImage(RowBlock block, int from, int to, double[] residuals, int outputs, double[] image) {
        if (outputs == 1) {
            for (int row = from; row < to; row++) {
                if (residuals[row - from] != 0) {
                    addRow(block, row, residuals[row - from], image);
                }
            }
            return;
        }
        for (int row = from; row < to; row++) {
            int at = (row - from) * outputs;
            addScaled(1, residuals, at, image, block.width() * outputs, outputs);
            for (int e = block.start()[row];
                    e < block.start()[row + 1] && !block.isDense() && block.weights()[row] != 0;
                    e++) {
                addScaled(block.values()[e], residuals, at, image, block.columns()[e] * outputs, outputs);
            }
        }
        if (block.isDense()) {
            int width = block.width();
            Kernels.blas()
                    .dgemm(
                            "N",
                            "T",
                            outputs,
                            width,
                            to - from,
                            1,
                            residuals,
                            0,
                            outputs,
                            block.values(),
                            from * width,
                            width,
                            1,
                            image,
                            0,
                            outputs);
        }
    }

    static void addScaled(double factor, double[] source, int from, double[] target, int at, int length) {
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

    /** The coefficients of a partition's features, and the intercept. They may be b itself. */
    static double[] gather(double[] b, int[] features, int outputs) {
        boolean all = b.length == (features.length + 1) * outputs;
        return all ? b : gather(b, features, outputs, new double[(features.length + 1) * outputs]);
    }

    static double[] gather(double[] b, int[] features, int outputs, double[] local) {
        for (int j = 0; j < features.length; j++) {
            System.arraycopy(b, features[j] * outputs, local, j * outputs, outputs);
        }
        System.arraycopy(b, b.length - outputs, local, local.length - outputs, outputs);
        return local;
    }
}
