package io.schwarz.internal.solvers.program;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.problem.Conditioning;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The units x = S v in which the constants are a matrix's smoothest error, as the coarse space needs. */
final class Scaling {
    private Scaling() {}

    /** The diagonal of S, which gives the matrix a unit diagonal; or nothing if it is best left as it is. */
    static double[] units(SparseRows a, double[] diagonal) {
        double[] unit = Arrays.stream(diagonal)
                .map(entry -> entry > 0 ? 1 / Math.sqrt(entry) : 1)
                .toArray();
        double asGiven =
                roughness(a, diagonal, Arrays.stream(diagonal).map(entry -> 1).toArray());
        return roughness(a, diagonal, unit) < 0.9 * asGiven || asGiven > 2.0 * unit.length ? unit : new double[0];
    }

    /** How far A is from taking a vector to 0, row by row. */
    private static double roughness(SparseRows a, double[] diagonal, double[] x) {
        return IntStream.range(0, x.length)
                .filter(i -> diagonal[i] > 0)
                .mapToDouble(i -> Math.abs(a.times(i, x)) / (diagonal[i] * x[i]))
                .sum();
    }

    /** Whether a matrix is a network of conductances and leaks, of a contrast that the coarse space surely copes with. */
    static boolean isMildDiffusion(SparseRows a) {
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
                    repulsion = Math.max(repulsion, a.values()[e]);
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
        return most <= Conditioning.BENIGN_CONTRAST * least;
    }
}
