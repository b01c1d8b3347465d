package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.matrix.SparseRows;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The fastest way in this process to solve with a symmetric matrix: a factor where its fill is small, and else a cycle of multigrid. It is tried on a known error, unless the matrix is of a kind that multigrid surely copes with.
 *
 * @param levels those of multigrid, or 0 for a factor
 * @param ratio how much larger than its correction an error may be; infinite if the known error stayed */
public record Inverse(Preconditioner preconditioner, int levels, int coarseSize, double ratio) {
    /** What an error may be beside its correction, over the most that has been seen. */
    public static final double UNSEEN = 10;

    /** Up to so many rows, a factor is the fastest whatever its fill. */
    public static final int SMALL = 3000;

    /** For each entry of the matrix, the multiplications in which a factor is as fast as multigrid on a structure. */
    private static final double EVEN = 3000;

    /** The multiplications that a factor may take where multigrid does not serve: some twenty seconds. */
    private static final double MOST_WORK = 2e11;

    /** The steps in which multigrid must remove the error; and where nothing can be factorised, in place of subdomains. */
    private static final int STEPS = 120;

    private static final int MOST_STEPS = 400;
    private static final int FACTOR_STEPS = 12;
    private static final int RELAXED_STEPS = 20;

    /** A planted error is gone when it is this share of what a single mode had of it. */
    public static final double GONE = 1e-2;

    /** The matrix has a positive diagonal. Only one that is known to be {@code definite} can be spared the trial. */
    public static Inverse of(SparseRows a, boolean definite) {
        Components components = a.rows() <= SMALL ? null : Components.of(a);
        if (components != null
                && components.kind()
                        == Components.Kind
                                .UNKNOWN) { // A mass matrix has the fill of a structure, and needs only relaxation.
            Multigrid relaxation = new Multigrid(a, 1, 1);
            double[] units = units(a);
            double ratio = trial(a, relaxation, units, RELAXED_STEPS);
            if (Double.isFinite(ratio)) {
                return new Inverse(relaxation, 1, 0, ratio);
            }
        }
        double even = components == null
                ? Double.POSITIVE_INFINITY
                : switch (components.kind()) {
                    case DIFFUSION -> 0;
                    case SHIFTS -> components.count() == 1 ? 0 : EVEN * a.values().length;
                    case UNKNOWN -> MOST_WORK;
                };
        Inverse factor = factor(a, even);
        if (factor != null) {
            return factor;
        }
        double[] units =
                Objects.requireNonNull(components).count() > 1 ? new double[0] : Scaling.units(a, a.diagonal());
        SparseRows scaled = units.length == 0 ? a : a.scaled(units, units);
        int[] order = components.order(scaled);
        Multigrid cycle = new Multigrid(Components.permuted(scaled, order), components.count(), Integer.MAX_VALUE);
        Preconditioner outer = scaled(permuted(cycle, order), units);
        double ratio = definite && Scaling.isMildDiffusion(scaled) ? UNSEEN : trial(a, outer, units, STEPS);
        factor = Double.isFinite(ratio) || even >= MOST_WORK ? null : factor(a, MOST_WORK);
        return factor != null
                ? factor
                : new Inverse(
                        outer,
                        cycle.levels(),
                        cycle.coarseSize(),
                        Double.isFinite(ratio) || components.kind() == Components.Kind.UNKNOWN
                                ? ratio
                                : trial(a, outer, units, MOST_STEPS));
    }

    public boolean isFactor() {
        return levels == 0;
    }

    /** With a unit diagonal, since beside a far larger entry a row's sum would lose its diagonal to rounding. */
    private static @Nullable Inverse factor(SparseRows a, double work) {
        if (work == 0 || Fill.isSurelyBeyond(a, work)) {
            return null;
        }
        double[] units = units(a);
        SymmetricMatrix matrix = SymmetricMatrix.of(a.scaled(units, units));
        if (!matrix.sparsity().isFactorisedWithin(work)) {
            return null;
        }
        Preconditioner exact = scaled(Preconditioner.of(matrix), units);
        return new Inverse(exact, 0, 0, trial(a, exact, units, FACTOR_STEPS));
    }

    static double[] units(SparseRows a) {
        return Arrays.stream(a.diagonal()).map(entry -> 1 / Math.sqrt(entry)).toArray();
    }

    private static Preconditioner scaled(Preconditioner inner, double[] units) {
        double[] own = new double[units.length];
        return units.length == 0
                ? inner
                : (force, answer) -> {
                    Arrays.setAll(own, i -> units[i] * force[i]);
                    inner.apply(own, answer);
                    Arrays.setAll(answer, i -> units[i] * answer[i]);
                };
    }

    private static Preconditioner permuted(Preconditioner inner, int[] order) {
        double[] own = new double[order.length];
        double[] found = new double[order.length];
        return order.length == 0
                ? inner
                : (force, answer) -> {
                    Arrays.setAll(own, i -> force[order[i]]);
                    inner.apply(own, found);
                    for (int i = 0; i < order.length; i++) {
                        answer[order[i]] = found[i];
                    }
                };
    }

    /** Plants a random error, whose mean stirs the smooth modes too, and removes it by solving A x = 0. */
    private static double trial(SparseRows a, Preconditioner preconditioner, double[] units, int steps) {
        SplittableRandom random = new SplittableRandom(0);
        double[] error = new double[a.rows()];
        Arrays.setAll(error, i -> random.nextDouble() * (units.length == 0 ? 1 : units[i]));
        ConjugateGradients solver = new ConjugateGradients(a, preconditioner);
        ConjugateGradients.State state = solver.at(error, Stripes.residual(a, error, new double[error.length]));
        double ratio = 1;
        RitzTrace ritz = new RitzTrace();
        double beta = 0;
        for (int k = 0; k <= steps; k++) {
            double[] x = state.x();
            if (IntStream.range(0, x.length)
                    .allMatch(i -> Math.abs(x[i]) <= GONE / Math.sqrt(x.length) * (units.length == 0 ? 1 : units[i]))) {
                return Math.max(UNSEEN * ratio, ritz.value());
            }
            ratio = Math.max(ratio, Dense.largest(x) / Dense.largest(solver.correction()));
            ConjugateGradients.Step step = solver.step(state, null);
            if (step.size() == 0) {
                break;
            }
            ritz.add(step.size(), beta);
            beta = step.next().work() / state.work();
            state = step.next();
        }
        return Double.POSITIVE_INFINITY;
    }
}
