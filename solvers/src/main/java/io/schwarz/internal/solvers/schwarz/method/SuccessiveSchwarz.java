package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Space;
import io.schwarz.internal.solvers.schwarz.space.Vectors;
import java.util.List;

/** Full corrections one after another: on a mesh, the coarse space and then each colour. It needs no state. */
public record SuccessiveSchwarz<V>(Space<V> space) implements Method<V, Boolean> {
    @Override
    public Boolean firstState(V start) {
        return true;
    }

    @Override
    public Step<V, Boolean> step(V start, Boolean none) {
        Vectors<V> vectors = space.vectors();
        Scope<V> scope = vectors.scope();
        V u = start;
        double gain = 0;
        for (int stage = 0; stage < space.stages(); stage++) {
            Space.Correction<V> correction = space.stage(u, stage);
            u = vectors.advance(u, 1, correction.sum());
            gain += correction.decrement();
            scope.keepOnly(List.of(u));
        }
        return new Step<>(u, none, -gain, gain, 1, false);
    }

    @Override
    public void note(Boolean state, SavedState<V> notes) {
        // There is no state.
    }

    @Override
    public Boolean recall(SavedState<V> notes) {
        return true;
    }
}
