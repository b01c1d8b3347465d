package io.schwarz.internal.solvers.linear.direct;

import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.kernel.Workspace;

/** The lower band of a matrix, stored column by column as {@link Kernels#factorBand} takes it. */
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
        for (int j = 0; j < size; j++) {
            forward(factor, position(j, j), x, bandwidth + j);
        }
        for (int j = size - 1; j >= 0; j--) {
            backward(factor, position(j, j), x, bandwidth + j);
        }
    }

    private void forward(double[] band, int column, double[] x, int row) {
        double value = x[row] * band[column];
        x[row] = value;
        for (int i = 1; i <= bandwidth; i++) {
            x[row + i] -= value * band[column + i];
        }
    }

    private void backward(double[] band, int column, double[] x, int row) {
        double sum = x[row];
        for (int i = bandwidth; i >= 1; i--) {
            sum -= band[column + i] * x[row + i];
        }
        x[row] = sum * band[column];
    }
}
