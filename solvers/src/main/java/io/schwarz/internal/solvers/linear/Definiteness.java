package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.collect.UnionFind;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.graph.BandOrdering;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.partitioners.graph.NestedDissection;
import io.schwarz.internal.solvers.kernel.Workspace;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Whether a symmetric matrix is positive definite. */
public enum Definiteness {
    DEFINITE,
    /** To rounding. */
    SINGULAR,
    INDEFINITE;

    /** Proven by the diagonal's dominance if that can be, and else by what becomes of a random error in a solve. */
    public static Definiteness of(SparseRows a) {
        double[] diagonal = a.diagonal();
        if (!Arrays.stream(diagonal).allMatch(entry -> entry > 0)) {
            return INDEFINITE;
        }
        if (isDominant(a, diagonal)) {
            return DEFINITE;
        }

        // Beside a far larger entry, a row's sum would lose its diagonal to rounding.
        DoubleSummaryStatistics range = Arrays.stream(diagonal).summaryStatistics();
        double[] unit =
                Arrays.stream(diagonal).map(entry -> 1 / Math.sqrt(entry)).toArray();
        if (range.getMax() > 1e8 * range.getMin()) {
            return of(a.scaled(unit, unit));
        }
        SplittableRandom random = new SplittableRandom(0);
        double[] error = Arrays.stream(unit)
                .map(scale -> scale * random.nextDouble(-1, 1))
                .toArray();
        return isCheapToFactorise(Graph.of(a)) ? byFactor(a, diagonal, error) : byIteration(a, diagonal, error);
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

    private static double square(double[] x, double[] diagonal) {
        return IntStream.range(0, x.length)
                .mapToDouble(i -> diagonal[i] * x[i] * x[i])
                .sum();
    }

    private static Definiteness byCurvature(SparseRows a, double[] diagonal, double[] x) {
        double curvature = Dense.dot(x, a.times(x), x.length) / square(x, diagonal);
        return curvature > 1e-15 ? DEFINITE : curvature > -1e-11 ? SINGULAR : INDEFINITE;
    }

    /** The factorisation mends a pivot that is not positive. Refining with it then never clears the error. */
    private static Definiteness byFactor(SparseRows a, double[] diagonal, double[] first) {
        Workspace workspace = new Workspace();
        Factor factor = Hessian.of(a).factor(workspace);
        double[] softest = first.clone();
        double[] error = first;
        for (int round = 0; round < 8; round++) {
            double[] correction = a.times(error);
            factor.solve(correction, workspace);
            error = Dense.combine(1, error, -1, correction);
            if (square(error, diagonal) < 1e-16 * square(first, diagonal)) {
                Arrays.setAll(softest, i -> diagonal[i] * first[i]);
                factor.solve(softest, workspace);
                return byCurvature(a, diagonal, softest);
            }
        }
        return byCurvature(a, diagonal, error) == SINGULAR ? SINGULAR : INDEFINITE;
    }

    /** Conjugate gradients meet a direction of negative curvature before they converge, and leave a null vector alone. */
    private static Definiteness byIteration(SparseRows a, double[] diagonal, double[] first) {
        double[] correction = a.times(first);
        int levels = 2 + (int) (Math.log(Math.max(1, a.rows() / 2000.0)) / Math.log(6));
        boolean positive = new Multilevel(a, levels).iterate(correction, 1e-20, 200, new Workspace());
        double[] error = Dense.combine(1, first, -1, correction);
        Definiteness left =
                square(error, diagonal) < 1e-12 * square(first, diagonal) ? DEFINITE : byCurvature(a, diagonal, error);
        return positive || left == SINGULAR ? left : INDEFINITE;
    }
}
