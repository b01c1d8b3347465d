package io.schwarz.internal.solvers.linear.multigrid;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.graph.BandOrdering;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.solvers.linear.dense.Dense;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** How a matrix's rows belong to the nodes of a mesh, as far as its entries show. A structure can be shifted along each axis at no cost, so a row's entries in the columns of one component add up to nothing.
 *
 * @param count the rows of a node
 * @param interleaved whether they are consecutive, and not a component after another */
public record BlockStructure(Kind kind, int count, boolean interleaved) {
    /** What is known of the slow errors: they are constants if nearly no entry off the diagonal is positive. */
    public enum Kind {
        DIFFUSION,
        SHIFTS,
        UNKNOWN
    }

    private static final int SAMPLES = 500;
    private static final int MOST = 6;

    /** The share of the entries' sizes that is positive: at most in a network, and in elements of higher order. */
    private static final double NETWORK = 0.02;

    private static final double ELEMENTS = 0.22;

    /** The share of a row's sizes that counts as nothing. */
    private static final double BALANCED = 0.01;

    public static BlockStructure of(SparseRows a) {
        int[] rows = new SplittableRandom(0).ints(SAMPLES, 0, a.rows()).toArray();
        double positive = Arrays.stream(rows)
                .mapToDouble(row -> positiveShare(a, row))
                .average()
                .orElseThrow();
        for (int count = MOST; count > 1 && positive > NETWORK; count--) {
            for (boolean interleaved : new boolean[] {true, false}) {
                BlockStructure guess = new BlockStructure(Kind.SHIFTS, count, interleaved);
                IntStream balanced = Arrays.stream(rows).filter(row -> guess.balances(a, row));
                if (a.rows() % count == 0 && balanced.count() > SAMPLES * 3 / 4) {
                    return guess;
                }
            }
        }
        return new BlockStructure(
                positive <= NETWORK ? Kind.DIFFUSION : positive <= ELEMENTS ? Kind.SHIFTS : Kind.UNKNOWN, 1, true);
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

    /** The rows node by node, with neighbours near each other; or none if they stand so already. */
    public int[] order(SparseRows a) {
        int nodes = a.rows() / count;
        if (interleaved && Multigrid.colours(a) <= 4) {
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
