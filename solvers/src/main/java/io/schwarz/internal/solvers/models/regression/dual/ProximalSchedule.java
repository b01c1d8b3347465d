package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.internal.solvers.linear.dense.Dense;

/**
 * Chooses the weights of each {@link ProximalTerm}: theta times the diagonal of the Hessian.
 *
 * @param hasNullDirections whether a coordinate may have neither curvature nor a penalty, as a principal axis under L1 alone
 */
record ProximalSchedule(DualSettings settings, int outputs, boolean hasNullDirections) {
    /** The centre lags if the sweeps' error is below this share of its step. */
    private static final double CENTRE_LAGS = 0.05;

    /** Theta then falls by this factor in each iteration. */
    private static final double THETA_FALL = 0.87;

    /** It stays above this share of its first value. */
    private static final double LEAST_THETA = 0.2;

    /**
     * The next theta. It falls where the sweeps are far ahead of the centre, much as ADMM balances its residuals: a smaller
     * theta makes the sweeps converge more slowly, and the centre faster. The centre's step is the proximal term itself.
     *
     * @param w the coefficients that the present term has given
     * @param gap that of the proximal problem, which is the sweeps' error
     */
    double theta(ProximalTerm term, double[] w, double gap) {
        if (term.theta() == 0 || !settings.adapts()) {
            return settings.theta();
        }
        boolean lags = term.age() >= 3 && gap < CENTRE_LAGS * term.value(w);
        return Math.max(LEAST_THETA * settings.theta(), (lags ? THETA_FALL : 1) * term.theta());
    }

    /** The Hessian is measured after 0, 1, 2, 4, 8 and so on iterations, as it settles. */
    boolean isCurvatureDue(ProximalTerm term) {
        return settings.theta() > 0 && (Integer.bitCount(term.age()) <= 1 || term.theta() == 0);
    }

    /**
     * The next weights. A coefficient that has overshot has lost its curvature for the moment, so a weight falls at most
     * tenfold at a time.
     *
     * @param diagonal that of the Hessian, if it was due
     */
    double[] weights(ProximalTerm before, double theta, double[] diagonal) {
        if (!isCurvatureDue(before)) {
            return theta == before.theta()
                    ? before.weights()
                    : Dense.combine(theta / before.theta(), before.weights(), 0, before.weights());
        }
        // Principal axes under L1 alone are standardised, so their curvatures can be compared.
        double floor = hasNullDirections ? 1e-12 * Dense.largest(diagonal) : Double.MIN_NORMAL;
        double[] weights = new double[diagonal.length];
        for (int first = 0; first < weights.length; first += outputs) {
            double total = 0;
            for (int i = first; i < first + outputs; i++) {
                total += diagonal[i];
            }
            for (int i = first; i < first + outputs; i++) {
                weights[i] = Math.max(
                        theta * diagonal[i] + 1e-12 * total + floor,
                        before.theta() == 0 ? 0 : before.weights()[i] / 10);
            }
        }
        return weights;
    }
}
