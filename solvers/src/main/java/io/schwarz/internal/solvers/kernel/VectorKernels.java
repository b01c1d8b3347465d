package io.schwarz.internal.solvers.kernel;

import io.schwarz.internal.datasets.rows.RowBlock;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The kernels on four lanes. Each lane does the scalar kernel's operations in their order, and gives its bits. */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Double> FOUR = DoubleVector.SPECIES_256;
    private static final Class<? extends DoubleVector> FOUR_LANES =
            FOUR.vectorType().asSubclass(DoubleVector.class);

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

    /** Eight rows at a time collect the earlier columns in registers, the nearest column last. */
    private static void factorColumn(double[] band, int column, int bandwidth, int skew) {
        double diagonal = band[column];
        double inverse = 0;
        for (int row = 0; row <= bandwidth; row += 8) {
            DoubleVector top = load(band, column + row);
            DoubleVector bottom = load(band, column + row + 4);
            for (int source = column - (bandwidth - row) * skew; source < column; source += skew) {
                DoubleVector factor = DoubleVector.broadcast(FOUR, band[source]);
                top = exact(top).sub(load(band, source + row).mul(factor));
                bottom = exact(bottom).sub(load(band, source + row + 4).mul(factor));
            }
            if (row == 0) {
                inverse = Kernels.inverseRoot(exact(top).lane(0), diagonal);
            }
            DoubleVector scale = DoubleVector.broadcast(FOUR, inverse);
            exact(top).mul(scale).intoArray(band, column + row);
            exact(bottom).mul(scale).intoArray(band, column + row + 4);
        }
        band[column] = inverse;
    }

    @Override
    public double nativeBreakEven() {
        return 4e6;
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
            top0 = exact(top0).add(top.mul(factor));
            bottom0 = exact(bottom0).add(bottom.mul(factor));
            factor = DoubleVector.broadcast(FOUR, a[column + k * stride + 1]);
            top1 = exact(top1).add(top.mul(factor));
            bottom1 = exact(bottom1).add(bottom.mul(factor));
            factor = DoubleVector.broadcast(FOUR, a[column + k * stride + 2]);
            top2 = exact(top2).add(top.mul(factor));
            bottom2 = exact(bottom2).add(bottom.mul(factor));
            factor = DoubleVector.broadcast(FOUR, a[column + k * stride + 3]);
            top3 = exact(top3).add(top.mul(factor));
            bottom3 = exact(bottom3).add(bottom.mul(factor));
        }
        exact(top0).intoArray(out, at);
        exact(bottom0).intoArray(out, at + 4);
        exact(top1).intoArray(out, at + outStride);
        exact(bottom1).intoArray(out, at + outStride + 4);
        exact(top2).intoArray(out, at + 2 * outStride);
        exact(bottom2).intoArray(out, at + 2 * outStride + 4);
        exact(top3).intoArray(out, at + 3 * outStride);
        exact(bottom3).intoArray(out, at + 3 * outStride + 4);
    }

    @Override
    public void addRowTimes(RowBlock block, int row, double[] b, int width, double[] sums, int at) {
        int k = 0;
        for (; k + 8 <= width; k += 8) {
            addEightSums(block, row, b, width, k, sums, at + k);
        }
        for (; k < width; k++) {
            sums[at + k] = ScalarKernels.rowTimesColumn(block, row, b, width, k, sums[at + k]);
        }
    }

    /** The loop runs over the row, so that its loads miss the cache side by side. */
    private static void addEightSums(
            RowBlock block, int row, double[] b, int width, int column, double[] sums, int at) {
        DoubleVector low = load(sums, at);
        DoubleVector high = load(sums, at + 4);
        for (int e = block.start()[row]; e < block.start()[row + 1]; e++) {
            DoubleVector x = DoubleVector.broadcast(FOUR, block.values()[e]);
            int from = block.columns()[e] * width + column;
            low = exact(low).add(load(b, from).mul(x));
            high = exact(high).add(load(b, from + 4).mul(x));
        }
        exact(low).intoArray(sums, at);
        exact(high).intoArray(sums, at + 4);
    }

    @Override
    public void addScaled(double factor, double[] source, int from, double[] target, int at, int length) {
        DoubleVector scale = DoubleVector.broadcast(FOUR, factor);
        int k = 0;
        for (; k + 4 <= length; k += 4) {
            load(target, at + k).add(load(source, from + k).mul(scale)).intoArray(target, at + k);
        }
        for (; k < length; k++) {
            target[at + k] += factor * source[from + k];
        }
    }

    @Override
    public void exp(double[] values, int length) {
        int i = 0;
        for (; i + 4 <= length; i += 4) {
            expOfFour(values, i);
        }
        for (; i < length; i++) {
            values[i] = Exponential.of(values[i]);
        }
    }

    private static void expOfFour(double[] values, int at) {
        DoubleVector x = load(values, at).max(Exponential.LEAST);
        DoubleVector rounded = x.mul(Exponential.LOG2_E).add(Exponential.ROUNDER);
        DoubleVector k = rounded.sub(Exponential.ROUNDER);
        DoubleVector r = x.sub(k.mul(Exponential.LN2_HIGH)).sub(k.mul(Exponential.LN2_LOW));
        DoubleVector sum = DoubleVector.broadcast(FOUR, Exponential.TAYLOR[0]);
        for (int n = 1; n < Exponential.TAYLOR.length; n++) {
            sum = sum.mul(r).add(Exponential.TAYLOR[n]);
        }
        sum.mul(rounded.reinterpretAsLongs().lanewise(VectorOperators.LSHL, 52).reinterpretAsDoubles())
                .intoArray(values, at);
    }

    /**
     * Tells the compiler the class of a vector that a loop carries. Otherwise it guesses from all the vectors that the JVM has seen. Once
     * MLlib's BLAS has run, with another species, it cannot, and allocates every sum: that is up to twenty times slower.
     */
    private static DoubleVector exact(DoubleVector carried) {
        return FOUR_LANES.cast(carried);
    }

    private static DoubleVector load(double[] array, int index) {
        return DoubleVector.fromArray(FOUR, array, index);
    }
}
