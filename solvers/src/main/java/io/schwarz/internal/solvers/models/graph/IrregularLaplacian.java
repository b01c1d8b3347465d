package io.schwarz.internal.solvers.models.graph;

import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.direct.Fill;
import io.schwarz.internal.solvers.linear.laplacian.SignedComponents;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Tells the matrices on which approximate Cholesky beats multigrid and a direct factor: Laplacians, up to signs and a diagonal, of graphs that
 * no mesh made. Such a graph has rough weights, hubs, or neighbourhoods that grow too fast for aggregates to stay sparse.
 */
public final class IrregularLaplacian {
    private static final int SAMPLES = 400;

    /** A row is rough if its heaviest edge is this many times its lightest, and a matrix if this share of its rows is. */
    private static final double CONTRAST = 30;

    private static final double ROUGH_ROWS = 0.3;

    /** A hub has this many times the mean number of edges. */
    private static final double HUB = 20;

    /** A row is a penalty, which fixes its unknown, if its diagonal is this many times its edges. */
    private static final double PENALTY = 1e6;

    private IrregularLaplacian() {}

    public static boolean describes(MatrixFile file) {
        SparseRows a = file.matrix();
        if (a.rows() <= Fill.SMALL || a.rows() != file.columns() || !isDominant(a)) {
            return false;
        }
        boolean positive = hasPositive(a, new BitSet());
        if (!(positive || hasHub(a) || isRough(a) || expands(a))
                || !(file.format().endsWith(" symmetric") || file.isSymmetric())) {
            return false;
        }
        return !positive || !hasPositive(a, SignedComponents.of(a, true).flipped());
    }

    private static boolean isDominant(SparseRows a) {
        for (int i = 0; i < a.rows(); i++) {
            double diagonal = 0;
            double others = 0;
            for (int e = a.start()[i]; e < a.start()[i + 1]; e++) {
                diagonal += a.columns()[e] == i ? a.values()[e] : 0;
                others += a.columns()[e] == i ? 0 : Math.abs(a.values()[e]);
            }
            if (others > (1 + 1e-13) * diagonal || (others > 0 && diagonal > PENALTY * others && diagonal > PENALTY)) {
                return false;
            }
        }
        return true;
    }

    private static boolean hasPositive(SparseRows a, BitSet flipped) {
        for (int i = 0; i < a.rows(); i++) {
            for (int e = a.start()[i]; e < a.start()[i + 1]; e++) {
                int j = a.columns()[e];
                if (j != i && (flipped.get(i) == flipped.get(j) ? a.values()[e] > 0 : a.values()[e] < 0)) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean hasHub(SparseRows a) {
        double most = HUB * a.values().length / a.rows();
        return IntStream.range(0, a.rows()).anyMatch(i -> a.start()[i + 1] - a.start()[i] > most);
    }

    private static boolean isRough(SparseRows a) {
        return new SplittableRandom(0)
                        .ints(SAMPLES, 0, a.rows())
                        .filter(i -> {
                            DoubleSummaryStatistics weights = IntStream.range(a.start()[i], a.start()[i + 1])
                                    .filter(e -> a.columns()[e] != i && a.values()[e] != 0)
                                    .mapToDouble(e -> Math.abs(a.values()[e]))
                                    .summaryStatistics();
                            return weights.getMax() > CONTRAST * weights.getMin();
                        })
                        .count()
                > ROUGH_ROWS * SAMPLES;
    }

    /** In a mesh, twice the radius holds at most about eight times the nodes. */
    private static boolean expands(SparseRows a) {
        return new SplittableRandom(1)
                        .ints(5, 0, a.rows())
                        .filter(root -> growth(a, root) > 12)
                        .count()
                >= 3;
    }

    /** How many times the nodes lie within twice the radius that first holds a hundred. */
    private static double growth(SparseRows a, int root) {
        Numbering seen = new Numbering();
        seen.add(root);
        int inner = 0;
        for (int radius = 1, head = 0, last = Integer.MAX_VALUE; radius <= last && head < seen.size(); radius++) {
            for (int end = seen.size(); head < end && (inner == 0 || seen.size() < 20 * inner); head++) {
                int i = (int) seen.key(head);
                IntStream.range(a.start()[i], a.start()[i + 1]).forEach(e -> seen.add(a.columns()[e]));
            }
            if (inner == 0 && seen.size() >= 100) {
                inner = seen.size();
                last = 2 * radius;
            }
        }
        return inner == 0 ? 1 : (double) seen.size() / inner;
    }
}
