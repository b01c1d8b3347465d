package io.schwarz.internal.solvers.models.program;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.stream.IntStream;

/** A point that is measured against a program's data as they were given. Its measures share their products with the matrix. */
final class Candidate {
    private final ProgramData data;
    private final double[] x;

    /** b - A x, in twice the precision, since ill-conditioning would cancel a plain sum. */
    private final double[] remainder;

    private final double objective;

    Candidate(ProgramData data, double[] x) {
        this.data = data;
        this.x = x;
        remainder = Stripes.residual(data.a(), x, data.b());
        Bounds bounds = data.bounds();
        LeastSquares leastSquares = data.leastSquares();
        double l1 = IntStream.range(0, bounds.kinks().length)
                .mapToDouble(i -> bounds.kink(i) * Math.abs(x[i]))
                .sum();
        objective = (leastSquares == null ? data.quadraticAt(x, remainder) : leastSquares.at(x)) + l1;
    }

    double objective() {
        return objective;
    }

    private double gradient(int i) {
        return data.bounds().kink(i) * Math.signum(x[i]) - remainder[i];
    }

    /**
     * Whether x has the claimed objective, and no single unknown can lower it by over ten times the tolerance.
     *
     * @param misfit for least squares, the objective at the origin, which sets the scale of rounding; otherwise 0
     */
    boolean confirms(double claimed, double tolerance, double misfit) {
        double[] diagonal = data.diagonal();
        double[] b = data.b();
        double gain = 0;
        double size = 0;
        for (int i = 0; i < x.length; i++) {
            if (diagonal[i] > 0) {
                double step = data.bounds().minimum(i, x[i], gradient(i), diagonal[i]) - x[i];
                gain = Math.max(gain, diagonal[i] * step * step / 2);
                size += diagonal[i] * x[i] * x[i] + b[i] * b[i] / diagonal[i];
            }
        }
        return gain <= 10 * tolerance * Math.abs(objective) + 1e-13 * size
                && objective - claimed
                        <= 1e-3 * Math.abs(claimed) + (misfit > 0 ? 1e-9 * misfit + 1e-28 * size : 1e-9 * size);
    }

    /** The norm of the Lagrangian's projected gradient at the multipliers y, relative to b. Each row is scaled by 1 / sqrt(a_ii). */
    double residual(double[] y) {
        double[] pulls = new double[y.length == 0 ? 0 : x.length];
        for (int row = 0; row < y.length; row++) {
            data.constraints().rows().addRow(row, y[row], pulls, 0);
        }
        Bounds bounds = data.bounds();
        double[] diagonal = data.diagonal();
        double[] b = data.b();
        // Where b is 0, the remainder is -A x.
        double[] reference = Dense.dot(b, b, b.length) > 0 ? b : remainder;
        double left = 0;
        double whole = 0;
        for (int i = 0; i < x.length; i++) {
            if (diagonal[i] > 0) {
                double gradient = gradient(i) - (y.length == 0 ? 0 : pulls[i]);
                double projected = bounds.isEmpty()
                        ? gradient
                        : diagonal[i] * (x[i] - bounds.minimum(i, x[i], gradient, diagonal[i]));
                left += projected * projected / diagonal[i];
                whole += reference[i] * reference[i] / diagonal[i];
            }
        }
        return left == 0 ? 0 : Math.sqrt(left / whole);
    }
}
