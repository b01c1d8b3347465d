package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.space.Preconditioned;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Conjugate directions with a memory: L-BFGS whose first guess at the inverse Hessian is the sum of the subspaces'
 * Newton steps. Entries that a bound or a kink holds are left out, and a step stops at both, as in Andrew and Gao's
 * orthant-wise method. One pass gives a trial's energy and gradient, so an iteration is mostly one pass.
 *
 * <p>Wherever the problem can afford its exact Hessian, the step is that of Newton's proximal method instead.
 */
public record QuasiNewtonSchwarz(Preconditioned problem, int memory)
        implements Method<double[], QuasiNewtonSchwarz.State> {
    /** A step below this has collapsed. */
    private static final double COLLAPSE = 0.02;

    /** A step s, and the change y of the gradient over it. */
    public record Pair(double[] s, double[] y) {}

    /** The remembered pairs, the newest first, and the iteration at which the curvature is measured next. */
    public record State(List<Pair> pairs, int iteration, int refreshAt) {}

    @Override
    public State firstState(double[] start) {
        return new State(List.of(), 0, 0);
    }

    @Override
    public Step<double[], State> step(double[] u, State state) {
        Preconditioned.Slope here = problem.slope(u);
        double[] target = problem.newtonPoint(u, state.iteration);
        ArmijoStep trial = target == null
                ? null
                : ArmijoStep.search(problem, u, t -> t == 1 ? target : Dense.combine(1, u, t, minus(target, u)));
        if (target == null || trial == null) {
            return rememberingStep(u, here, state);
        }
        double decrement = -(dot(here.smooth(), minus(target, u)) + problem.kinkChange(u, target)) / 2;
        return new Step<>(
                trial.point(),
                new State(List.of(), state.iteration + 1, 0),
                trial.change(),
                decrement,
                trial.size(),
                false);
    }

    private Step<double[], State> rememberingStep(double[] u, Preconditioned.Slope here, State state) {
        int refreshAt = state.refreshAt;
        if (state.iteration >= refreshAt) {
            problem.refresh(u);
            refreshAt = state.iteration + problem.refreshInterval(state.iteration);
        }
        double[] d = direction(here, state.pairs);
        double decrement = Math.max(0, -dot(here.steepest(), d) / 2);
        ArmijoStep trial = decrement > 0 ? ArmijoStep.search(problem, u, t -> problem.advance(u, here, t, d)) : null;
        if (trial == null) {
            return new Step<>(u, new State(List.of(), state.iteration + 1, 0), 0, decrement, 0, true);
        }
        boolean restart = trial.size() < COLLAPSE;
        if (restart) {
            problem.distrust();
        }
        List<Pair> pairs = Stream.concat(Stream.of(new Pair(trial.s(), trial.y())), state.pairs.stream())
                .limit(restart ? 1 : memory)
                .toList();
        return new Step<>(
                trial.point(),
                new State(pairs, state.iteration + 1, restart ? 0 : refreshAt),
                trial.change(),
                decrement,
                trial.size(),
                restart);
    }

    /** The two-loop recursion, on the entries that are not held. */
    private double[] direction(Preconditioned.Slope here, List<Pair> pairs) {
        BitSet held = here.held();
        int length = here.steepest().length;
        int[] free = held.isEmpty()
                ? null
                : IntStream.range(0, length).filter(i -> !held.get(i)).toArray();
        double[] d = new double[length];
        add(d, -1, here.steepest(), free);
        double[] curvatures = new double[pairs.size()];
        double[] alphas = new double[pairs.size()];
        double scale = Double.NaN;
        for (int i = 0; i < alphas.length; i++) {
            Pair pair = pairs.get(i);
            double whole = dot(pair.s, pair.y);
            double part = free == null ? whole : dot(pair.s, pair.y, free);
            curvatures[i] = whole > 0 && part > 0.1 * whole ? part : Double.POSITIVE_INFINITY; // or else it is left out
            alphas[i] = dot(pair.s, d, free) / curvatures[i];
            add(d, -alphas[i], pair.y, free);
            if (Double.isNaN(scale) && Double.isFinite(curvatures[i])) {
                double[] response = pair.y.clone();
                problem.solve(response, held);
                scale = part / dot(pair.y, response);
            }
        }
        problem.solve(d, held);
        add(d, scale > 0 && Double.isFinite(scale) ? scale - 1 : 0, d, free);
        for (int i = alphas.length - 1; i >= 0; i--) {
            add(d, alphas[i] - dot(pairs.get(i).y, d, free) / curvatures[i], pairs.get(i).s, free);
        }
        return d;
    }

    /** On some entries, or on all. */
    private static void add(double[] target, double factor, double[] x, int @Nullable [] entries) {
        if (entries == null) {
            Kernels.BEST.addScaled(factor, x, 0, target, 0, x.length);
            return;
        }
        for (int i : entries) {
            target[i] += factor * x[i];
        }
    }

    private static double dot(double[] x, double[] y, int @Nullable [] entries) {
        if (entries == null) {
            return dot(x, y);
        }
        double sum = 0;
        for (int i : entries) {
            sum += x[i] * y[i];
        }
        return sum;
    }

    private static double[] minus(double[] x, double[] y) {
        return Dense.combine(1, x, -1, y);
    }

    private static double dot(double[] x, double[] y) {
        return Dense.dot(x, y, x.length);
    }

    @Override
    public void note(State state, SavedState<double[]> saved) {
        saved.put("counts", state.pairs.size(), state.iteration, state.refreshAt);
        for (int i = 0; i < state.pairs.size(); i++) {
            saved.putVector("s" + i, state.pairs.get(i).s).putVector("y" + i, state.pairs.get(i).y);
        }
    }

    @Override
    public State recall(SavedState<double[]> saved) {
        double[] counts = saved.values("counts");
        List<Pair> pairs = IntStream.range(0, (int) counts[0])
                .mapToObj(i -> new Pair(saved.vector("s" + i), saved.vector("y" + i)))
                .toList();
        return new State(pairs, (int) counts[1], (int) counts[2]);
    }
}
