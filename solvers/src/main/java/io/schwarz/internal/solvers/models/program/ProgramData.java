package io.schwarz.internal.solvers.models.program;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import org.jspecify.annotations.Nullable;

/**
 * A program's data as they were given, against which a {@link Candidate} is measured.
 *
 * @param diagonal that of A
 * @param leastSquares the problem whose normal equations A and b are, or null
 */
record ProgramData(
        SparseRows a,
        double[] diagonal,
        double[] b,
        Bounds bounds,
        LinearConstraints constraints,
        @Nullable LeastSquares leastSquares) {
    ProgramData(
            SparseRows a,
            double[] b,
            Bounds bounds,
            LinearConstraints constraints,
            @Nullable LeastSquares leastSquares) {
        this(a, a.diagonal(), b, bounds, constraints, leastSquares);
    }

    /** Refuses data whose objective would overflow. */
    void requireFinite() {
        double sum = leastSquares == null ? 0 : Dense.dot(leastSquares.b(), leastSquares.b(), leastSquares.b().length);
        for (int i = 0; i < b.length; i++) {
            double scaled = b[i] / Math.sqrt(diagonal[i] > 0 ? diagonal[i] : 1);
            sum += scaled * scaled + diagonal[i];
        }
        if (!Double.isFinite(sum)) {
            throw new InputException("The objective overflows double precision. Scale the data down.");
        }
    }

    /**
     * One sweep of coordinate descent in place, if there is an L1 term and no constraint. It cannot raise the
     * objective, and finds the exact zeros that some methods only approach.
     */
    void polish(double[] x) {
        for (int i = 0; i < bounds.kinks().length && constraints.count() == 0; i++) {
            double gradient = a.times(i, x) - b[i] + bounds.kink(i) * Math.signum(x[i]);
            x[i] = diagonal[i] > 0 ? bounds.minimum(i, x[i], gradient, diagonal[i]) : x[i];
        }
    }

    boolean isUnconstrained() {
        return bounds.isEmpty() && constraints.count() == 0;
    }

    /** x'Ax / 2 - b'x, from the residual b - Ax. */
    double quadraticAt(double[] x, double[] residual) {
        CompensatedSum sum = new CompensatedSum();
        for (int i = 0; i < x.length; i++) {
            sum.addProduct(x[i], -b[i] / 2);
            sum.addProduct(x[i], -residual[i] / 2);
        }
        return sum.value();
    }
}
