package io.schwarz.internal.solvers.method;

import io.schwarz.internal.solvers.space.Subspaces;
import io.schwarz.internal.solvers.space.Vectors;

/** Full corrections one after another: the coarse space, and then each colour. It needs no state. */
public record SuccessiveSchwarz<V>(Subspaces<V> space) implements Method<V, Boolean> {
    @Override
    public Boolean firstState(V start) {
        return true;
    }

    @Override
    public Step<V, Boolean> step(V start, Boolean none) {
        Vectors<V> vectors = space.vectors();
        V u = start;
        double gain = 0;
        for (int colour = space.hasCoarseLevel() ? -1 : 0; colour < space.colours(); colour++) {
            Subspaces.Correction<V> correction = colour < 0 ? space.coarse(u) : space.local(u, colour);
            u = vectors.advance(u, 1, correction.sum());
            gain += correction.decrement();
        }
        return new Step<>(u, none, -gain, gain, 1, false);
    }
}
