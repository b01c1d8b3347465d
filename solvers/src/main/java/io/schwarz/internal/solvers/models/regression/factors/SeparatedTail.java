package io.schwarz.internal.solvers.models.regression.factors;

/**
 * Where some levels together separate a few rows, the last steps of an unpenalised fit each move those rows' margins by 1, and so gain 1 / e
 * of what the step before did. All else has converged by then, so such a step can be much longer.
 */
public final class SeparatedTail {
    private static final double STRETCH = 5;

    /** The tail is sought once a step gains less than this share of the objective. */
    private static final double LATE = 1e-6;

    private SeparatedTail() {}

    /** The length of a Newton step with this decrement, after one with another. */
    public static double length(double decrement, double before, double objective) {
        return decrement < LATE * objective && decrement > 0.3 * before && decrement < 0.5 * before ? STRETCH : 1;
    }
}
