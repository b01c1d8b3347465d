package io.schwarz.internal.solvers.schwarz.model;

import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.space.Iterates;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Space;

/** A model whose problem is a {@link Space}, so that any method can run on it. */
public interface SpaceModel<V, A> extends Model<V, A> {
    Space<V> space();

    @Override
    default Iterates<V> iterates() {
        return space().vectors();
    }

    @Override
    default V start() {
        return space().vectors().start();
    }

    @Override
    default Method<V, ?> method() {
        return choices().scheme().on(space());
    }

    @Override
    default void note(SavedState<V> notes) {
        space().note(notes);
    }

    @Override
    default void recall(SavedState<V> notes) {
        space().recall(notes);
    }
}
