package io.schwarz.internal.solvers.models.program;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Measures a point against a program's data as they were given. */
record Audit(
        SparseRows a,
        double[] b,
        Bounds bounds,
        LinearConstraints constraints,
        @Nullable Design design) {
    /** The matrix and the right side of least squares. */
    record Design(String name, SparseRows a, SparseRows transpose, double[] b) {}

    /** From the data as they were given, and free of the cancellation that ill-conditioning brings. */
    double objective(double[] x) {
        CompensatedSum smooth = new CompensatedSum();
        if (design == null) {
            double[] residual = Stripes.residual(a, x, b);
            for (int i = 0; i < x.length; i++) {
                smooth.addProduct(x[i], -b[i] / 2);
                smooth.addProduct(x[i], -residual[i] / 2);
            }
        } else {
            Arrays.stream(Stripes.residual(design.a, x, design.b)).forEach(misfit -> smooth.add(misfit * misfit / 2));
        }
        return smooth.value()
                + IntStream.range(0, bounds.kinks().length)
                        .mapToDouble(i -> bounds.kink(i) * Math.abs(x[i]))
                        .sum();
    }

    /** The force that nothing balances, relative to b, with each row divided by the root of its diagonal. */
    double residual(double[] x, double[] y) {
        double[] forces = new double[x.length];
        Arrays.setAll(forces, i -> gradient(i, x));
        for (int row = 0; row < y.length; row++) {
            constraints.rows().addRow(row, -y[row], forces, 0);
        }
        double[] diagonal = a.diagonal();
        double[] reference = Dense.dot(b, b, b.length) > 0 ? b : a.times(x);
        double left = 0;
        double whole = 0;
        for (int i = 0; i < x.length; i++) {
            if (diagonal[i] > 0) {
                double force = bounds.isEmpty()
                        ? forces[i]
                        : diagonal[i] * (x[i] - bounds.minimum(i, x[i], forces[i], diagonal[i]));
                left += force * force / diagonal[i];
                whole += reference[i] * reference[i] / diagonal[i];
            }
        }
        return left == 0 ? 0 : Math.sqrt(left / whole);
    }

    double gradient(int i, double[] x) {
        return a.times(i, x) - b[i] + bounds.kink(i) * Math.signum(x[i]);
    }
}
