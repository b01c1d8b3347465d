package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import java.util.Arrays;

/** The units x = S v in which the constants are a matrix's smoothest error, as the coarse space needs. */
public final class Scaling {
    /** The greatest ratio between two stiffnesses at which a diffusion problem counts as mild. */
    public static final double MILD = 1e5;

    private Scaling() {}

    /** The diagonal of S, which gives the matrix a unit diagonal; or nothing if it is best left as it is. */
    public static double[] units(SparseRows a, double[] diagonal) {
        double[] ones = new double[diagonal.length];
        Arrays.fill(ones, 1);
        double asGiven = roughness(a, diagonal, ones);
        double[] unit = new double[diagonal.length];
        Arrays.setAll(unit, i -> diagonal[i] > 0 ? 1 / Math.sqrt(diagonal[i]) : 1);
        return roughness(a, diagonal, unit) < 0.9 * asGiven || asGiven > 2.0 * unit.length ? unit : new double[0];
    }

    /** How far A is from taking a vector to 0, row by row. */
    private static double roughness(SparseRows a, double[] diagonal, double[] x) {
        return Stripes.sum(x.length, a.values().length, (from, to) -> {
            double sum = 0;
            for (int i = from; i < to; i++) {
                sum += diagonal[i] > 0 ? Math.abs(a.times(i, x)) / (diagonal[i] * x[i]) : 0;
            }
            return sum;
        });
    }

    /** Whether a matrix is a network of conductances and leaks, of a contrast that the coarse space surely copes with. */
    public static boolean isMildDiffusion(SparseRows a) {
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        for (int i = 0; i < a.rows(); i++) {
            double diagonal = 0;
            double conductance = 0;
            double repulsion = 0;
            for (int e = a.start()[i]; e < a.start()[i + 1]; e++) {
                if (a.columns()[e] == i) {
                    diagonal = a.values()[e];
                } else {
                    repulsion = a.values()[e] > repulsion ? a.values()[e] : repulsion;
                    conductance -= a.values()[e];
                }
            }
            if (repulsion > 1e-12 * conductance || conductance > (1 + 1e-12) * diagonal) {
                return false;
            }
            // A row that mostly leaks has no part in a slow error.
            least = conductance > diagonal / 10 ? Math.min(least, conductance) : least;
            most = conductance > diagonal / 10 ? Math.max(most, conductance) : most;
        }
        return most <= MILD * least;
    }
}
