package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import io.schwarz.internal.solvers.schwarz.coarse.CoarseProblem;
import io.schwarz.internal.solvers.schwarz.correction.Subspaces;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.newton.Newton;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Space;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Conjugate directions whose weights and coarse correction are found together. With the local corrections blended into
 * z by a partition of unity, the last step s and the coarse functions P:
 *
 * <pre>{@code
 * d = a z + b s + P c, where a, b and c minimise the quadratic model of F at u
 * u' = u + t d, by a line search
 * }</pre>
 *
 * Under bounds, s and P are cut to zero where a bound holds u, and d is clipped. A blend need not lead downhill: if d
 * gains less than the safe additive step is sure to, the plain sum of the corrections takes its place. A blend is not
 * symmetric either. So once the gains on a linear problem fall slowly, the plain sum is used for good, and the method
 * is deflated conjugate gradients.
 *
 * @param coarseFirst whether a nonlinear run begins with the coarse problem alone
 */
public record JointSchwarz<V>(Subspaces<V> space, boolean coarseFirst) implements Method<V, JointSchwarz.State<V>> {
    /** A step is slow if it gains more than this share of what the last but one gained. */
    private static final double SLOW = 0.3;

    /**
     * What one iteration hands to the next.
     *
     * @param step s, unless the directions start afresh
     * @param size the last t, or NaN before the first iteration
     * @param ahead the blended corrections at the iterate, if they are known already
     * @param gains the gains of the last two steps, the later first; empty once the plain sum is used for good
     */
    public record State<V>(
            @Nullable V step, double size, double damping, Space.@Nullable Correction<V> ahead, double[] gains) {}

    private record Attempt<V>(Descent<V> descent, V next, Space.@Nullable Correction<V> ahead) {
        Attempt<V> orBetter(Attempt<V> other) {
            return other.descent.change() < descent.change() ? other : this;
        }
    }

    @Override
    public State<V> firstState(V start) {
        return new State<>(null, Double.NaN, Newton.FIRST_DAMPING, null, new double[] {
            Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY
        });
    }

    @Override
    public Step<V, State<V>> step(V u, State<V> state) {
        if (!Double.isNaN(state.size) || !coarseFirst || !space.hasCoarseLevel() || space.isLinear()) {
            return jointStep(u, state);
        }
        // The coarse problem alone is the cheap way past the worst of the nonlinearity, and can lift u off a bound.
        Space.Correction<V> coarse = space.coarse(u);
        Step<V, State<V>> step = jointStep(space.vectors().advance(u, 1, coarse.sum()), state);
        return new Step<>(
                step.u(),
                step.state(),
                step.change() - coarse.decrement(),
                step.decrement() + coarse.decrement(),
                step.size(),
                false);
    }

    private Step<V, State<V>> jointStep(V u, State<V> state) {
        Space.Correction<V> local = state.ahead != null
                ? state.ahead
                : state.gains.length == 0 ? space.local(u, Engine.ALL_COLOURS) : space.blended(u);
        double safe = 1.0 / space.colours();
        Attempt<V> best = attempt(u, local.sum(), state);
        double sure = -safe * local.decrement();
        double damping = Newton.nextDamping(state.damping, best.descent.size());
        if (!(best.descent.change() <= sure) && state.gains.length > 0) {
            V z = space.local(u, Engine.ALL_COLOURS).sum();
            best = best.orBetter(attempt(u, z, state));
            if (!(best.descent.change() <= sure)) {
                double[] first = space.energy().changes(u, z, safe, Descent.TINY);
                double limit = Math.max(safe, space.vectors().largestStep(u, z, 0));
                best = best.orBetter(taken(
                        u,
                        Descent.searched(space, u, z, first[1] / Descent.TINY, safe, first[0], limit)
                                .restarted()));
            }
        }
        Descent<V> descent = best.descent;
        boolean turns = state.gains.length > 0 && space.isLinear() && -descent.change() > SLOW * state.gains[1];
        double[] gains =
                turns || state.gains.length == 0 ? new double[0] : new double[] {-descent.change(), state.gains[0]};
        State<V> next = new State<>(
                descent.conjugate() && !turns ? descent.direction() : null, descent.size(), damping, best.ahead, gains);
        return new Step<>(
                best.next,
                next,
                descent.change(),
                Math.max(local.decrement(), -descent.change()),
                descent.size(),
                !descent.conjugate());
    }

    private Attempt<V> attempt(V u, V z, State<V> state) {
        BlockVectors<V> vectors = space.vectors();
        V mask = vectors.isBounded() ? vectors.inactiveSet(u, z) : null;
        List<V> directions = state.step == null
                ? List.of(z)
                : List.of(z, mask == null ? state.step : vectors.times(state.step, mask));
        CoarseProblem.ModelStep model =
                space.coarseProblem().minimiseModel(u, directions, space.hasCoarseLevel(), mask, state.damping);
        V d = vectors.prolong(model.coefficients(), model.weights(), directions);
        if (space.isLinear()) {
            return taken(u, model.gain() > 0 ? new Descent<>(d, 1, -model.gain(), true) : new Descent<>(d, 0, 0, true));
        }
        return search(u, mask == null ? d : vectors.clip(u, vectors.times(d, mask)), model.gain(), state.size == 1);
    }

    /** Where passes cost more than their arithmetic, the trial of a full step shares one with the next corrections. */
    private Attempt<V> search(V u, V d, double gain, boolean expectFullStep) {
        boolean clipped = space.vectors().isBounded();
        double[] trials = clipped ? new double[] {1, Descent.TINY} : new double[] {1};
        Subspaces.Lookahead<V> look =
                expectFullStep && space.coarseProblem().isSmall() ? space.lookAhead(u, d, trials) : null;
        double[] changes = look != null ? look.changes() : space.energy().changes(u, d, trials);
        double slope = clipped ? changes[1] / Descent.TINY : -2 * gain;
        Descent<V> descent =
                Descent.searched(space, u, d, slope, 1, changes[0], clipped ? 1 : Double.POSITIVE_INFINITY);
        return look != null && descent.size() == 1
                ? new Attempt<>(descent, look.point(), look.blended())
                : taken(u, descent);
    }

    private Attempt<V> taken(V u, Descent<V> descent) {
        return new Attempt<>(descent, descent.from(space.vectors(), u), null);
    }

    @Override
    public void note(State<V> state, SavedState<V> notes) {
        notes.putVector("step", state.step)
                .put("size", state.size)
                .put("damping", state.damping)
                .put("gains", state.gains);
        if (state.ahead != null) {
            notes.putVector("ahead", state.ahead.sum()).put("ahead", state.ahead.decrement());
        }
    }

    @Override
    public State<V> recall(SavedState<V> notes) {
        V ahead = notes.optional("ahead");
        return new State<>(
                notes.optional("step"),
                notes.value("size"),
                notes.value("damping"),
                ahead == null ? null : new Space.Correction<>(ahead, notes.value("ahead")),
                notes.values("gains"));
    }
}
