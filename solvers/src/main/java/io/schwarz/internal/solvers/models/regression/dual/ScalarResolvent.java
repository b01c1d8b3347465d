package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.internal.solvers.models.regression.family.Batch;
import io.schwarz.internal.solvers.models.regression.family.Family;

/** The step of a row with one margin x: the root of x - m - a (r(x) - q), by Newton's method within a bracket. */
final class ScalarResolvent implements Resolvent {
    private static final int MOST_STEPS = 200;

    private final Family family;
    private final Batch row = new Batch(1, 1);

    ScalarResolvent(Family family) {
        this.family = family;
        row.size = 1;
    }

    /** The function's slope is at least 1, so the root is no further from any x than the value there. */
    @Override
    public void step(double response, double[] margins, double[] gains, double[] residuals, int at) {
        double a = gains[0];
        row.responses[0] = response;
        double x = margins[0];
        double low = Double.NEGATIVE_INFINITY;
        double high = Double.POSITIVE_INFINITY;
        double before = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MOST_STEPS; step++) {
            row.margins[0] = x;
            family.evaluate(row);
            double value = x - margins[0] - a * (row.residuals[0] - residuals[at]);
            double move = value / (1 + a * row.curvatures[0]);
            if (Math.abs(move) <= 1e-5 * Math.abs(x - margins[0]) + 1e-15 * Math.abs(x)) {
                double tangent = row.residuals[0] + row.curvatures[0] * move;
                residuals[at] =
                        Math.max(family.leastResidual(response), Math.min(family.mostResidual(response), tangent));
                return;
            }
            low = Math.max(low, value < 0 ? x : x - value);
            high = Math.min(high, value > 0 ? x : x - value);
            boolean trusted = x - move >= low && x - move <= high && Math.abs(move) <= before / 2;
            // A bracket can be exponentially wide, so it is halved on a logarithmic scale.
            double next = trusted ? x - move : x - Math.signum(value) * Math.min((high - low) / 2, 1 + Math.abs(x));
            before = Math.abs(next - x);
            x = next;
        }
    }
}
