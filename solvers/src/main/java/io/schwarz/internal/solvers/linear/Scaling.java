package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import java.util.Arrays;

/**
 * Finds a diagonal scaling x = S v after which the constants are a matrix's smoothest error, as aggregation assumes.
 */
public final class Scaling {
    /** The greatest contrast in the coefficient at which a diffusion problem counts as mild. */
    public static final double MILD = 1e5;

    private Scaling() {}

    /** The diagonal of the S that gives the matrix a unit diagonal, or an empty array if it is better left unscaled. */
    public static double[] units(SparseRows a, double[] diagonal) {
        double[] ones = new double[diagonal.length];
        Arrays.fill(ones, 1);
        double asGiven = roughness(a, diagonal, ones);
        double[] unit = new double[diagonal.length];
        Arrays.setAll(unit, i -> diagonal[i] > 0 ? 1 / Math.sqrt(diagonal[i]) : 1);
        return roughness(a, diagonal, unit) < 0.9 * asGiven || asGiven > 2.0 * unit.length ? unit : new double[0];
    }

    /** How far a vector is from the null space: the sum over the rows of |A x| / (D x). */
    private static double roughness(SparseRows a, double[] diagonal, double[] x) {
        return Stripes.sum(x.length, a.values().length, (from, to) -> {
            double sum = 0;
            for (int i = from; i < to; i++) {
                sum += diagonal[i] > 0 ? Math.abs(a.times(i, x)) / (diagonal[i] * x[i]) : 0;
            }
            return sum;
        });
    }

    /** Whether a matrix is a diagonally dominant M-matrix whose contrast is at most {@link #MILD}. */
    public static boolean isMildDiffusion(SparseRows a) {
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        for (int i = 0; i < a.rows(); i++) {
            double diagonal = 0;
            double weight = 0;
            double positive = 0;
            for (int e = a.start()[i]; e < a.start()[i + 1]; e++) {
                if (a.columns()[e] == i) {
                    diagonal = a.values()[e];
                } else {
                    positive = a.values()[e] > positive ? a.values()[e] : positive;
                    weight -= a.values()[e];
                }
            }
            if (positive > 1e-12 * weight || weight > (1 + 1e-12) * diagonal) {
                return false;
            }
            // A row that its diagonal dominates tenfold has no part in a smooth error.
            least = weight > diagonal / 10 ? Math.min(least, weight) : least;
            most = weight > diagonal / 10 ? Math.max(most, weight) : most;
        }
        return most <= MILD * least;
    }
}
