package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.kernel.Workspace;

/** A band, column by column, as {@link Kernels#factorBand} takes it. */
record BandStorage(int size, int bandwidth) implements Cholesky.Storage {
    BandStorage {
        Cholesky.checked((size + (long) bandwidth) * (bandwidth + 1 + Kernels.BAND_PADDING), size);
    }

    @Override
    public int length() {
        return position(size, size);
    }

    @Override
    public int position(int row, int column) {
        return (column + bandwidth) * (bandwidth + 1 + Kernels.BAND_PADDING) + row - column;
    }

    @Override
    public int margin() {
        return bandwidth;
    }

    @Override
    public void factor(double[] entries, Workspace workspace) {
        Kernels.BEST.factorBand(entries, size, bandwidth);
    }

    @Override
    public void solve(double[] factor, double[] x, Workspace workspace) {
        Kernels.BEST.solveBand(factor, size, bandwidth, x);
    }
}
