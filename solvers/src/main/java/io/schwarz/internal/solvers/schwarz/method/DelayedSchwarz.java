package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Space;
import io.schwarz.internal.solvers.schwarz.space.Vectors;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The asynchronous method of Tai and Tseng with delays that are drawn from a seed, so that a run repeats:
 *
 * <pre>{@code
 * u(t + 1) = projection of u(t) + gamma * sum over k of w_k(u(t - delay_k)),  0 <= delay_k <= bound
 * }</pre>
 */
public record DelayedSchwarz<V>(Space<V> space, Delays.Rule rule, long seed)
        implements Method<V, DelayedSchwarz.State<V>> {
    /** The iterates before the present one, the latest first. */
    public record State<V>(List<V> earlier, Delays delays) {}

    @Override
    public State<V> firstState(V start) {
        return new State<>(List.of(), rule.start());
    }

    @Override
    public Step<V, State<V>> step(V u, State<V> state) {
        Vectors<V> vectors = space.vectors();
        List<V> iterates = Stream.concat(Stream.of(u), state.earlier.stream()).toList();
        SplittableRandom random = new SplittableRandom((seed << 32) + state.delays.iteration());
        Map<Integer, BitSet> byDelay = new TreeMap<>();
        Delays delays = state.delays;
        for (int k = 0, count = space.weights().length; k < count; k++) {
            int delay = random.nextInt(iterates.size());
            byDelay.computeIfAbsent(delay, none -> new BitSet()).set(k);
            delays = delays.with(delay);
        }
        Space.Correction<V> sum = byDelay.entrySet().stream()
                .map(chosen -> space.some(iterates.get(chosen.getKey()), chosen.getValue()))
                .reduce((a, b) -> a.plus(b, vectors))
                .orElseThrow();
        V next = vectors.advance(u, delays.gamma(), sum.sum());
        double change = space.energy().change(u, vectors.minus(next, u), 1);
        // Older decrements are larger, and say little of what this step could gain.
        Delays after = rule.after(delays, delays.gamma(), change, sum.decrement() / iterates.size());
        return new Step<>(
                next,
                new State<>(iterates.subList(0, Math.min(iterates.size(), rule.bound())), after),
                change,
                sum.decrement(),
                delays.gamma(),
                false);
    }

    @Override
    public Map<String, Object> facts(State<V> state) {
        return state.delays.facts();
    }

    @Override
    public void note(State<V> state, SavedState<V> notes) {
        state.delays.note(notes);
        IntStream.range(0, state.earlier.size()).forEach(i -> notes.putVector("earlier" + i, state.earlier.get(i)));
    }

    @Override
    public State<V> recall(SavedState<V> notes) {
        return new State<>(
                IntStream.iterate(0, i -> notes.optional("earlier" + i) != null, i -> i + 1)
                        .mapToObj(i -> notes.vector("earlier" + i))
                        .toList(),
                Delays.recall(notes));
    }
}
