package io.schwarz.internal.solvers.kernel;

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
            int column = (j + bandwidth) * stride;
            double diagonal = band[column];
            for (int back = 1; back <= bandwidth; back++) {
                int source = column - back * (stride - 1);
                double factor = band[source];
                for (int i = 0; i <= bandwidth - back; i++) {
                    band[column + i] -= factor * band[source + i];
                }
            }
            double inverse = Kernels.inverseRoot(band[column], diagonal);
            band[column] = inverse;
            for (int i = 1; i <= bandwidth; i++) {
                band[column + i] *= inverse;
            }
        }
    }

    @Override
    public void solveBand(double[] band, int size, int bandwidth, double[] x) {
        int stride = bandwidth + 1 + BAND_PADDING;
        for (int j = bandwidth; j < size + bandwidth; j++) {
            int column = j * stride;
            double value = x[j] * band[column];
            x[j] = value;
            for (int i = 1; i <= bandwidth; i++) {
                x[j + i] -= value * band[column + i];
            }
        }
        for (int j = size + bandwidth - 1; j >= bandwidth; j--) {
            int column = j * stride;
            double sum = x[j];
            for (int i = bandwidth; i >= 1; i--) {
                sum -= band[column + i] * x[j + i];
            }
            x[j] = sum * band[column];
        }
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
}
