package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.InputException;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.schwarz.space.Composite;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Space;
import io.schwarz.internal.solvers.schwarz.space.SplitTerms;
import java.util.BitSet;
import java.util.List;

/**
 * Randomized Peaceman-Rachford splitting: the parts of a batch take {@link SplitTerms}' steps at once. By Theorem 4.1 of
 * Jiang, Park and Xu, this is {@link RandomizedSchwarz} on the dual problem. It never forms the dual energy, so its
 * steps report no change; a duality gap ends it.
 */
public record PeacemanRachford<V>(Composite<V> problem, SubspaceSampler sampler) implements Method<V, Integer> {
    record Settings(SubspaceSampler.Rules rules) implements Scheme {
        static Settings of(Tuning tuning, Traits traits) {
            if (traits.surveyed()) {
                throw unsuited();
            }
            return new Settings(SubspaceSampler.Rules.of(tuning, traits));
        }

        private static InputException unsuited() {
            return new InputException(
                    "Option `method=peaceman-rachford` needs an energy F + sum G_j(B_j v) with a strongly convex F, as fit and denoise have. Try randomized, which is its dual.");
        }

        @Override
        public <V> Method<V, ?> on(Space<V> space) {
            if (space instanceof Composite<V> composite) {
                return new PeacemanRachford<>(composite, new SubspaceSampler(space.weights(), rules));
            }
            throw unsuited();
        }
    }

    @Override
    public Integer firstState(V start) {
        return 0;
    }

    @Override
    public Step<V, Integer> step(V start, Integer iteration) {
        Scope<V> scope = problem.vectors().scope();
        V state = start;
        for (BitSet batch : sampler.batches(iteration)) {
            state = problem.relax(state, batch, sampler.seed());
            scope.keepOnly(List.of(state));
        }
        return new Step<>(state, iteration + 1, Double.NaN, Double.NaN, 1, false);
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
