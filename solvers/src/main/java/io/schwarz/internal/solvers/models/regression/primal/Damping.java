package io.schwarz.internal.solvers.models.regression.primal;

import io.schwarz.internal.solvers.models.regression.rows.Moments;

/**
 * What is added to the Hessian's diagonal, as in the method of Levenberg and Marquardt. It makes the matrix safe to
 * factorise. Under a nonlinear link it also limits the step of a coefficient with next to no curvature, such as that of a
 * rare level, since the quadratic model says little of a margin that has moved far.
 *
 * @param unit the size of a typical margin if that has a unit, as under the identity link; otherwise 0
 */
record Damping(Moments moments, double unit) {
    /** How far the first steps in one coefficient may move a typical margin. */
    private static final double TRUST_RADIUS = 6;

    private static final int STEPS_TO_DOUBLE = 4;

    /** For a coefficient with this curvature and slope, once the Hessian has been measured so many times. */
    double of(int feature, double curvature, double slope, int measured) {
        boolean intercept = feature == moments.width();
        double deviation = intercept ? 1 : moments.deviation(feature);
        double typical = intercept ? 1 : deviation * Math.sqrt(moments.rows() / Math.max(1, moments.counts()[feature]));
        double radius = unit != 0
                ? Double.POSITIVE_INFINITY
                : Math.scalb(TRUST_RADIUS, Math.min(100, measured / STEPS_TO_DOUBLE));
        return Math.max(0, Math.abs(slope) * typical / radius - curvature)
                + 1e-12 * curvature
                + 1e-24 * deviation * deviation;
    }

    /** The size of a typical margin. */
    double marginScale() {
        return unit != 0 ? Math.abs(unit) : 1;
    }
}
