package io.schwarz.internal.partitioners.coarse;

import io.schwarz.internal.datasets.matrix.SparseRows;
import java.io.Serializable;

/**
 * The prolongation P, whose columns are the coarse basis functions. Its entries are not negative, no row sums to more
 * than 1, and the rows of fixed unknowns are empty. Bounds on a coarse correction rely on all three.
 */
public interface CoarseSpace extends Serializable {
    /** The space of no functions. */
    static CoarseSpace empty() {
        return signed(SparseRows.empty(0), 0);
    }

    /** A space whose functions have either sign, by its rows. No bounds can be put on its corrections. */
    static CoarseSpace signed(SparseRows rows, int size) {
        return SparseCoarseSpace.of(rows, size);
    }

    /** The number of functions. */
    int size();

    /** The most entries in a row. */
    int longestRow();

    /** Writes the functions that are not 0 at an unknown, and their values there. Returns how many they are. */
    int row(int unknown, int[] functions, double[] values);

    /** Returns P'x for an x that is 0 outside the given entries, which begin at the unknown {@code first}. */
    default double[] restrict(double[] x, int first) {
        double[] sums = new double[size()];
        int[] functions = new int[longestRow()];
        double[] values = new double[longestRow()];
        for (int i = 0; i < x.length; i++) {
            for (int k = row(first + i, functions, values) - 1; k >= 0; k--) {
                sums[functions[k]] += values[k] * x[i];
            }
        }
        return sums;
    }

    /** Adds P c to {@code target}, whose first entry is the unknown {@code first}. */
    void addTo(double[] target, int first, double[] coefficients);
}
