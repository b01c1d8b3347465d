package io.schwarz.internal.partitioners.coarse;

/** A coarse space stored row by row. Entries after the last row are fixed. */
record SparseCoarseSpace(int size, int longestRow, int[] start, int[] functions, double[] values)
        implements CoarseSpace {
    @Override
    public int row(int unknown, int[] rowFunctions, double[] rowValues) {
        if (unknown >= start.length - 1) {
            return 0;
        }
        int length = start[unknown + 1] - start[unknown];
        System.arraycopy(functions, start[unknown], rowFunctions, 0, length);
        System.arraycopy(values, start[unknown], rowValues, 0, length);
        return length;
    }

    @Override
    public void addTo(double[] target, int first, double[] coefficients) {
        for (int i = 0; i < Math.min(target.length, start.length - 1 - first); i++) {
            double sum = 0;
            for (int e = start[first + i]; e < start[first + i + 1]; e++) {
                sum += values[e] * coefficients[functions[e]];
            }
            target[i] += sum;
        }
    }
}
