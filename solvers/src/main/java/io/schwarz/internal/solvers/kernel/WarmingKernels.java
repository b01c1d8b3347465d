package io.schwarz.internal.solvers.kernel;

import io.schwarz.internal.datasets.rows.RowBlock;

/**
 * The SIMD kernels, with their first work done in scalar loops. Until the JVM has compiled them, SIMD loops
 * are fifty times slower than plain ones, which a small problem would never earn back. Both give the same bits.
 */
final class WarmingKernels implements Kernels {
    /** About a tenth of a second of scalar work, in multiplications. */
    private static final long PATIENCE = 100_000_000;

    /** A multiplication of the sparse loops takes as long as so many dense ones. */
    private static final long SPARSE_COST = 8;

    private final Kernels scalar = new ScalarKernels();
    private final Kernels vector;
    private long work; // unguarded: a lost update only delays the switch

    WarmingKernels(Kernels vector) {
        this.vector = vector;
    }

    private Kernels after(long multiplications) {
        if (work > PATIENCE) {
            return vector;
        }
        work += multiplications;
        return scalar;
    }

    @Override
    public String name() {
        return vector.name();
    }

    @Override
    public void factorBand(double[] band, int size, int bandwidth) {
        after((long) size * bandwidth * bandwidth / 2).factorBand(band, size, bandwidth);
    }

    @Override
    public void gram(double[] a, int first, int stride, int rows, int columns, int depth, double[] out) {
        after((long) rows * columns * depth).gram(a, first, stride, rows, columns, depth, out);
    }

    @Override
    public double nativeBreakEven() {
        return vector.nativeBreakEven();
    }

    @Override
    public void addRowTimes(RowBlock block, int row, double[] b, int width, double[] sums, int at) {
        after(SPARSE_COST * width * (block.start()[row + 1] - block.start()[row]))
                .addRowTimes(block, row, b, width, sums, at);
    }

    @Override
    public void addScaled(double factor, double[] source, int from, double[] target, int at, int length) {
        after(SPARSE_COST * length).addScaled(factor, source, from, target, at, length);
    }

    @Override
    public void exp(double[] values, int length) {
        after(4 * SPARSE_COST * length).exp(values, length);
    }
}
