package io.schwarz.internal.solvers.models.network;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.graph.GraphPart;
import io.schwarz.internal.solvers.models.graph.SystemPart;
import java.io.Serializable;
import java.util.Arrays;

/**
 * One partition of the problem
 *
 * <pre>{@code
 * minimise  sum of the arcs' costs + p'Ap / 2   such that   B x + A p = s,   lower <= x <= upper
 * }</pre>
 *
 * where x are the flows, B x is each node's outflow less its inflow, and p are the nodes' prices. For a minimum-cost flow A is 0. For a linear
 * system with bounds, p is its solution, and the flows are the multipliers of the bounds.
 *
 * @param system A, with s as its first right side. Its pattern has the arcs between nodes, as {@link GraphAssembly#ofArcs} lists them.
 */
record NetworkPart(SystemPart system, Arcs arcs) implements Serializable {

    GraphPart graph() {
        return system.graph();
    }

    int size() {
        return system.size();
    }

    /** Whether sums take an arc from this partition. */
    boolean owns(int arc) {
        return arcs.tail(arc) < size();
    }

    /** s - A p - B x at the own nodes, and 0 where the price is fixed. */
    double[] imbalance(double[] flows, double[] prices) {
        double[] left = new double[size()];
        system.times(prices, left, 0, left.length);
        double[] supplies = system.rhs(0);
        Arrays.setAll(left, i -> supplies[i] - left[i]);
        for (int arc = 0; arc < flows.length; arc++) {
            addToEnds(arc, left, -flows[arc], flows[arc]);
        }
        system.fixed().stream().forEach(i -> left[i] = 0);
        return left;
    }

    private void addToEnds(int arc, double[] sums, double atTail, double atHead) {
        int tail = arcs.tail(arc);
        int head = arcs.head(arc);
        if (tail != head && tail < sums.length) {
            sums[tail] += atTail;
        }
        if (tail != head && head != Arcs.GROUND && head < sums.length) {
            sums[head] += atHead;
        }
    }

    /** The worst imbalance of a node over its own supply and flows, or over a least size if they are smaller. */
    double violation(double[] flows, double[] imbalance, double leastSize) {
        double[] sizes = Arrays.stream(system.rhs(0)).map(Math::abs).toArray();
        for (int arc = 0; arc < flows.length; arc++) {
            addToEnds(arc, sizes, Math.abs(flows[arc]), Math.abs(flows[arc]));
        }
        double worst = 0;
        for (int i = 0; i < sizes.length; i++) {
            worst = Math.max(worst, Math.abs(imbalance[i]) / Math.max(sizes[i], leastSize));
        }
        return worst;
    }

    /** The matrix A + B W B' + leak I, for a conductance W of each arc. */
    SystemPart matrix(double[] conductances, double leak) {
        SparseRows rows = graph().rows();
        double[] values = rows.values().clone();
        double[] excess = Arrays.stream(system.excess()).map(sum -> sum + leak).toArray();
        int[] next = Arrays.copyOf(rows.start(), size());
        for (int arc = 0; arc < conductances.length; arc++) {
            if (arcs.head(arc) == Arcs.GROUND) {
                excess[arcs.tail(arc)] += conductances[arc];
            } else if (arcs.tail(arc) != arcs.head(arc)) {
                for (int end = 2 * arc; end < 2 * arc + 2; end++) {
                    if (arcs.ends()[end] < next.length) {
                        values[next[arcs.ends()[end]]++] -= conductances[arc];
                    }
                }
            }
        }
        return SystemPart.ofCorrection(graph().with(excess, values), excess, system.fixed());
    }
}
