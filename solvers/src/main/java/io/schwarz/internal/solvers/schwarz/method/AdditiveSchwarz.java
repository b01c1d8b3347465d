package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Space;
import io.schwarz.internal.solvers.schwarz.space.Vectors;

/** u' = u + tau * (sum of the corrections at u). The state is tau. */
public record AdditiveSchwarz<V>(Space<V> space, StepRule rule) implements Method<V, Double> {
    /** The settings of the four additive methods: a rule for the step, with or without momentum. */
    record Settings(StepRule rule, boolean momentum) implements Scheme {
        @Override
        public <V> Method<V, ?> on(Space<V> space) {
            return momentum ? new AcceleratedSchwarz<>(space, rule) : new AdditiveSchwarz<>(space, rule);
        }
    }

    @Override
    public Double firstState(V start) {
        return rule.first();
    }

    @Override
    public Step<V, Double> step(V u, Double lastTau) {
        Vectors<V> vectors = space.vectors();
        Space.Correction<V> correction = space.all(u);
        StepRule.Choice choice = rule.choose(space, u, correction, lastTau);
        V next = vectors.advance(u, choice.tau(), correction.sum());
        double change =
                Double.isNaN(choice.change()) ? space.energy().change(u, vectors.minus(next, u), 1) : choice.change();
        return new Step<>(next, choice.tau(), change, correction.decrement(), choice.tau(), false);
    }

    @Override
    public void note(Double state, SavedState<V> notes) {
        notes.put("tau", state);
    }

    @Override
    public Double recall(SavedState<V> notes) {
        return notes.value("tau");
    }
}
