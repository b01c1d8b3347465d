package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.solvers.schwarz.correction.Subspaces;
import io.schwarz.internal.solvers.schwarz.newton.LineSearch;
import io.schwarz.internal.solvers.schwarz.space.Preconditioned;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Space;
import io.schwarz.internal.solvers.schwarz.space.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * Nonlinear conjugate directions on the sum z of the corrections. With the last step s and the gradient's change y:
 *
 * <pre>{@code
 * d = z + max(0, -z.y / s.y) s
 * u' = the best of a search along d, a search along z, and the safe step along z
 * }</pre>
 *
 * Under bounds each direction is clipped first, and searched from 0 to 1. Without them, and with a quadratic energy,
 * this is the preconditioned conjugate gradient method.
 */
public record ConjugateSchwarz<V>(Space<V> space) implements Method<V, ConjugateSchwarz.State<V>> {
    /** How the coarse space is used. */
    enum Coarse {
        /** Its correction is one more in the sum. */
        ADDITIVE,
        /** It is minimised over together with the directions. */
        JOINT
    }

    record Settings(Coarse coarse, int memory) implements Scheme {
        static Settings of(Tuning tuning, Traits traits) {
            return new Settings(
                    tuning.takeIf(
                            traits.joins(),
                            Setting.COARSE,
                            traits.automatic() ? Coarse.JOINT : Coarse.ADDITIVE,
                            Coarse.ADDITIVE),
                    tuning.takeIf(traits.memory() > 0, Setting.MEMORY, traits.memory(), 0));
        }

        @Override
        public <V> Method<V, ?> on(Space<V> space) {
            return coarse == Coarse.JOINT && space instanceof Subspaces<V> subspaces
                    ? new JointSchwarz<>(subspaces, true)
                    : new ConjugateSchwarz<>(space);
        }

        @Override
        public Method<double[], ?> onPreconditioned(Preconditioned space) {
            return new QuasiNewtonSchwarz(space, memory);
        }
    }

    private static final double ACCURACY = 0.02;

    /** The last step, its size, and the gradient where it began. */
    public record State<V>(V step, double size, V gradient) {}

    @Override
    public State<V> firstState(V start) {
        V zero = space.vectors().minus(start, start);
        return new State<>(zero, space.safeStep(), zero);
    }

    @Override
    public Step<V, State<V>> step(V u, State<V> last) {
        Vectors<V> vectors = space.vectors();
        Space.WithGradient<V> here = space.allWithGradient(u);
        V z = here.correction().sum();
        V y = vectors.minus(here.gradient(), last.gradient);
        double curvature = vectors.dot(last.step, y);
        double beta = curvature > 0 ? Math.max(0, -vectors.dot(z, y) / curvature) : 0;
        V d = beta > 0 ? vectors.addScaled(z, beta, last.step) : z;
        Descent<V> best = space.isLinear()
                ? Descent.exact(space, u, d, vectors.dot(here.gradient(), d), last.size)
                : bestOfThree(u, here.gradient(), d, z, last.size);
        V next = best.from(vectors, u);
        boolean restarted = curvature > 0 && (beta == 0 || !best.conjugate());
        State<V> state =
                new State<>(vectors.minus(next, u), best.size() > 0 ? best.size() : last.size, here.gradient());
        return new Step<>(next, state, best.change(), here.correction().decrement(), best.size(), restarted);
    }

    private Descent<V> bestOfThree(V u, V gradient, V d, V z, double guess) {
        Vectors<V> vectors = space.vectors();
        double limit = vectors.isBounded() ? 1 : Double.POSITIVE_INFINITY;
        List<V> directions = new ArrayList<>(List.of(vectors.clip(u, d), vectors.clip(u, z)));
        List<LineSearch> searches = new ArrayList<>();
        for (V direction : directions) {
            searches.add(new LineSearch().start(vectors.dot(gradient, direction), guess, limit, ACCURACY));
        }
        if (vectors.isBounded()) { // without bounds, the search along z covers the safe step
            directions.add(z);
            searches.add(new LineSearch().start(vectors.dot(gradient, z), space.safeStep(), space.safeStep(), 1));
        }
        space.energy().search(u, directions, searches);
        int best = 0;
        for (int k = 1; k < searches.size(); k++) {
            best = searches.get(k).change() < searches.get(best).change() ? k : best;
        }
        return new Descent<>(
                directions.get(best),
                searches.get(best).step(),
                searches.get(best).change(),
                best == 0);
    }

    @Override
    public void note(State<V> state, SavedState<V> notes) {
        notes.putVector("step", state.step).put("size", state.size).putVector("gradient", state.gradient);
    }

    @Override
    public State<V> recall(SavedState<V> notes) {
        return new State<>(notes.vector("step"), notes.value("size"), notes.vector("gradient"));
    }
}
