package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.solvers.schwarz.space.Preconditioned;
import io.schwarz.internal.solvers.schwarz.space.Space;

/** A method with its settings, which is yet to be given a space. */
public interface Scheme {
    <V> Method<V, ?> on(Space<V> space);

    /** On a space whose corrections are a linear map of its gradient, of which a method may take advantage. */
    default Method<double[], ?> onPreconditioned(Preconditioned space) {
        return on(space);
    }
}
