package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Space;
import io.schwarz.internal.solvers.schwarz.space.Vectors;

/**
 * Additive Schwarz with momentum and gradient restart. From v = u and t = 1:
 *
 * <pre>{@code
 * u' = v + tau * (sum of the corrections at v)
 * t' = (1 + sqrt(1 + 4 t^2)) / 2,  beta = (t - 1) / t'
 * or t' = 1, beta = 0 if <v - u', u' - u> > 0
 * v' = u' + beta (u' - u), projected onto the bounds
 * }</pre>
 */
public record AcceleratedSchwarz<V>(Space<V> space, StepRule rule) implements Method<V, AcceleratedSchwarz.State<V>> {

    /** The extrapolated point, the parameter t of the momentum, and the last step. */
    public record State<V>(V v, double t, double tau) {}

    @Override
    public State<V> firstState(V start) {
        return new State<>(start, 1, rule.first());
    }

    @Override
    public Step<V, State<V>> step(V u, State<V> state) {
        Vectors<V> vectors = space.vectors();
        Space.Correction<V> correction = space.all(state.v);
        double tau = rule.choose(space, state.v, correction, state.tau).tau();
        V next = vectors.advance(state.v, tau, correction.sum());
        V move = vectors.minus(next, u);
        boolean restart = vectors.dot(vectors.minus(state.v, next), move) > 0;
        double t = restart ? 1 : (1 + Math.sqrt(1 + 4 * state.t * state.t)) / 2;
        double beta = restart ? 0 : (state.t - 1) / t;
        V v = vectors.advance(next, beta, move);
        return new Step<>(
                next, new State<>(v, t, tau), space.energy().change(u, move, 1), correction.decrement(), tau, restart);
    }

    @Override
    public void note(State<V> state, SavedState<V> notes) {
        notes.putVector("extrapolated", state.v).put("clock", state.t).put("tau", state.tau);
    }

    @Override
    public State<V> recall(SavedState<V> notes) {
        return new State<>(notes.vector("extrapolated"), notes.value("clock"), notes.value("tau"));
    }
}
