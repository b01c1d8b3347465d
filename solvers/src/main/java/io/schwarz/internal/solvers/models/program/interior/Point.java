package io.schwarz.internal.solvers.models.program.interior;

import io.schwarz.internal.solvers.linear.dense.Dense;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * An iterate of the interior-point method, or a step. A row's surplus C x - d is {@code above - below}. At the optimum, each of those two is 0 unless y is
 * at the matching end of its range.
 *
 * @param moved the largest change of an unknown in the last step, in the given units
 */
record Point(double[] x, double[] y, double[] above, double[] below, double moved) {
    static Point of(double[] state, StandardForm form) {
        int at = form.size;
        int rows = form.rows();
        return new Point(
                Arrays.copyOf(state, at),
                Arrays.copyOfRange(state, at, at + rows),
                Arrays.copyOfRange(state, at + rows, at + 2 * rows),
                Arrays.copyOfRange(state, at + 2 * rows, at + 3 * rows),
                state[state.length - 1]);
    }

    double[] flat() {
        return Stream.of(x, y, above, below, new double[] {moved})
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    Point plus(double size, Point step) {
        return new Point(
                Dense.combine(1, x, size, step.x),
                Dense.combine(1, y, size, step.y),
                Dense.combine(1, above, size, step.above),
                Dense.combine(1, below, size, step.below),
                step.moved);
    }

    /** The sum of the products that are 0 at the optimum. */
    double complementarity(StandardForm form) {
        double sum = 0;
        for (int row = 0; row < y.length; row++) {
            sum += (Double.isFinite(form.least[row]) ? above[row] * (y[row] - form.least[row]) : 0)
                    + (Double.isFinite(form.most[row]) ? below[row] * (form.most[row] - y[row]) : 0);
        }
        return sum;
    }

    /** The ratio of the gradient's size to that of x, which turns a length into a multiplier. */
    double stiffness(StandardForm form) {
        return Math.max(
                        Math.max(Dense.largest(form.b), Dense.largest(y)),
                        (Dense.largest(form.b) > 0 ? Optimality.CANCELLED : 1) * form.slope)
                / Math.max(form.length, Dense.largest(x));
    }
}
