package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.collect.UnionFind;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.graph.BandOrdering;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.partitioners.graph.NestedDissection;
import io.schwarz.internal.solvers.kernel.Workspace;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Whether a symmetric matrix is positive definite. */
public enum Definiteness {
    DEFINITE,
    /** Within rounding of a singular matrix, whether it is one or only too ill-conditioned to tell. */
    SINGULAR,
    /** By more than rounding can explain. */
    INDEFINITE;

    /** The share of its diagonal that makes any semidefinite matrix safe to factorise. */
    public static final double SHIFT = 1e-11;

    /** Proven by the diagonal's dominance if that can be, and else by what becomes of a random error in a solve. */
    public static Definiteness of(SparseRows a) {
        double[] diagonal = a.diagonal();
        if (!Arrays.stream(diagonal).allMatch(entry -> entry > 0)) {
            return INDEFINITE;
        }
        if (isDominant(a, diagonal)) {
            return DEFINITE;
        }
        SparseRows unit = withUnitDiagonal(a);
        SplittableRandom random = new SplittableRandom(0);
        double[] error = random.doubles(diagonal.length, -1, 1).toArray();
        boolean cheap = isCheapToFactorise(Graph.of(a));
        if (cheap ? factorClears(unit, error, true) : iterationClears(unit, error, true)) {
            return DEFINITE;
        }
        SparseRows shifted = shifted(unit);
        return (cheap ? factorClears(shifted, error, false) : iterationClears(shifted, error, false))
                ? SINGULAR
                : INDEFINITE;
    }

    /** Beside a far larger entry, a row's sum would lose its diagonal to rounding. */
    static SparseRows withUnitDiagonal(SparseRows a) {
        double[] unit =
                Arrays.stream(a.diagonal()).map(entry -> 1 / Math.sqrt(entry)).toArray();
        return a.scaled(unit, unit);
    }

    static SparseRows shifted(SparseRows unit) {
        return unit.plus(SHIFT, SparseRows.identity(unit.rows()));
    }

    /** Whether a factor would take about a second at most. */
    public static boolean isCheapToFactorise(Graph graph) {
        if (graph.size() <= 3000 || graph.size() > 300_000) {
            return graph.size() <= 3000;
        }
        if (BandOrdering.of(graph).bandwidth() <= 700) {
            return true;
        }
        return graph.size() <= 60_000
                && Arrays.stream(Supernodes.of(graph, NestedDissection.order(graph))
                                        .rows())
                                .mapToDouble(rows -> rows.length)
                                .map(height -> height * height)
                                .sum()
                        < 2e8;
    }

    /** No row's other entries outweigh its diagonal, and in each connected piece one row has some to spare. */
    public static boolean isDominant(SparseRows a, double[] diagonal) {
        UnionFind pieces = new UnionFind(diagonal.length);
        BitSet strict = new BitSet();
        for (int i = 0; i < diagonal.length; i++) {
            double spare = 2 * diagonal[i];
            for (int e = a.start()[i]; e < a.start()[i + 1]; e++) {
                spare -= Math.abs(a.values()[e]);
                pieces.join(i, a.columns()[e]);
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

    /** x'Ax / x'x. */
    static double curvature(SparseRows a, double[] x) {
        return Dense.dot(x, a.times(x), x.length) / Dense.dot(x, x, x.length);
    }

    /**
     * The factorisation mends a pivot that is not positive. Refining with it then never clears the error.
     *
     * @param strict whether the softest direction must be stiffer than rounding too
     */
    private static boolean factorClears(SparseRows a, double[] first, boolean strict) {
        Workspace workspace = new Workspace();
        Factor factor = Hessian.of(a).factor(workspace);
        double[] error = first;
        for (int round = 0; round < 8; round++) {
            double[] correction = a.times(error);
            factor.solve(correction, workspace);
            error = Dense.combine(1, error, -1, correction);
            if (Dense.dot(error, error, error.length) < 1e-16 * Dense.dot(first, first, first.length)) {
                double[] softest = first.clone();
                factor.solve(softest, workspace);
                return !strict || curvature(a, softest) > NullSpace.FLAT;
            }
        }
        return false;
    }

    /** Conjugate gradients meet a direction of negative curvature before they converge, and leave a null vector alone. */
    private static boolean iterationClears(SparseRows a, double[] first, boolean strict) {
        Multilevel solver = Multilevel.of(a);
        double[] error = first;
        for (double before = 1; ; before = curvature(a, error)) {
            double[] correction = a.times(error);
            boolean positive = solver.iterate(correction, 1e-20, 200, new Workspace());
            error = Dense.combine(1, error, -1, correction);
            if (!positive
                    || !strict
                    || Dense.dot(error, error, error.length) < 1e-12 * Dense.dot(first, first, first.length)) {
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
