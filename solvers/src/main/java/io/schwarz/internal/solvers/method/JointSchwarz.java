package io.schwarz.internal.solvers.method;

import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.newton.LineSearch;
import io.schwarz.internal.solvers.newton.Newton;
import io.schwarz.internal.solvers.space.CoarseProblem;
import io.schwarz.internal.solvers.space.Subspaces;
import io.schwarz.internal.solvers.space.Vectors;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Conjugate directions whose weights and coarse correction are found together. With the sum z of the local corrections,
 * the last step s and the coarse functions P:
 *
 * <pre>{@code
 * d = a z + b s + P c, where a, b and c minimise the quadratic model of F at u
 * u' = u + t d, by a line search
 * }</pre>
 *
 * For a quadratic energy t is 1, and this is the deflated conjugate gradient method. Under bounds, s and P are cut to
 * zero where a bound holds u, and d is clipped. If d gains less than the safe step along z is sure to, z is searched.
 */
public record JointSchwarz<V>(Subspaces<V> space) implements Method<V, JointSchwarz.State<V>> {
    /** The last step, if it is to be used, the model's damping, and whether this is the first iteration. */
    public record State<V>(@Nullable V step, double damping, boolean first) {}

    @Override
    public State<V> firstState(V start) {
        return new State<>(null, Newton.FIRST_DAMPING, true);
    }

    @Override
    public Step<V, State<V>> step(V u, State<V> state) {
        if (!state.first || !space.hasCoarseLevel() || Boolean.getBoolean("nofirst")) {
            return jointStep(u, state);
        }
        // The cut coarse functions cannot lift u off a bound, so the bounded coarse problem goes first.
        Subspaces.Correction<V> coarse = space.coarse(u);
        Step<V, State<V>> step =
                jointStep(space.vectors().project(space.vectors().addScaled(u, 1, coarse.sum())), state);
        return new Step<>(
                step.u(),
                step.state(),
                step.change() - coarse.decrement(),
                step.decrement() + coarse.decrement(),
                step.size(),
                false);
    }

    private Step<V, State<V>> jointStep(V u, State<V> state) {
        Vectors<V> vectors = space.vectors();
        Subspaces.Correction<V> local = space.local(u, Engine.ALL_COLOURS);
        V z = local.sum();
        V mask = vectors.isBounded() ? vectors.unheld(u, z) : null;
        List<V> directions = state.step == null
                ? List.of(z)
                : List.of(z, mask == null ? state.step : vectors.times(state.step, mask));
        CoarseProblem.ModelStep model =
                space.coarseProblem().minimiseModel(u, directions, space.hasCoarseLevel(), mask, state.damping);
        V d = vectors.prolong(model.coefficients(), model.weights(), directions);
        Descent<V> descent = descend(u, mask == null ? d : vectors.clip(u, vectors.times(d, mask)), model.gain());
        double damping = Newton.nextDamping(state.damping, descent.size());
        double size = descent.size() * model.weights()[0];
        double safe = 1.0 / space.colours();
        if (Boolean.getBoolean("dbg")) {
            System.err.println("D=" + local.decrement() + " gain=" + model.gain() + " got=" + descent.change() + " t="
                    + descent.size() + " w=" + Arrays.toString(model.weights()) + " mu=" + state.damping);
        }
        if (!(descent.change() <= -safe * local.decrement())) {
            double limit = Math.max(safe, vectors.largestStep(u, z, 0));
            Descent<V> plain = Descent.searched(space, u, z, safe, limit, false);
            if (plain.change() < descent.change()) {
                descent = plain;
                size = plain.size();
            }
        }
        State<V> next = new State<>(descent.conjugate() ? descent.direction() : null, damping, false);
        double decrement = Math.max(local.decrement(), -descent.change());
        return new Step<>(descent.from(vectors, u), next, descent.change(), decrement, size, !descent.conjugate());
    }

    private Descent<V> descend(V u, V d, double gain) {
        if (space.vectors().isBounded()) {
            return Descent.searched(space, u, d, 1, 1, true);
        }
        if (space.energy().isQuadratic()) {
            return gain > 0 ? new Descent<>(d, 1, -gain, true) : new Descent<>(d, 0, 0, true);
        }
        LineSearch search = new LineSearch().start(-2 * gain, 1, Double.POSITIVE_INFINITY, Newton.SEARCH_ACCURACY);
        space.energy().search(u, List.of(d), List.of(search));
        return new Descent<>(d, search.step(), search.change(), true);
    }
}
