package io.schwarz.internal.solvers.models.program.interior;

import io.schwarz.internal.solvers.linear.dense.Dense;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Where a program has no minimum, Newton's steps turn into a ray that proves it. This checks each step against the data. */
record Rays(StandardForm form) {
    /** A ray may break a row by this share of its length. Any limit that it then meets is beyond all sensible sizes. */
    private static final double BROKEN = 1e-10;

    /** With a unit diagonal, a curvature below this is rounding. */
    private static final double FLAT = 1e-14;

    /** A gain counts if it is this share of its terms. */
    private static final double GAIN = 1e-7;

    /** A multiplier for each row, from those of the constraints. Each is moved into its range, and an L1 term gets none. */
    double[] combination(double[] multipliers) {
        double[] y = new double[form.rows()];
        Arrays.setAll(
                y,
                row -> row < form.constraints && Double.isInfinite(form.most[row])
                        ? Math.max(form.least[row], multipliers[row])
                        : 0);
        // Each bound takes up what it can of the constraints' combination.
        double[] combined = form.addTransposed(y, new double[form.size]);
        for (int row = form.constraints; row < y.length; row++) {
            y[row] = Double.isFinite(form.most[row]) ? 0 : Math.max(form.least[row], -form.c.times(row, combined));
            y[row] = Math.abs(form.d[row]) * GAIN > form.length ? 0 : y[row];
        }
        return y;
    }

    /** By Farkas's lemma, multipliers with C'y = 0 and d'y above 0 combine the rows into one that no x meets, unless it is vastly beyond this length. */
    void requireFeasible(double length, double[] multipliers) {
        double[] y = combination(multipliers);
        double target = Dense.dot(y, form.d, y.length);
        double terms = IntStream.range(0, y.length)
                .mapToDouble(row -> Math.abs(y[row] * form.d[row]))
                .sum();
        double left = Arrays.stream(form.addTransposed(y, new double[form.size]))
                .map(Math::abs)
                .sum();
        if (Dense.largest(y, form.constraints, 1).length > 0
                && target
                        > 1e-10 * terms
                                + left
                                        * Math.max(length, Dense.largest(Arrays.copyOf(form.d, form.constraints)))
                                        / GAIN) {
            int row = Dense.largest(y, form.constraints, 1)[0];
            long inequalities = Arrays.stream(form.least, 0, form.constraints)
                    .filter(least -> least == 0)
                    .count();
            throw StandardForm.contradiction(row, (int) inequalities, form.rows() > form.constraints);
        }
    }

    /** The objective falls without end along a direction that has no curvature, leaves no constraint, and gains more than its L1 terms cost. */
    Optional<double[]> descent(double[] step) {
        double length = Dense.largest(step);
        double[] ray = Arrays.stream(step)
                .map(entry -> Math.abs(entry) > BROKEN * length ? entry : 0)
                .toArray();
        double gain = Dense.dot(form.b, ray, ray.length);
        for (int row = 0; row < form.rows(); row++) {
            double change = form.c.times(row, ray);
            if (Double.isFinite(form.most[row])) {
                gain -= form.most[row] * Math.abs(change);
            } else if ((form.least[row] == 0 ? -change : Math.abs(change)) > BROKEN * form.c.sizesTimes(row, ray)) {
                return Optional.empty();
            }
        }
        double terms = IntStream.range(0, ray.length)
                .mapToDouble(i -> Math.abs(form.b[i] * ray[i]))
                .sum();
        if (!(gain > GAIN * terms)) {
            return Optional.empty();
        }
        double square = IntStream.range(0, ray.length)
                .mapToDouble(i -> form.a.diagonal[i] * ray[i] * ray[i])
                .sum();
        return Optional.of(ray).filter(found -> Dense.dot(found, form.a.times(found), found.length) <= FLAT * square);
    }
}
