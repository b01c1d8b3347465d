package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.direct.Cholesky;
import io.schwarz.internal.solvers.linear.direct.Factor;
import io.schwarz.internal.solvers.linear.direct.Fill;
import io.schwarz.internal.solvers.linear.iterative.ConjugateGradientLoop;
import io.schwarz.internal.solvers.linear.iterative.ConjugateGradients;
import io.schwarz.internal.solvers.linear.iterative.Preconditioner;
import io.schwarz.internal.solvers.linear.multigrid.BlockStructure;
import io.schwarz.internal.solvers.linear.multigrid.Multigrid;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The fastest way in this process to solve with a symmetric matrix: a factor where its fill is small, and else a cycle of multigrid. It is tried on a known error, unless the matrix is of a kind that multigrid surely copes with.
 *
 * @param levels those of multigrid, or 0 for a factor
 * @param ratio how much larger than its correction an error may be; infinite if the known error stayed */
public record Inverse(Preconditioner preconditioner, int levels, int coarseSize, double ratio) {
    /** What an error may be beside its correction, over the most that has been seen. */
    public static final double UNSEEN = ConjugateGradientLoop.SAFETY;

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
        if (a.rows() <= Fill.SMALL) {
            return Objects.requireNonNull(factor(a, Double.POSITIVE_INFINITY));
        }
        BlockStructure blocks = BlockStructure.of(a);
        boolean unknown = blocks.kind() == BlockStructure.Kind.UNKNOWN;
        if (unknown) {
            // A mass matrix fills in as a stiffness matrix does, but needs only the smoother.
            Multigrid smoother = new Multigrid(a, 1, 1);
            double ratio = trial(a, smoother, units(a), RELAXED_STEPS);
            if (Double.isFinite(ratio)) {
                return new Inverse(smoother, 1, 0, ratio);
            }
        }
        double breakEven = unknown ? MOST_WORK : blocks.count() > 1 ? EVEN * a.values().length : 0;
        Inverse factor = factor(a, breakEven);
        if (factor != null) {
            return factor;
        }
        double[] units = blocks.count() > 1 ? new double[0] : Scaling.units(a, a.diagonal());
        SparseRows scaled = units.length == 0 ? a : a.scaled(units, units);
        int[] order = blocks.order(scaled);
        Multigrid cycle = new Multigrid(BlockStructure.permuted(scaled, order), blocks.count(), Integer.MAX_VALUE);
        Preconditioner outer = scaled(permuted(cycle, order), units);
        double ratio = definite && Scaling.isMildDiffusion(scaled) ? UNSEEN : trial(a, outer, units, STEPS);
        if (!Double.isFinite(ratio)) {
            factor = breakEven < MOST_WORK ? factor(a, MOST_WORK) : null;
            if (factor != null) {
                return factor;
            }
            ratio = unknown ? ratio : trial(a, outer, units, MOST_STEPS);
        }
        return new Inverse(outer, cycle.levels(), cycle.coarseSize(), ratio);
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
        Factor factor = Cholesky.within(a.scaled(units, units), work);
        if (factor == null) {
            return null;
        }
        Preconditioner exact = scaled(Preconditioner.of(factor), units);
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
        IntToDoubleFunction unit = i -> units.length == 0 ? 1 : units[i];
        double[] error = new double[a.rows()];
        Arrays.setAll(error, i -> random.nextDouble() * unit.applyAsDouble(i));
        double small = GONE / Math.sqrt(error.length);
        Predicate<double[]> removed =
                x -> IntStream.range(0, x.length).allMatch(i -> Math.abs(x[i]) <= small * unit.applyAsDouble(i));
        return new ConjugateGradients(a, preconditioner).errorRatio(error, steps, removed);
    }
}
