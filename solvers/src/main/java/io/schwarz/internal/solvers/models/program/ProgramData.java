package io.schwarz.internal.solvers.models.program;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A program's data as they were given, against which a point is measured and checked.
 *
 * @param leastSquares the problem whose normal equations A and b are, or null
 */
record ProgramData(
        SparseRows a,
        double[] b,
        Bounds bounds,
        LinearConstraints constraints,
        @Nullable LeastSquares leastSquares) {
    /** Refuses data whose objective would overflow. */
    void requireFinite() {
        double[] diagonal = a.diagonal();
        if (!Double.isFinite((leastSquares == null
                        ? 0
                        : Dense.dot(leastSquares.b(), leastSquares.b(), leastSquares.b().length))
                + IntStream.range(0, b.length)
                        .mapToDouble(i ->
                                Math.pow(b[i] / Math.sqrt(diagonal[i] > 0 ? diagonal[i] : 1), 2) + diagonal[i])
                        .sum())) {
            throw new InputException("The objective overflows double precision. Scale the data down.");
        }
    }

    /**
     * One sweep of coordinate descent in place, if there is an L1 term and no constraint. It cannot raise the
     * objective, and finds the exact zeros that some methods only approach.
     */
    void polish(double[] x) {
        double[] diagonal = a.diagonal();
        for (int i = 0; i < bounds.kinks().length && constraints.count() == 0; i++) {
            x[i] = diagonal[i] > 0 ? bounds.minimum(i, x[i], gradient(i, x), diagonal[i]) : x[i];
        }
    }

    boolean isUnconstrained() {
        return bounds.isEmpty() && constraints.count() == 0;
    }

    /**
     * Whether x has the claimed objective, and no single unknown can lower it by over ten times the tolerance.
     *
     * @param misfit for least squares, the objective at the origin, which sets the scale of rounding; otherwise 0
     */
    boolean confirms(double[] x, double claimed, double tolerance, double misfit) {
        double[] diagonal = a.diagonal();
        double gain = 0;
        double size = 0;
        for (int i = 0; i < x.length; i++) {
            if (diagonal[i] > 0) {
                double step = bounds.minimum(i, x[i], gradient(i, x), diagonal[i]) - x[i];
                gain = Math.max(gain, diagonal[i] * step * step / 2);
                size += diagonal[i] * x[i] * x[i] + b[i] * b[i] / diagonal[i];
            }
        }
        double objective = objective(x);
        return gain <= 10 * tolerance * Math.abs(objective) + 1e-13 * size
                && objective - claimed
                        <= 1e-3 * Math.abs(claimed) + (misfit > 0 ? 1e-9 * misfit + 1e-28 * size : 1e-9 * size);
    }

    /** The objective at x, in twice the precision, since ill-conditioning would cancel a plain sum. */
    double objective(double[] x) {
        double l1 = IntStream.range(0, bounds.kinks().length)
                .mapToDouble(i -> bounds.kink(i) * Math.abs(x[i]))
                .sum();
        return (leastSquares == null ? quadraticAt(x, Stripes.residual(a, x, b)) : leastSquares.at(x)) + l1;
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

    /** The norm of the Lagrangian's projected gradient, relative to b. Each row is scaled by 1 / sqrt(a_ii). */
    double residual(double[] x, double[] y) {
        double[] gradients = new double[x.length];
        Arrays.setAll(gradients, i -> gradient(i, x));
        for (int row = 0; row < y.length; row++) {
            constraints.rows().addRow(row, -y[row], gradients, 0);
        }
        double[] diagonal = a.diagonal();
        double[] reference = Dense.dot(b, b, b.length) > 0 ? b : a.times(x);
        double left = 0;
        double whole = 0;
        for (int i = 0; i < x.length; i++) {
            if (diagonal[i] > 0) {
                double projected = bounds.isEmpty()
                        ? gradients[i]
                        : diagonal[i] * (x[i] - bounds.minimum(i, x[i], gradients[i], diagonal[i]));
                left += projected * projected / diagonal[i];
                whole += reference[i] * reference[i] / diagonal[i];
            }
        }
        return left == 0 ? 0 : Math.sqrt(left / whole);
    }

    double gradient(int i, double[] x) {
        return a.times(i, x) - b[i] + bounds.kink(i) * Math.signum(x[i]);
    }
}
