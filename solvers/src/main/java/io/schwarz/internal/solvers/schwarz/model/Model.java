package io.schwarz.internal.solvers.schwarz.model;

import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.space.Iterates;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the driver loop minimises: a start, a method, a certificate, and the choices that follow from the model's advice.
 *
 * @param <V> the method's vectors
 * @param <A> the solution that they stand for
 */
public interface Model<V, A> {
    /** Reads the iterate of a checkpoint in an earlier format, whose vectors differ. The method restarts from there. */
    interface Migration<V> {
        V iterate(List<VectorStore.Part> parts, VectorStore store);
    }

    /** Another model of the same problem. It gets the best iterate so far, or null if a checkpoint gives one. */
    interface Successor<V, A> {
        Model<?, A> from(@Nullable V iterate);
    }

    Choices choices();

    Iterates<V> iterates();

    /** A new certificate. It may begin from a proven bound on the minimum, unless that is NaN. */
    Certificate<V> certificate(double bound);

    /** The solution at a run's end. This is the last word on convergence: a model may withdraw the claim. */
    Result<A> conclude(Result<V> end);

    V start();

    Method<V, ?> method();

    /** Saves whatever the model has kept that later steps depend on. {@link #recall} restores it. */
    default void note(SavedState<V> notes) {}

    default void recall(SavedState<V> notes) {}

    /** Whether the history shows a stall by the model's own measure. */
    default boolean isSlow(List<Iteration> history) {
        return false;
    }

    /** What takes over if the run stalls. */
    default Optional<Successor<V, A>> successor() {
        return Optional.empty();
    }

    default Optional<Migration<V>> migration(int format) {
        return Optional.empty();
    }
}
