package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.factors.SeparatedTail;
import io.schwarz.internal.solvers.models.regression.family.Gaussian;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method on all effects and coefficients together. Where there are {@link Variances} to estimate, a step that nearly fits the
 * coefficients is followed by an update of those. The update converges linearly, so each entry of it is stretched by the secant rule.
 */
record EffectsNewton(EffectsSpace space, @Nullable Variances variances)
        implements Method<Coefficients, EffectsNewton.State> {
    /** The variances have settled once none of their logarithms would move further than this. */
    static final double SETTLED = 1e-4;

    /** They are updated after a step that gains at most this share of the objective. */
    private static final double NEARLY = 1e-4;

    private static final double LONGEST_MOVE = 2;
    private static final int MOST_HALVINGS = 40;

    /**
     * The last step, and the last update of the variances.
     * @param decrement that of the last Newton step
     *
     * @param plain how far the plain update would have moved each
     * @param moves how far each was moved, or would have been if they have settled
     */
    record State(double decrement, double[] plain, double[] moves) {
        double largestMove() {
            return Dense.largest(moves);
        }
    }

    @Override
    public State firstState(Coefficients start) {
        int count = variances == null ? 0 : start.rest().length - space.design.unknowns();
        return new State(
                0,
                new double[count],
                DoubleStream.generate(() -> LONGEST_MOVE).limit(count).toArray());
    }

    @Override
    public Step<Coefficients, State> step(Coefficients u, State state) {
        double before = space.at(u);
        double decrement = space.direction(u).decrement();
        Coefficients target = space.newtonPoint(u);
        double size = variances == null ? SeparatedTail.length(decrement, state.decrement, before) : 1;
        Coefficients next = size == 1 ? target : between(u, size, target);
        for (int halving = 1; !(space.at(next) <= before - 1e-4 * size * decrement + 1e-14 * before); halving++) {
            size = halving < MOST_HALVINGS ? Math.min(1, size / 2) : 0;
            next = size == 0 ? u : between(u, size, target);
        }
        State after = state;
        if (variances != null && (decrement <= NEARLY * before || space.design.family() instanceof Gaussian)) {
            after = update(variances, next, state);
            next = after.largestMove() <= SETTLED ? next : moved(next, after.moves);
        }
        return new Step<>(
                next, new State(decrement, after.plain, after.moves), space.at(next) - before, decrement, size, false);
    }

    /** Rounding must not touch the variances, so they are copied. */
    private Coefficients between(Coefficients u, double size, Coefficients target) {
        Coefficients point = space.vectors().combine(1 - size, u, size, target);
        System.arraycopy(
                u.rest(),
                space.design.unknowns(),
                point.rest(),
                space.design.unknowns(),
                u.rest().length - space.design.unknowns());
        return point;
    }

    /** A plain move that shrinks from a to b over a move of d would reach 0 after a further d b / (a - b). */
    private State update(Variances rule, Coefficients u, State last) {
        double[] now = Arrays.copyOfRange(u.rest(), space.design.unknowns(), u.rest().length);
        double[] plain = Dense.combine(1, rule.updated(u), -1, now);
        double[] moves = new double[plain.length];
        for (int k = 0; k < plain.length; k++) {
            double stretch = 1;
            if (last.plain[k] != 0 && last.largestMove() > SETTLED) {
                double secant = last.moves[k] / (last.plain[k] - plain[k]);
                double most = 3 * Math.max(1, last.moves[k] / last.plain[k]);
                stretch = secant > 0 ? Math.max(1, Math.min(secant, most)) : most;
            }
            moves[k] = plain[k] == 0
                    ? 0
                    : rule.clip(k, now[k] + Math.max(-LONGEST_MOVE, Math.min(LONGEST_MOVE, stretch * plain[k])))
                            - now[k];
        }
        return new State(last.decrement, plain, moves);
    }

    private Coefficients moved(Coefficients u, double[] moves) {
        double[] rest = u.rest().clone();
        DesignMatrix.addScaled(1, moves, 0, rest, space.design.unknowns(), moves.length);
        return new Coefficients(u.groups(), rest);
    }

    @Override
    public void note(State state, SavedState<Coefficients> notes) {
        notes.put("decrement", state.decrement).put("plain-moves", state.plain).put("moves", state.moves);
    }

    @Override
    public State recall(SavedState<Coefficients> notes) {
        return new State(notes.value("decrement"), notes.values("plain-moves"), notes.values("moves"));
    }
}
