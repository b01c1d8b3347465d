package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import io.schwarz.internal.solvers.schwarz.problem.OuterLoop;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import java.util.Map;

/** Runs a method within a problem's outer loop, and restarts it with each round. */
public record OuterLoopMethod<V, S>(Method<V, S> method, OuterLoop outerLoop, BlockVectors<V> vectors)
        implements Method<V, OuterLoopMethod.State<S>> {
    /** The method's own state, after {@code age} iterations of this round. */
    public record State<S>(S inner, int age) {}

    @Override
    public State<S> firstState(V start) {
        return new State<>(method.firstState(start), 0);
    }

    @Override
    public Step<V, State<S>> step(V u, State<S> state) {
        double[] next = outerLoop.next(vectors.toArray(u), state.age);
        V start = next == null ? u : vectors.of(next);
        State<S> before = next == null ? state : firstState(start);
        Step<V, S> step = method.step(start, before.inner);
        return new Step<>(
                step.u(),
                new State<>(step.state(), before.age + 1),
                step.change(),
                step.decrement(),
                step.size(),
                next != null || step.restarted());
    }

    @Override
    public Map<String, Object> facts(State<S> state) {
        return method.facts(state.inner);
    }

    @Override
    public void note(State<S> state, SavedState<V> notes) {
        method.note(state.inner, notes.put("round-age", state.age));
    }

    @Override
    public State<S> recall(SavedState<V> notes) {
        return new State<>(method.recall(notes), (int) notes.value("round-age"));
    }

    @Override
    public void close() {
        method.close();
    }
}
