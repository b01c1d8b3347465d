package io.schwarz.internal.solvers.schwarz.certificate;

import io.schwarz.internal.solvers.schwarz.space.SavedState;

/**
 * The maximum norms of a run's last three steps. While they shrink fast enough, the rest of their geometric series
 * estimates the solution's error.
 */
final class Contraction {
    /** The rate is taken to be no better than this, and is trusted only up to {@link #SLOWEST}. */
    private static final double FASTEST = 0.5;

    private static final double SLOWEST = 0.7;

    private static final double MARGIN = 2.5;

    /** The latest first, or NaN where a step was not measured. */
    private double[] steps = {Double.NaN, Double.NaN, Double.NaN};

    void after(double step) {
        steps = new double[] {step, steps[0], steps[1]};
    }

    /** The sum of the steps to come, or NaN if the last ones do not tell. */
    double rest() {
        double rate = Math.max(FASTEST, Math.max(steps[0] / steps[1], steps[1] / steps[2]));
        return rate <= SLOWEST ? MARGIN * Math.max(steps[0], steps[1] / 4) * rate / (1 - rate) : Double.NaN;
    }

    void note(SavedState<?> notes) {
        notes.put("steps", steps);
    }

    void recall(SavedState<?> notes) {
        steps = notes.values("steps");
    }
}
