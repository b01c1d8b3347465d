package io.schwarz.internal.solvers.linear.multigrid;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.graph.BandOrdering;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.solvers.linear.dense.Dense;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * How a matrix's rows belong to the nodes of a mesh, inferred from its entries. In elasticity a translation along any
 * axis costs no energy, so a row's entries in the columns of one component sum to zero.
 *
 * @param count the rows of a node, which is the block size
 * @param interleaved whether a node's rows are consecutive, rather than stored one component after another
 */
public record BlockStructure(Kind kind, int count, boolean interleaved) {
    /** What is known of the near null space. It is the constants if almost no entry off the diagonal is positive. */
    public enum Kind {
        DIFFUSION,
        TRANSLATIONS,
        UNKNOWN
    }

    private static final int SAMPLES = 500;
    private static final int MOST = 6;

    /**
     * The largest share of positive entries off the diagonal, by size, in a diffusion problem and in elements of higher
     * order.
     */
    private static final double M_MATRIX = 0.02;

    private static final double HIGHER_ORDER = 0.22;

    /** A sum counts as zero if it is below this share of the row's absolute values. */
    private static final double BALANCED = 0.01;

    public static BlockStructure of(SparseRows a) {
        int[] rows = new SplittableRandom(0).ints(SAMPLES, 0, a.rows()).toArray();
        double positive = Arrays.stream(rows)
                .mapToDouble(row -> positiveShare(a, row))
                .average()
                .orElseThrow();
        for (int count = MOST; count > 1 && positive > M_MATRIX; count--) {
            for (boolean interleaved : new boolean[] {true, false}) {
                BlockStructure guess = new BlockStructure(Kind.TRANSLATIONS, count, interleaved);
                IntStream balanced = Arrays.stream(rows).filter(row -> guess.balances(a, row));
                if (a.rows() % count == 0 && balanced.count() > SAMPLES * 3 / 4) {
                    return guess;
                }
            }
        }
        return new BlockStructure(
                positive <= M_MATRIX ? Kind.DIFFUSION : positive <= HIGHER_ORDER ? Kind.TRANSLATIONS : Kind.UNKNOWN,
                1,
                true);
    }

    private static double positiveShare(SparseRows a, int row) {
        double positive = 0;
        double all = 0;
        for (int e = a.start()[row]; e < a.start()[row + 1]; e++) {
            positive += a.columns()[e] == row ? 0 : Math.max(0, a.values()[e]);
            all += a.columns()[e] == row ? 0 : Math.abs(a.values()[e]);
        }
        return all == 0 ? 0 : positive / all;
    }

    private boolean balances(SparseRows a, int row) {
        double[] sums = new double[count];
        double all = 0;
        for (int e = a.start()[row]; e < a.start()[row + 1]; e++) {
            sums[interleaved ? a.columns()[e] % count : a.columns()[e] / (a.rows() / count)] += a.values()[e];
            all += Math.abs(a.values()[e]);
        }
        return a.start()[row + 1] - a.start()[row] == 1
                || (Dense.largest(sums) <= BALANCED * all
                        && (interleaved
                                || a.columns()[a.start()[row + 1] - 1] - a.columns()[a.start()[row]]
                                        > a.rows() / count / 2));
    }

    /** An order of the rows, node by node, in which neighbours are close. It is empty if the given order will do. */
    public int[] order(SparseRows a) {
        int nodes = a.rows() / count;
        if (interleaved && GaussSeidel.colours(a) <= 4) {
            return new int[0];
        }
        int[] joined = IntStream.range(0, a.rows())
                .map(i -> interleaved ? i : i % count * nodes + i / count)
                .toArray();
        int[] order = BandOrdering.of(Graph.of(count == 1 ? a : Aggregation.links(permuted(a, joined), count)))
                .order();
        return IntStream.range(0, a.rows())
                .map(i -> joined[order[i / count] * count + i % count])
                .toArray();
    }

    public static SparseRows permuted(SparseRows a, int[] order) {
        int[] rank = BandOrdering.ranks(order);
        return order.length == 0 ? a : a.rows(order, column -> rank[column]);
    }
}
