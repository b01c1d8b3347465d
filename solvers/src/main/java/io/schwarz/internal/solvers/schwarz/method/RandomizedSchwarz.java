package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Space;
import io.schwarz.internal.solvers.schwarz.space.Vectors;
import java.util.BitSet;
import java.util.List;

/**
 * Randomized subspace correction, after Jiang, Park and Xu: u' = u + w_k for a subspace k drawn at random. The
 * corrections of a batch that may touch are averaged, so that the energy cannot rise. The state counts iterations.
 *
 * @param surveys whether to measure the decrement over all subspaces, as an estimate of the error needs
 */
public record RandomizedSchwarz<V>(Space<V> space, SubspaceSampler sampler, boolean surveys)
        implements Method<V, Integer> {
    record Settings(SubspaceSampler.Rules rules, boolean surveys) implements Scheme {
        static Settings of(Tuning tuning, Traits traits) {
            return new Settings(SubspaceSampler.Rules.of(tuning, traits), traits.surveyed());
        }

        @Override
        public <V> Method<V, ?> on(Space<V> space) {
            return new RandomizedSchwarz<>(space, new SubspaceSampler(space.weights(), rules), surveys);
        }
    }

    @Override
    public Integer firstState(V start) {
        return 0;
    }

    @Override
    public Step<V, Integer> step(V start, Integer iteration) {
        Vectors<V> vectors = space.vectors();
        Scope<V> scope = vectors.scope();
        V u = start;
        double gain = 0;
        double tau = 1;
        for (BitSet batch : sampler.batches(iteration)) {
            Space.Correction<V> correction = space.some(u, batch);
            tau = space.safeStep(batch);
            u = vectors.advance(u, tau, correction.sum());
            gain += correction.decrement();
            scope.keepOnly(List.of(u));
        }
        double change = space.energy().change(start, vectors.minus(u, start), 1);
        // The draws may have missed the very subspaces that hold the error.
        return new Step<>(u, iteration + 1, change, surveys ? space.all(start).decrement() : gain, tau, false);
    }

    @Override
    public void note(Integer state, SavedState<V> saved) {
        saved.put("draws", state);
    }

    @Override
    public Integer recall(SavedState<V> saved) {
        return (int) saved.value("draws");
    }
}
