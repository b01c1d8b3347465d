package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.matrix.SparseRows;
import java.util.Arrays;

/** A matrix's next coarser level, by the smoothed aggregation of Vanek, Mandel and Brezina. */
final class Aggregation {
    /** An entry is strong if it is this share of the geometric mean of its two diagonal entries. */
    private static final double STRONG = 0.04;

    private Aggregation() {}

    /** The matrix P: the aggregates' indicators after a Jacobi step. A row with no strong entry is in none. */
    static SparseRows prolongation(SparseRows a, double[] diagonal) {
        int[] aggregate = aggregates(a, diagonal);
        int[] start = new int[a.rows() + 1];
        IntList columns = new IntList();
        for (int i = 0; i < a.rows(); i++) {
            if (aggregate[i] >= 0) {
                columns.add(aggregate[i]);
            }
            start[i + 1] = columns.size();
        }
        double[] ones = new double[columns.size()];
        Arrays.fill(ones, 1);
        SparseRows indicators = new SparseRows(start, columns.toArray(), ones);
        double[] jacobi = new double[a.values().length];
        for (int i = 0; i < a.rows(); i++) {
            for (int e = a.start()[i]; e < a.start()[i + 1]; e++) {
                jacobi[e] = (a.columns()[e] == i ? 1 : 0) - 2.0 / 3 * a.values()[e] / diagonal[i];
            }
        }
        return new SparseRows(a.start(), a.columns(), jacobi).times(indicators);
    }

    /** Rows with no neighbour yet taken become roots, with those neighbours. The rest join their strongest one. */
    private static int[] aggregates(SparseRows a, double[] diagonal) {
        int[] roots = new int[a.rows()];
        Arrays.fill(roots, -1);
        int count = 0;
        for (int i = 0; i < roots.length; i++) {
            boolean free = roots[i] < 0;
            boolean joined = false;
            for (int e = a.start()[i]; e < a.start()[i + 1] && free; e++) {
                boolean strong = strength(a, diagonal, i, e) > 0;
                joined |= strong;
                free = !strong || roots[a.columns()[e]] < 0;
            }
            for (int e = a.start()[i]; e < a.start()[i + 1] && free && joined; e++) {
                if (a.columns()[e] == i || strength(a, diagonal, i, e) > 0) {
                    roots[a.columns()[e]] = count;
                }
            }
            count += free && joined ? 1 : 0;
        }
        int[] aggregate = roots.clone();
        for (int i = 0; i < roots.length; i++) {
            double best = 0;
            for (int e = a.start()[i]; e < a.start()[i + 1] && roots[i] < 0; e++) {
                if (roots[a.columns()[e]] >= 0 && strength(a, diagonal, i, e) > best) {
                    best = strength(a, diagonal, i, e);
                    aggregate[i] = roots[a.columns()[e]];
                }
            }
        }
        return aggregate;
    }

    /** The entry's size relative to the diagonal, or 0 if it is weak. */
    private static double strength(SparseRows a, double[] diagonal, int row, int entry) {
        double size = -a.values()[entry] / Math.sqrt(diagonal[row] * diagonal[a.columns()[entry]]);
        return size > STRONG ? size : 0;
    }
}
