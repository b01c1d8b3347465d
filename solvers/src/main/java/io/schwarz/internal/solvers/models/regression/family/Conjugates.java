package io.schwarz.internal.solvers.models.regression.family;

/** Finds the least value of loss(m) + r m by Newton's method, for a convex family that has no formula for it. */
final class Conjugates {
    private static final int MOST_STEPS = 300;

    private final Family family;
    private final Batch row = new Batch(1, 1);

    Conjugates(Family family) {
        this.family = family;
        row.size = 1;
    }

    private double value(double margin, double residual) {
        row.margins[0] = margin;
        family.evaluate(row);
        return row.losses[0] + residual * margin;
    }

    /**
     * Begins at the guess, or at the fallback if that is better. What the last step still promises is taken off, and a search
     * that fails gives minus infinity, so the result serves a lower bound in any case.
     */
    double least(double response, double residual, double guess, double fallback) {
        if (residual == 0 || !(residual > family.leastResidual(response) && residual < family.mostResidual(response))) {
            return residual == 0 ? 0 : Double.NEGATIVE_INFINITY;
        }
        row.responses[0] = response;
        double other = value(fallback, residual);
        double margin = guess;
        double value = value(margin, residual);
        if (!(value <= other)) {
            margin = fallback;
            value = value(margin, residual);
        }
        for (int count = 0; count < MOST_STEPS; count++) {
            double step = (row.residuals[0] - residual) / row.curvatures[0];
            double promised = step * (row.residuals[0] - residual);
            double size = row.losses[0] + Math.abs(residual * margin);
            if (promised <= 1e-14 * size + 1e-40) {
                return value - promised;
            }
            double next = value(margin + step, residual);
            for (; !(next <= value + 1e-13 * size) && count < MOST_STEPS; count++) {
                step /= 4;
                next = value(margin + step, residual);
            }
            margin += step;
            value = next;
        }
        return Double.NEGATIVE_INFINITY;
    }
}
