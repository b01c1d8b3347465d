package io.schwarz.internal.solvers.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The kernels on four lanes. The width is fixed, so that machines with wider vectors give the same bits. */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Double> FOUR = DoubleVector.SPECIES_256;

    private final Kernels scalar = new ScalarKernels();

    /** On narrower hardware the JVM would emulate the lanes, far slower than plain loops. */
    static boolean hasHardware() {
        return DoubleVector.SPECIES_PREFERRED.length() >= FOUR.length();
    }

    // Typed as the interface, so that verifying the caller does not load this class where the module is missing.
    static Kernels create() {
        return new VectorKernels();
    }

    @Override
    public String name() {
        return "vector";
    }

    @Override
    public void factorBand(double[] band, int size, int bandwidth) {
        int stride = bandwidth + 1 + BAND_PADDING;
        for (int j = 0; j < size; j++) {
            factorColumn(band, (j + bandwidth) * stride, bandwidth, stride - 1);
        }
    }

    /** Four rows at a time collect the earlier columns in a register, the nearest column last. */
    private static void factorColumn(double[] band, int column, int bandwidth, int skew) {
        double diagonal = band[column];
        double pivot = diagonal;
        for (int source = column - bandwidth * skew; source < column; source += skew) {
            pivot -= band[source] * band[source];
        }
        double inverse = Kernels.inverseRoot(pivot, diagonal);
        for (int row = 1; row <= bandwidth; row += 4) {
            DoubleVector sum = DoubleVector.zero(FOUR);
            for (int source = column - (bandwidth - row) * skew; source < column; source += skew) {
                sum = load(band, source + row).fma(DoubleVector.broadcast(FOUR, band[source]), sum);
            }
            load(band, column + row).sub(sum).mul(inverse).intoArray(band, column + row);
        }
        band[column] = inverse;
    }

    @Override
    public void solveBand(double[] band, int size, int bandwidth, double[] x) {
        scalar.solveBand(band, size, bandwidth, x);
    }

    @Override
    public void gram(double[] a, int first, int stride, int rows, int columns, int depth, double[] out) {
        int outStride = Kernels.padded(rows);
        for (int i = 0; i < rows; i += GRAM_TILE) {
            for (int j = 0; j < Math.min(columns, i + GRAM_TILE); j += 4) {
                tile(a, first + i, first + j, stride, depth, out, j * outStride + i, outStride);
            }
        }
    }

    private static void tile(
            double[] a, int row, int column, int stride, int depth, double[] out, int at, int outStride) {
        DoubleVector top0 = DoubleVector.zero(FOUR);
        DoubleVector top1 = top0;
        DoubleVector top2 = top0;
        DoubleVector top3 = top0;
        DoubleVector bottom0 = top0;
        DoubleVector bottom1 = top0;
        DoubleVector bottom2 = top0;
        DoubleVector bottom3 = top0;
        for (int k = 0; k < depth; k++) {
            DoubleVector top = load(a, row + k * stride);
            DoubleVector bottom = load(a, row + k * stride + 4);
            DoubleVector factor = DoubleVector.broadcast(FOUR, a[column + k * stride]);
            top0 = top.fma(factor, top0);
            bottom0 = bottom.fma(factor, bottom0);
            factor = DoubleVector.broadcast(FOUR, a[column + k * stride + 1]);
            top1 = top.fma(factor, top1);
            bottom1 = bottom.fma(factor, bottom1);
            factor = DoubleVector.broadcast(FOUR, a[column + k * stride + 2]);
            top2 = top.fma(factor, top2);
            bottom2 = bottom.fma(factor, bottom2);
            factor = DoubleVector.broadcast(FOUR, a[column + k * stride + 3]);
            top3 = top.fma(factor, top3);
            bottom3 = bottom.fma(factor, bottom3);
        }
        top0.intoArray(out, at);
        bottom0.intoArray(out, at + 4);
        top1.intoArray(out, at + outStride);
        bottom1.intoArray(out, at + outStride + 4);
        top2.intoArray(out, at + 2 * outStride);
        bottom2.intoArray(out, at + 2 * outStride + 4);
        top3.intoArray(out, at + 3 * outStride);
        bottom3.intoArray(out, at + 3 * outStride + 4);
    }

    private static DoubleVector load(double[] array, int index) {
        return DoubleVector.fromArray(FOUR, array, index);
    }
}
