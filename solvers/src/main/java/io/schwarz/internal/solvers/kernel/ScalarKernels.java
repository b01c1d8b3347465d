package io.schwarz.internal.solvers.kernel;

import io.schwarz.internal.datasets.rows.RowBlock;

/** The kernels in plain Java. */
final class ScalarKernels implements Kernels {
    @Override
    public String name() {
        return "scalar";
    }

    @Override
    public void factorBand(double[] band, int size, int bandwidth) {
        int stride = bandwidth + 1 + BAND_PADDING;
        for (int j = 0; j < size; j++) {
            factorColumn(band, (j + bandwidth) * stride, bandwidth, stride - 1);
        }
    }

    /** Four rows at a time collect the earlier columns, the nearest last. */
    private static void factorColumn(double[] band, int column, int bandwidth, int skew) {
        double diagonal = band[column];
        double inverse = 0;
        for (int row = 0; row <= bandwidth; row += 4) {
            double a = band[column + row];
            double b = band[column + row + 1];
            double c = band[column + row + 2];
            double d = band[column + row + 3];
            for (int source = column - (bandwidth - row) * skew; source < column; source += skew) {
                double factor = band[source];
                a -= band[source + row] * factor;
                b -= band[source + row + 1] * factor;
                c -= band[source + row + 2] * factor;
                d -= band[source + row + 3] * factor;
            }
            if (row == 0) {
                inverse = Kernels.inverseRoot(a, diagonal);
            }
            band[column + row] = a * inverse;
            band[column + row + 1] = b * inverse;
            band[column + row + 2] = c * inverse;
            band[column + row + 3] = d * inverse;
        }
        band[column] = inverse;
    }

    @Override
    public double nativeBreakEven() {
        return 3e5;
    }

    @Override
    public void gram(double[] a, int first, int stride, int rows, int columns, int depth, double[] out) {
        int outStride = Kernels.padded(rows);
        for (int j = 0; j < columns; j += 2) {
            for (int i = j; i < rows; i += 2) {
                double s00 = 0;
                double s10 = 0;
                double s01 = 0;
                double s11 = 0;
                for (int k = 0, at = first; k < depth; k++, at += stride) {
                    s00 += a[at + i] * a[at + j];
                    s10 += a[at + i + 1] * a[at + j];
                    s01 += a[at + i] * a[at + j + 1];
                    s11 += a[at + i + 1] * a[at + j + 1];
                }
                out[j * outStride + i] = s00;
                out[j * outStride + i + 1] = s10;
                out[(j + 1) * outStride + i] = s01;
                out[(j + 1) * outStride + i + 1] = s11;
            }
        }
    }

    @Override
    public void addRowTimes(RowBlock block, int row, double[] b, int width, double[] sums, int at) {
        for (int k = 0; k < width; k++) {
            sums[at + k] = rowTimesColumn(block, row, b, width, k, sums[at + k]);
        }
    }

    static double rowTimesColumn(RowBlock block, int row, double[] b, int width, int column, double first) {
        double sum = first;
        for (int e = block.start()[row]; e < block.start()[row + 1]; e++) {
            sum += block.values()[e] * b[block.columns()[e] * width + column];
        }
        return sum;
    }

    @Override
    public void addScaled(double factor, double[] source, int from, double[] target, int at, int length) {
        for (int k = 0; k < length; k++) {
            target[at + k] += factor * source[from + k];
        }
    }

    @Override
    public void exp(double[] values, int length) {
        for (int i = 0; i < length; i++) {
            values[i] = Exponential.of(values[i]);
        }
    }
}
