package io.schwarz.internal.partitioners.coarse;

import io.schwarz.internal.datasets.matrix.SparseRows;
import java.util.stream.IntStream;

/** A coarse space whose prolongation is stored as a sparse matrix. Unknowns beyond its last row are fixed. */
record SparseCoarseSpace(SparseRows matrix, int size, int longestRow) implements CoarseSpace {
    static SparseCoarseSpace of(SparseRows matrix, int size) {
        IntStream lengths = IntStream.range(0, matrix.rows()).map(i -> matrix.start()[i + 1] - matrix.start()[i]);
        return new SparseCoarseSpace(matrix, size, lengths.max().orElse(0));
    }

    @Override
    public int row(int unknown, int[] functions, double[] values) {
        if (unknown >= matrix.rows()) {
            return 0;
        }
        int first = matrix.start()[unknown];
        int length = matrix.start()[unknown + 1] - first;
        System.arraycopy(matrix.columns(), first, functions, 0, length);
        System.arraycopy(matrix.values(), first, values, 0, length);
        return length;
    }

    @Override
    public void addTo(double[] target, int first, double[] coefficients) {
        for (int i = 0; i < Math.min(target.length, matrix.rows() - first); i++) {
            target[i] += matrix.times(first + i, coefficients);
        }
    }
}
