package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.collect.UnionFind;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.dense.DroppingCholesky;
import io.schwarz.internal.solvers.linear.iterative.ConjugateGradients;
import io.schwarz.internal.solvers.linear.iterative.Preconditioner;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Whether a symmetric matrix is positive definite. */
public enum Definiteness {
    DEFINITE,
    /** Singular to working precision. The matrix may be exactly singular, or too ill-conditioned to tell. */
    SINGULAR,
    /** It has a negative eigenvalue that rounding cannot explain. */
    INDEFINITE;

    /** Adding this share of its diagonal makes any semidefinite matrix safe to factorise. */
    public static final double SHIFT = 1e-11;

    /** The verdict on a matrix, with the inverse that was built to reach it, if there is one. */
    public record Finding(Definiteness kind, @Nullable Inverse inverse) {}

    public static Definiteness of(SparseRows a) {
        return examine(a).kind;
    }

    /** Decides by one dense factor of the shifted matrix. A pivot that is not far above the shift counts as 0. */
    static Definiteness ofDense(SparseRows a) {
        double[] diagonal = a.diagonal();
        DroppingCholesky factor = new DroppingCholesky(
                a.rows(),
                (row, column) -> row != column
                        ? a.get(column, row)
                        : diagonal[row] != 0 ? diagonal[row] * (1 + SHIFT) : Double.MIN_NORMAL,
                row -> 0);
        if (!factor.dropped().isEmpty()) {
            return INDEFINITE;
        }
        return IntStream.range(0, a.rows())
                        .allMatch(i -> diagonal[i] > 0 && factor.pivot(i) > 1e3 * SHIFT * diagonal[i])
                ? DEFINITE
                : SINGULAR;
    }

    /** Decides by diagonal dominance if it can, and otherwise by whether a solver removes a random test vector. */
    static Finding examine(SparseRows a) {
        double[] diagonal = a.diagonal();
        if (!Arrays.stream(diagonal).allMatch(entry -> entry > 0)) {
            return new Finding(INDEFINITE, null);
        }
        if (isDominant(a, diagonal)) {
            return new Finding(DEFINITE, null);
        }
        Inverse inverse = Inverse.of(a, false);
        if (removesError(a, inverse, true)) {
            return new Finding(DEFINITE, inverse);
        }
        SparseRows shifted = shifted(withUnitDiagonal(a));
        return new Finding(removesError(shifted, Inverse.of(shifted, false), false) ? SINGULAR : INDEFINITE, null);
    }

    /** Whether the solver removes a test vector. If {@code strict}, the least curvature must also exceed rounding. */
    private static boolean removesError(SparseRows a, Inverse inverse, boolean strict) {
        if (!inverse.isFactor() && Double.isFinite(inverse.ratio())) {
            return true;
        }
        double[] diagonal = a.diagonal();
        SplittableRandom random = new SplittableRandom(0);
        double[] error = Arrays.stream(diagonal)
                .map(entry -> random.nextDouble(-1, 1) / Math.sqrt(entry))
                .toArray();
        return inverse.isFactor()
                ? refinementRemoves(a, inverse.preconditioner(), error, strict)
                : iterationRemoves(a, new ConjugateGradients(a, inverse.preconditioner()), error, strict);
    }

    /** x'Dx, for the diagonal D. */
    private static double square(SparseRows a, double[] x) {
        double[] diagonal = a.diagonal();
        return IntStream.range(0, x.length)
                .mapToDouble(i -> diagonal[i] * x[i] * x[i])
                .sum();
    }

    /**
     * Scales to a unit diagonal. Otherwise a diagonal entry could be lost to rounding beside a far larger neighbour.
     */
    static SparseRows withUnitDiagonal(SparseRows a) {
        double[] unit = Inverse.units(a);
        return a.scaled(unit, unit);
    }

    static SparseRows shifted(SparseRows unit) {
        return unit.plus(SHIFT, SparseRows.identity(unit.rows()));
    }

    /** Whether the matrix is weakly diagonally dominant, and strictly so in some row of each connected component. */
    public static boolean isDominant(SparseRows a, double[] diagonal) {
        UnionFind components = new UnionFind(diagonal.length);
        BitSet strict = new BitSet();
        for (int i = 0; i < diagonal.length; i++) {
            double margin = 2 * diagonal[i];
            for (int e = a.start()[i]; e < a.start()[i + 1]; e++) {
                margin -= Math.abs(a.values()[e]);
                if (a.columns()[e] < i && a.values()[e] != 0) {
                    components.join(i, a.columns()[e]);
                }
            }
            if (margin < -1e-14 * diagonal[i]) {
                return false;
            }
            strict.set(i, margin > 1e-10 * diagonal[i]);
        }
        BitSet anchored = new BitSet();
        strict.stream().forEach(i -> anchored.set(components.find(i)));
        return IntStream.range(0, diagonal.length).allMatch(i -> anchored.get(components.find(i)));
    }

    /** The Rayleigh quotient x'Ax / x'Dx. */
    static double curvature(SparseRows a, double[] x) {
        return Dense.dot(x, a.times(x), x.length) / square(a, x);
    }

    /** The factorisation replaces a pivot that is not positive. Iterative refinement with it then does not converge. */
    private static boolean refinementRemoves(SparseRows a, Preconditioner factor, double[] first, boolean strict) {
        double[] error = first;
        double[] solution = new double[first.length];
        double size = square(a, first);
        for (int round = 0; round < 8; round++) {
            error = factor.refine(error, a.times(error));
            if (square(a, error) < 1e-16 * size) {
                factor.apply(SparseRows.diagonalOf(a.diagonal()).times(first), solution);
                return !strict || curvature(a, solution) > NullSpace.FLAT;
            }
        }
        return false;
    }

    /**
     * Conjugate gradients meet a direction of negative curvature before they converge, and leave a null vector alone.
     */
    private static boolean iterationRemoves(SparseRows a, ConjugateGradients solver, double[] first, boolean strict) {
        double[] error = first;
        for (double before = 1; ; before = curvature(a, error)) {
            double[] correction = a.times(error);
            boolean positive = solver.solve(correction, 1e-20, 200);
            error = Dense.combine(1, error, -1, correction);
            if (!positive || !strict || square(a, error) < 1e-12 * square(a, first)) {
                return positive;
            }
            // The Rayleigh quotient of the remaining error keeps falling only if that is a null vector.
            double now = curvature(a, error);
            if (now <= NullSpace.FLAT || now > 1e-6 * Math.sqrt(before) || now > 1e-2 * before) {
                return now > NullSpace.FLAT;
            }
        }
    }
}
