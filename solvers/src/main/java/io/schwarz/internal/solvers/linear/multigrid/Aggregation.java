package io.schwarz.internal.solvers.linear.multigrid;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import java.util.Arrays;

/**
 * Groups the nodes of a matrix into aggregates along their strong connections. A node is a run of consecutive rows, one
 * for each component. First each root takes all of its strong neighbours, and then every other node joins the aggregate
 * to which it is most strongly connected.
 */
final class Aggregation {
    /** A connection is strong if it is at least this share of the geometric mean of the strongest ones at its ends. */
    private static final double STRONG = 0.25;

    /** The same threshold between nodes of several rows, whose connections differ more in size. */
    private static final double STRONG_BLOCK = 0.04;

    /** A node whose connections sum to less than this share of its diagonal is left to the smoother. */
    private static final double LINKED = 0.1;

    /** Each node's aggregate, or -1. */
    final int[] aggregates;

    /** The square root of each node's strongest connection, or 0 if the node is left to the smoother. */
    final double[] strengths;

    int count;

    private final SparseRows links;
    private final double threshold;

    Aggregation(SparseRows a, int components) {
        links = components == 1 ? a : links(a, components);
        threshold = components == 1 ? STRONG : STRONG_BLOCK;
        strengths = new double[links.rows()];
        Stripes.each(strengths.length, links.values().length, (from, to) -> {
            for (int i = from; i < to; i++) {
                strengths[i] = strength(i);
            }
        });
        int[] roots = new int[strengths.length];
        Arrays.fill(roots, -1);
        for (int i = 0; i < roots.length; i++) {
            if (roots[i] < 0 && strengths[i] > 0 && isRoot(i, roots)) {
                gather(i, roots);
            }
        }
        aggregates = new int[roots.length];
        Stripes.each(roots.length, links.values().length, (from, to) -> {
            for (int i = from; i < to; i++) {
                aggregates[i] = roots[i] >= 0 || strengths[i] == 0 ? roots[i] : strongestNeighbour(i, roots);
            }
        });
    }

    /** The matrix of the nodes. An entry is the sum of a block's absolute values, negated off the diagonal. */
    static SparseRows links(SparseRows a, int components) {
        int nodes = a.rows() / components;
        int[] node = new int[a.rows()];
        Arrays.setAll(node, i -> i / components);
        return RowSum.rows(nodes, nodes, a.values().length / components / 2, () -> (own, sum) -> {
            for (int e = a.start()[own * components], end = a.start()[(own + 1) * components]; e < end; e++) {
                int other = node[a.columns()[e]];
                sum.add(other, other == own ? Math.abs(a.values()[e]) : -Math.abs(a.values()[e]));
            }
        });
    }

    private double strength(int i) {
        double most = 0;
        double total = 0;
        double diagonal = 0;
        for (int e = links.start()[i]; e < links.start()[i + 1]; e++) {
            double link = -links.values()[e];
            if (links.columns()[e] == i) {
                diagonal = -link;
            } else if (link > 0) {
                most = link > most ? link : most;
                total += link;
            }
        }
        return total > LINKED * diagonal ? Math.sqrt(most) : 0;
    }

    private boolean isStrong(int i, int e) {
        double strength = strengths[links.columns()[e]];
        return strength > 0 && -links.values()[e] >= threshold * strengths[i] * strength;
    }

    /** A root has strong connections, and none of them leads to a node that is already in an aggregate. */
    private boolean isRoot(int i, int[] roots) {
        boolean linked = false;
        for (int e = links.start()[i]; e < links.start()[i + 1]; e++) {
            if (isStrong(i, e)) {
                if (roots[links.columns()[e]] >= 0) {
                    return false;
                }
                linked = true;
            }
        }
        return linked || !hasStrongerNeighbour(i);
    }

    /** A node without strong connections becomes a root only if it has no stronger neighbour to join. */
    private boolean hasStrongerNeighbour(int i) {
        for (int e = links.start()[i]; e < links.start()[i + 1]; e++) {
            if (strengths[links.columns()[e]] > strengths[i]) {
                return true;
            }
        }
        return false;
    }

    private void gather(int root, int[] roots) {
        roots[root] = count;
        for (int e = links.start()[root]; e < links.start()[root + 1]; e++) {
            if (isStrong(root, e)) {
                roots[links.columns()[e]] = count;
            }
        }
        count++;
    }

    private int strongestNeighbour(int i, int[] roots) {
        int found = -1;
        double best = 0;
        for (int e = links.start()[i]; e < links.start()[i + 1]; e++) {
            if (roots[links.columns()[e]] >= 0 && -links.values()[e] > best) {
                best = -links.values()[e];
                found = roots[links.columns()[e]];
            }
        }
        return found;
    }
}
