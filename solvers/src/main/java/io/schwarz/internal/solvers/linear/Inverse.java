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

/**
 * The fastest way to solve with a symmetric matrix in this process: a Cholesky factor where its fill is small, and
 * otherwise a cycle of multigrid. It is tried on a test vector, unless the matrix is of a kind on which multigrid is
 * known to converge.
 *
 * @param levels the levels of multigrid, or 0 for a factor
 * @param ratio how much larger than its correction an error may be; infinite if the test vector was not removed
 */
public record Inverse(Preconditioner preconditioner, int levels, int coarseSize, double ratio) {
    /** The ratio of error to correction that is assumed where none has been measured. */
    public static final double UNSEEN = ConjugateGradientLoop.SAFETY;

    /** For elasticity, a factor is as fast as multigrid at this many multiplications for each entry of the matrix. */
    private static final double BREAK_EVEN = 3000;

    /** The most multiplications that a factor may take where multigrid does not converge. */
    private static final double MOST_WORK = 2e11;

    /** The steps in which multigrid must remove the test vector. It gets more if no factor is affordable either. */
    private static final int STEPS = 120;

    private static final int MOST_STEPS = 400;
    private static final int FACTOR_STEPS = 12;
    private static final int SMOOTHER_STEPS = 20;

    /** A test vector counts as removed when it has shrunk to this share of one eigenvector's part in it. */
    public static final double GONE = 1e-2;

    /**
     * Chooses for a matrix with a positive diagonal. Only one that is known to be {@code definite} can skip the test.
     */
    public static Inverse of(SparseRows a, boolean definite) {
        if (a.rows() <= Fill.SMALL || a.isDense()) {
            return Objects.requireNonNull(factor(a, Double.POSITIVE_INFINITY));
        }
        BlockStructure blocks = BlockStructure.of(a);
        boolean unknown = blocks.kind() == BlockStructure.Kind.UNKNOWN;
        if (unknown) {
            // A mass matrix fills in as a stiffness matrix does, but needs only the smoother.
            Multigrid smoother = new Multigrid(a, 1, 1);
            double ratio = trial(a, smoother, units(a), SMOOTHER_STEPS);
            if (Double.isFinite(ratio)) {
                return new Inverse(smoother, 1, 0, ratio);
            }
        }
        double breakEven = unknown ? MOST_WORK : blocks.count() > 1 ? BREAK_EVEN * a.values().length : 0;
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

    /** Factorises with a unit diagonal, or returns null if that takes more than {@code work} multiplications. */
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
                : (r, z) -> {
                    Arrays.setAll(own, i -> units[i] * r[i]);
                    inner.apply(own, z);
                    Arrays.setAll(z, i -> units[i] * z[i]);
                };
    }

    private static Preconditioner permuted(Preconditioner inner, int[] order) {
        double[] own = new double[order.length];
        double[] found = new double[order.length];
        return order.length == 0
                ? inner
                : (r, z) -> {
                    Arrays.setAll(own, i -> r[order[i]]);
                    inner.apply(own, found);
                    for (int i = 0; i < order.length; i++) {
                        z[order[i]] = found[i];
                    }
                };
    }

    /**
     * Measures the ratio by solving A x = 0 from a random test vector. Its mean is not 0, so it has smooth modes too.
     */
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
