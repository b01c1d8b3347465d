package io.schwarz.internal.solvers.method;

import io.schwarz.internal.solvers.space.Space;

/** Chooses the step tau of u' = v + tau * (sum of the corrections at v). */
public interface StepRule<V> {
    /** A step, with the energy's change from v if the rule has computed it, and else NaN. */
    record Choice(double tau, double change) {}

    Choice choose(V v, Space.Correction<V> correction, double lastTau);

    /** Always the same step. */
    static <V> StepRule<V> fixed() {
        return (v, correction, lastTau) -> new Choice(lastTau, Double.NaN);
    }
}
