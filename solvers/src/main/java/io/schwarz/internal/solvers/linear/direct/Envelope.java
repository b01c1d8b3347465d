package io.schwarz.internal.solvers.linear.direct;

/**
 * A band factor without the zeros at the ends of its columns. They are half of the band where the subdomain is not a
 * box.
 *
 * @param start where each column begins, with the reciprocal of its diagonal entry
 */
record Envelope(int[] start, double[] entries) {
    static Envelope of(BandStorage band, double[] factor) {
        int[] start = new int[band.size() + 1];
        for (int j = 0; j < band.size(); j++) {
            int below = Math.min(band.bandwidth(), band.size() - 1 - j);
            while (below > 0 && factor[band.position(j + below, j)] == 0) {
                below--;
            }
            start[j + 1] = start[j] + below + 1;
        }
        double[] entries = new double[start[band.size()]];
        for (int j = 0; j < band.size(); j++) {
            System.arraycopy(factor, band.position(j, j), entries, start[j], start[j + 1] - start[j]);
        }
        return new Envelope(start, entries);
    }

    /** Solves in place for the vector that begins at {@code first}. */
    void solve(double[] x, int first) {
        int size = start.length - 1;
        for (int j = 0; j < size; j++) {
            double value = x[first + j] * entries[start[j]];
            x[first + j] = value;
            int shift = first + j - start[j];
            for (int e = start[j] + 1, end = start[j + 1]; e < end; e++) {
                x[shift + e] -= value * entries[e];
            }
        }
        for (int j = size - 1; j >= 0; j--) {
            // Two sums that start at the far end wait neither for each other nor for the row just solved.
            int shift = first + j - start[j];
            double even = x[first + j];
            double odd = 0;
            int e = start[j + 1] - 1;
            for (int diagonal = start[j]; e > diagonal + 1; e -= 2) {
                even -= entries[e] * x[shift + e];
                odd -= entries[e - 1] * x[shift + e - 1];
            }
            x[first + j] = (e > start[j] ? even + odd - entries[e] * x[shift + e] : even + odd) * entries[start[j]];
        }
    }
}
