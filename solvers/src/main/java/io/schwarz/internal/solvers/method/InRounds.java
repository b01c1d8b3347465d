package io.schwarz.internal.solvers.method;

import io.schwarz.internal.solvers.problem.Rounds;
import io.schwarz.internal.solvers.space.BlockVectors;
import io.schwarz.internal.solvers.space.Notes;
import java.util.Map;

/** A method that starts afresh with each round of a problem. */
public record InRounds<V, S>(Method<V, S> method, Rounds rounds, BlockVectors<V> vectors) implements Method<V, S> {
    @Override
    public S firstState(V start) {
        return method.firstState(start);
    }

    @Override
    public Step<V, S> step(V u, S state) {
        double[] next = rounds.next(vectors.toArray(u));
        if (next == null) {
            return method.step(u, state);
        }
        V start = vectors.of(next);
        Step<V, S> step = method.step(start, method.firstState(start));
        return new Step<>(step.u(), step.state(), step.change(), step.decrement(), step.size(), true);
    }

    @Override
    public Map<String, Object> facts(S state) {
        return method.facts(state);
    }

    @Override
    public void note(S state, Notes<V> notes) {
        method.note(state, notes);
    }

    @Override
    public S recall(Notes<V> notes) {
        return method.recall(notes);
    }

    @Override
    public void close() {
        method.close();
    }
}
