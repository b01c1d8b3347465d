package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.solvers.schwarz.space.SavedState;
import java.util.Map;

/**
 * An iterative method, which maps an iterate and a state to the next ones.
 *
 * @param <V> the engine's vectors
 * @param <S> all that the next step depends on, beside the iterate
 */
public interface Method<V, S> extends AutoCloseable {
    /**
     * One iteration's result.
     *
     * @param u the new iterate, which is within the bounds
     * @param change its energy less that of the iterate before
     * @param decrement the sum of what each subspace alone could gain at the point that the step began from
     * @param size the factor of the sum of the corrections
     * @param restarted whether what earlier steps had built up was dropped
     */
    record Step<V, S>(V u, S state, double change, double decrement, double size, boolean restarted) {}

    S firstState(V start);

    Step<V, S> step(V u, S state);

    /** Saves a state, with every vector in it. {@link #recall} restores it. */
    void note(S state, SavedState<V> notes);

    S recall(SavedState<V> notes);

    /** Statistics for the run's summary, by the names of their fields. */
    default Map<String, Object> facts(S state) {
        return Map.of();
    }

    /** Waits for any work that it has under way. */
    @Override
    default void close() {}
}
