package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.solvers.schwarz.space.Space;

/**
 * Park's backtracking. Try tau / rho, and multiply by rho until the point is within the bounds and
 *
 * <pre>{@code
 * E(v + tau * sum w_k) - E(v) <= tau * sum (E(v + w_k) - E(v))
 * }</pre>
 *
 * The safe step satisfies both in exact arithmetic, and is accepted unchecked.
 */
public record Backtracking(double first, double rho) implements StepRule {
    private static final double SLACK = 1e-12;
    private static final int TRIALS_PER_PASS = 3;

    static Backtracking of(Tuning tuning, Traits traits) {
        return new Backtracking(Fixed.of(tuning, traits).first(), tuning.take(Setting.SHRINK, 0.5));
    }

    @Override
    public <V> Choice choose(Space<V> space, V v, Space.Correction<V> correction, double lastTau) {
        double safe = space.safeStep();
        double feasible = space.vectors().largestStep(v, correction.sum(), SLACK);
        double tau = correction.decrement() > 0 ? lastTau / rho : safe;
        while (tau > feasible && tau > safe) {
            tau *= rho;
        }
        while (true) {
            double[] trials = new double[TRIALS_PER_PASS];
            for (int i = 0; i < trials.length; i++, tau *= rho) {
                trials[i] = tau > safe * (1 + 1e-9) ? tau : safe;
            }
            double[] changes = space.energy().changes(v, correction.sum(), trials);
            for (int i = 0; i < trials.length; i++) {
                if (trials[i] == safe || changes[i] <= -trials[i] * correction.decrement()) {
                    return new Choice(trials[i], changes[i]);
                }
            }
        }
    }
}
