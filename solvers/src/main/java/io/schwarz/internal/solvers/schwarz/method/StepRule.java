package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.solvers.schwarz.space.Space;

/** Chooses the step tau of u' = v + tau * (sum of the corrections at v). */
public interface StepRule {
    /** A step, with the energy's change from v if the rule has computed it, and else NaN. */
    record Choice(double tau, double change) {}

    /** Always the same step. */
    record Fixed(double first) implements StepRule {
        static Fixed of(Tuning tuning, Traits traits) {
            return new Fixed(tuning.take(Setting.STEP, Math.min(1, traits.safeStep())));
        }

        @Override
        public <V> Choice choose(Space<V> space, V v, Space.Correction<V> correction, double lastTau) {
            return new Choice(lastTau, Double.NaN);
        }
    }

    /** The step to begin from. */
    double first();

    <V> Choice choose(Space<V> space, V v, Space.Correction<V> correction, double lastTau);
}
