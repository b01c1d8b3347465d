package io.schwarz.internal.solvers.linear.multigrid;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The next coarser level of a matrix, after Vanek, Mandel and Brezina, "Algebraic multigrid by smoothed aggregation for
 * second and fourth order elliptic problems". The prolongation P has a column for each component of each aggregate: the
 * aggregate's indicator after one damped Jacobi step. The coarse matrix is P'AP.
 */
record Coarsening(SparseRows prolongation, SparseRows restriction, SparseRows matrix) {
    /**
     * A scalar row interpolates along the connections that are at least this share of its strongest. The others are
     * lumped into the diagonal.
     */
    private static final double KEPT = 0.1;

    /**
     * The prolongation is left unsmoothed if the coarse matrix would have more than this many times the entries of the
     * fine one, as happens in a graph without locality.
     */
    private static final double GROWTH = 2.5;

    private static final int SAMPLES = 24;
    private static final int POWERS = 5;

    /** Returns null if the coarse level would not be much smaller. */
    static @Nullable Coarsening of(SparseRows a, double[] inverseDiagonal, int components) {
        Aggregation groups = new Aggregation(a, components);
        int width = groups.count * components;
        if (width == 0 || width > a.rows() * 0.6) {
            return null;
        }
        int[] columns = new int[a.rows()];
        for (int i = 0; i < columns.length; i++) {
            int aggregate = groups.aggregates[i / components];
            columns[i] = aggregate < 0 ? -1 : aggregate * components + i % components;
        }
        double damping = 4.0 / 3 / (components == 1 ? 1.8 : spectralRadius(a, inverseDiagonal));
        long expected = Math.min(a.values().length, 5L * a.rows() * components);
        SparseRows p = RowSum.rows(a.rows(), width, expected, () -> (i, sum) -> {
            double least =
                    components == 1 ? KEPT * groups.strengths[i] * groups.strengths[i] : Double.NEGATIVE_INFINITY;
            smooth(a, i, columns, damping, least, sum);
        });
        SparseRows r = p.transposed(width);
        SparseRows sampled = product(r, a, p, Math.min(SAMPLES, width), 0);
        long entries = (long) sampled.values().length * width / sampled.rows();
        if (entries > GROWTH * a.values().length) {
            p = SparseRows.identity(a.rows()).rows(IntStream.range(0, a.rows()).toArray(), i -> columns[i]);
            r = p.transposed(width);
            entries = a.values().length;
        }
        return new Coarsening(p, r, product(r, a, p, width, entries * 5 / 4));
    }

    /**
     * Adds a row of (I - damping inverse(D) A) T, for the tentative prolongation T. Connections below {@code least} are
     * lumped into D.
     */
    private static void smooth(SparseRows a, int i, int[] columns, double damping, double least, RowSum sum) {
        if (columns[i] < 0) {
            return;
        }
        int[] places = a.columns();
        double[] values = a.values();
        double diagonal = 0;
        double kept = 0;
        for (int e = a.start()[i], end = a.start()[i + 1]; e < end; e++) {
            boolean lumped = places[e] == i || -values[e] < least;
            diagonal += lumped ? values[e] : 0;
            kept -= lumped ? 0 : values[e];
        }
        double factor = diagonal > 0 ? damping / (least > 0 && kept > diagonal ? kept : diagonal) : 0;
        sum.add(columns[i], 1 - factor * diagonal);
        for (int e = a.start()[i], end = a.start()[i + 1]; e < end; e++) {
            if (places[e] != i && -values[e] >= least && columns[places[e]] >= 0) {
                sum.add(columns[places[e]], -factor * values[e]);
            }
        }
    }

    /** Computes {@code count} evenly spaced rows of R A P. */
    private static SparseRows product(SparseRows r, SparseRows a, SparseRows p, int count, long entries) {
        return RowSum.rows(count, r.rows(), entries, () -> {
            RowSum product = new RowSum(a.rows());
            return (k, sum) -> {
                int row = Stripes.first(k, count, r.rows());
                for (int e = r.start()[row]; e < r.start()[row + 1]; e++) {
                    product.addRow(a, r.columns()[e], r.values()[e]);
                }
                product.moveTimes(p, sum);
            };
        });
    }

    /**
     * Estimates the spectral radius of inverse(D) A. A few power iterations fall about a tenth short, which is added.
     */
    private static double spectralRadius(SparseRows a, double[] inverseDiagonal) {
        SplittableRandom random = new SplittableRandom(0);
        double[] x = new double[a.rows()];
        Arrays.setAll(x, i -> (random.nextDouble() - 0.5) * Math.sqrt(inverseDiagonal[i]));
        double[] product = new double[x.length];
        double spectralRadius = 1;
        for (int power = 0; power < POWERS; power++) {
            double energy = Stripes.dot(x, Stripes.times(a, x, product));
            Arrays.setAll(x, i -> product[i] * inverseDiagonal[i]);
            spectralRadius = energy > 0 ? Stripes.dot(x, product) / energy : spectralRadius;
        }
        return 1.1 * spectralRadius;
    }
}
