package io.schwarz.internal.solvers.models.program;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.Dense;
import io.schwarz.internal.solvers.linear.Stripes;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Measures a point against a program's data as they were given. */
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

    /** Sweeps once over the coordinates, in place. It cannot raise the objective, and finds the zeros that some methods only approach. */
    void polish(double[] x) {
        double[] diagonal = a.diagonal();
        for (int i = 0; i < bounds.kinks().length && constraints.count() == 0; i++) {
            x[i] = diagonal[i] > 0 ? bounds.minimum(i, x[i], gradient(i, x), diagonal[i]) : x[i];
        }
    }

    boolean isUnconstrained() {
        return bounds.isEmpty() && constraints.count() == 0;
    }

    /** Whether x has the claimed objective, which no single unknown can lower by over ten times the tolerance. */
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

    /** From the data as they were given, and free of the cancellation that ill-conditioning brings. */
    double objective(double[] x) {
        CompensatedSum smooth = new CompensatedSum();
        if (leastSquares == null) {
            double[] residual = Stripes.residual(a, x, b);
            for (int i = 0; i < x.length; i++) {
                smooth.addProduct(x[i], -b[i] / 2);
                smooth.addProduct(x[i], -residual[i] / 2);
            }
        } else {
            Arrays.stream(Stripes.residual(leastSquares.a(), x, leastSquares.b()))
                    .forEach(misfit -> smooth.add(misfit * misfit / 2));
        }
        return smooth.value()
                + IntStream.range(0, bounds.kinks().length)
                        .mapToDouble(i -> bounds.kink(i) * Math.abs(x[i]))
                        .sum();
    }

    /** The force that nothing balances, relative to b, with each row divided by the root of its diagonal. */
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
