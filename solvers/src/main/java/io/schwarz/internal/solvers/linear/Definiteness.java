package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.collect.UnionFind;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.dense.Dense;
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
    /** Within rounding of a singular matrix, whether it is one or only too ill-conditioned to tell. */
    SINGULAR,
    /** By more than rounding can explain. */
    INDEFINITE;

    /** The share of its diagonal that makes any semidefinite matrix safe to factorise. */
    public static final double SHIFT = 1e-11;

    /** What a matrix is, with the inverse that was made to find out, if one was. */
    public record Finding(Definiteness kind, @Nullable Inverse inverse) {}

    public static Definiteness of(SparseRows a) {
        return examine(a).kind;
    }

    /** Proven by the diagonal's dominance if that can be, and else by what becomes of a random error in a solve. */
    static Finding examine(SparseRows a) {
        double[] diagonal = a.diagonal();
        if (!Arrays.stream(diagonal).allMatch(entry -> entry > 0)) {
            return new Finding(INDEFINITE, null);
        }
        if (isDominant(a, diagonal)) {
            return new Finding(DEFINITE, null);
        }
        Inverse inverse = Inverse.of(a, false);
        if (clears(a, inverse, true)) {
            return new Finding(DEFINITE, inverse);
        }
        SparseRows shifted = shifted(withUnitDiagonal(a));
        return new Finding(clears(shifted, Inverse.of(shifted, false), false) ? SINGULAR : INDEFINITE, null);
    }

    /** If it is {@code strict}, the softest direction must be stiffer than rounding too. */
    private static boolean clears(SparseRows a, Inverse inverse, boolean strict) {
        if (!inverse.isFactor() && Double.isFinite(inverse.ratio())) {
            return true;
        }
        double[] diagonal = a.diagonal();
        SplittableRandom random = new SplittableRandom(0);
        double[] error = Arrays.stream(diagonal)
                .map(entry -> random.nextDouble(-1, 1) / Math.sqrt(entry))
                .toArray();
        return inverse.isFactor()
                ? factorClears(a, inverse.preconditioner(), error, strict)
                : iterationClears(a, new ConjugateGradients(a, inverse.preconditioner()), error, strict);
    }

    /** x'Dx, for the diagonal D. */
    private static double square(SparseRows a, double[] x) {
        double[] diagonal = a.diagonal();
        return IntStream.range(0, x.length)
                .mapToDouble(i -> diagonal[i] * x[i] * x[i])
                .sum();
    }

    /** Beside a far larger entry, a row's sum would lose its diagonal to rounding. */
    static SparseRows withUnitDiagonal(SparseRows a) {
        double[] unit = Inverse.units(a);
        return a.scaled(unit, unit);
    }

    static SparseRows shifted(SparseRows unit) {
        return unit.plus(SHIFT, SparseRows.identity(unit.rows()));
    }

    /** No row's other entries outweigh its diagonal, and in each connected piece one row has some to spare. */
    public static boolean isDominant(SparseRows a, double[] diagonal) {
        UnionFind pieces = new UnionFind(diagonal.length);
        BitSet strict = new BitSet();
        for (int i = 0; i < diagonal.length; i++) {
            double spare = 2 * diagonal[i];
            for (int e = a.start()[i]; e < a.start()[i + 1]; e++) {
                spare -= Math.abs(a.values()[e]);
                if (a.columns()[e] < i) {
                    pieces.join(i, a.columns()[e]);
                }
            }
            if (spare < -1e-14 * diagonal[i]) {
                return false;
            }
            strict.set(i, spare > 1e-10 * diagonal[i]);
        }
        BitSet held = new BitSet();
        strict.stream().forEach(i -> held.set(pieces.find(i)));
        return IntStream.range(0, diagonal.length).allMatch(i -> held.get(pieces.find(i)));
    }

    /** x'Ax / x'Dx. */
    static double curvature(SparseRows a, double[] x) {
        return Dense.dot(x, a.times(x), x.length) / square(a, x);
    }

    /** The factorisation mends a pivot that is not positive. Refining with it then never clears the error. */
    private static boolean factorClears(SparseRows a, Preconditioner factor, double[] first, boolean strict) {
        double[] error = first;
        double[] answer = new double[first.length];
        double size = square(a, first);
        for (int round = 0; round < 8; round++) {
            error = factor.refine(error, a.times(error));
            if (square(a, error) < 1e-16 * size) {
                factor.apply(SparseRows.diagonalOf(a.diagonal()).times(first), answer);
                return !strict || curvature(a, answer) > NullSpace.FLAT;
            }
        }
        return false;
    }

    /** Conjugate gradients meet a direction of negative curvature before they converge, and leave a null vector alone. */
    private static boolean iterationClears(SparseRows a, ConjugateGradients solver, double[] first, boolean strict) {
        double[] error = first;
        for (double before = 1; ; before = curvature(a, error)) {
            double[] correction = a.times(error);
            boolean positive = solver.solve(correction, 1e-20, 200);
            error = Dense.combine(1, error, -1, correction);
            if (!positive || !strict || square(a, error) < 1e-12 * square(a, first)) {
                return positive;
            }
            // What is left gets softer without end only if it is a null vector.
            double now = curvature(a, error);
            if (now <= NullSpace.FLAT || now > 1e-6 * Math.sqrt(before) || now > 1e-2 * before) {
                return now > NullSpace.FLAT;
            }
        }
    }
}
