package io.schwarz.internal.partitioners.coarse;

/** No coarse functions. */
record EmptyCoarseSpace() implements CoarseSpace {
    @Override
    public int size() {
        return 0;
    }

    @Override
    public int longestRow() {
        return 0;
    }

    @Override
    public int row(int unknown, int[] functions, double[] values) {
        return 0;
    }

    @Override
    public void addTo(double[] target, int first, double[] coefficients) {
        // There is nothing to add.
    }
}
