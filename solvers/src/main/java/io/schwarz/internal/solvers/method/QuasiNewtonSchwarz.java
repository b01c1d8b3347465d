package io.schwarz.internal.solvers.method;

import io.schwarz.internal.solvers.linear.Dense;
import io.schwarz.internal.solvers.space.Notes;
import io.schwarz.internal.solvers.space.Preconditioned;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Conjugate directions with a memory: L-BFGS whose first guess at the inverse Hessian is the sum of the subspaces'
 * Newton steps. Entries that a bound or a kink holds are left out, and a step stops at both, as in Andrew and Gao's
 * orthant-wise method. One pass gives a trial's energy and gradient, so an iteration is mostly one pass.
 */
public record QuasiNewtonSchwarz(Preconditioned problem, int memory)
        implements Method<double[], QuasiNewtonSchwarz.State> {
    private static final int MAX_TRIALS = 30;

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
        int refreshAt = state.refreshAt;
        if (state.iteration >= refreshAt) {
            problem.refresh(u);
            refreshAt = state.iteration + problem.refreshInterval(state.iteration);
        }
        double[] d = direction(here, state.pairs);
        double decrement = Math.max(0, -dot(here.steepest(), d) / 2);
        double t = 1;
        for (int trial = 0; trial < MAX_TRIALS && decrement > 0; trial++) {
            double[] next = problem.advance(u, here, t, d);
            double[] s = minus(next, u);
            double promised = dot(here.smooth(), s) + problem.kinkChange(u, next);
            if (!(promised < 0)) {
                t /= 2;
                continue;
            }
            Preconditioned.Slope there = problem.slope(next);
            double[] y = minus(there.smooth(), here.smooth());
            double change = there.energy() - here.energy();
            if (Math.abs(change) <= 1e-13 * here.energy()) { // lost in rounding, so take the trapezoid rule's
                change = promised + dot(y, s) / 2;
            }
            if (change <= 1e-4 * promised) {
                boolean restart = t < 0.02;
                List<Pair> pairs = Stream.concat(Stream.of(new Pair(s, y)), state.pairs.stream())
                        .limit(restart ? 1 : memory)
                        .toList();
                return new Step<>(
                        next,
                        new State(pairs, state.iteration + 1, restart ? 0 : refreshAt),
                        change,
                        decrement,
                        t,
                        restart);
            }
            t *= Double.isFinite(change) ? Math.max(0.1, Math.min(0.5, promised / (2 * (promised - change)))) : 0.1;
        }
        return new Step<>(u, new State(List.of(), state.iteration + 1, 0), 0, decrement, 0, true);
    }

    /** The two-loop recursion, on the entries that are not held. */
    private double[] direction(Preconditioned.Slope here, List<Pair> pairs) {
        BitSet held = here.held();
        double[] d = new double[here.steepest().length];
        add(d, -1, here.steepest(), held);
        double[] curvatures = new double[pairs.size()];
        double[] alphas = new double[pairs.size()];
        double scale = Double.NaN;
        for (int i = 0; i < alphas.length; i++) {
            Pair pair = pairs.get(i);
            double whole = dot(pair.s, pair.y);
            double free = whole
                    - held.stream().mapToDouble(j -> pair.s[j] * pair.y[j]).sum();
            curvatures[i] = whole > 0 && free > 0.1 * whole ? free : Double.POSITIVE_INFINITY; // or else it is left out
            alphas[i] = dot(pair.s, d) / curvatures[i];
            add(d, -alphas[i], pair.y, held);
            if (Double.isNaN(scale) && Double.isFinite(curvatures[i])) {
                double[] response = pair.y.clone();
                problem.solve(response, held);
                scale = free / dot(pair.y, response);
            }
        }
        problem.solve(d, held);
        add(d, scale > 0 && Double.isFinite(scale) ? scale - 1 : 0, d, held);
        for (int i = alphas.length - 1; i >= 0; i--) {
            add(d, alphas[i] - dot(pairs.get(i).y, d) / curvatures[i], pairs.get(i).s, held);
        }
        return d;
    }

    private static void add(double[] target, double factor, double[] x, BitSet held) {
        for (int from = held.nextClearBit(0); from < target.length; ) {
            int to = held.nextSetBit(from) < 0 ? target.length : held.nextSetBit(from);
            for (int j = from; j < to; j++) {
                target[j] += factor * x[j];
            }
            from = held.nextClearBit(to);
        }
    }

    private static double[] minus(double[] x, double[] y) {
        return Dense.combine(1, x, -1, y);
    }

    private static double dot(double[] x, double[] y) {
        return Dense.dot(x, y, x.length);
    }

    @Override
    public void note(State state, Notes<double[]> notes) {
        notes.put("counts", state.pairs.size(), state.iteration, state.refreshAt);
        for (int i = 0; i < state.pairs.size(); i++) {
            notes.putVector("s" + i, state.pairs.get(i).s).putVector("y" + i, state.pairs.get(i).y);
        }
    }

    @Override
    public State recall(Notes<double[]> notes) {
        double[] counts = notes.values("counts");
        List<Pair> pairs = IntStream.range(0, (int) counts[0])
                .mapToObj(i -> new Pair(notes.vector("s" + i), notes.vector("y" + i)))
                .toList();
        return new State(pairs, (int) counts[1], (int) counts[2]);
    }
}
