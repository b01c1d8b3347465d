package io.schwarz.internal.solvers.models.network;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.graph.SystemPart;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * One partition of: minimise x'Ax / 2 - b'x + l1 |x| within bounds.
 *
 * @param system A with b as its one right side; the known nodes are fixed
 * @param lower the bounds of each own node, which are both its value if that is known
 */
record BoundedPart(SystemPart system, double[] lower, double[] upper, double l1) implements Serializable {

    /** For one of the right sides of a system, whose last two right sides are the bounds. A flipped sign has swapped those. */
    static BoundedPart of(SystemPart system, int column, double l1) {
        int last = system.rhs().length - 1;
        double[] lower = new double[system.size()];
        double[] upper = new double[system.size()];
        Arrays.setAll(lower, i -> system.rhs()[system.flipped().get(i) ? last : last - 1][i]);
        Arrays.setAll(upper, i -> system.rhs()[system.flipped().get(i) ? last - 1 : last][i]);
        for (int k = 0; k < system.known().length; k++) {
            double value = system.values()[Math.min(column, system.values().length - 1)][k];
            lower[system.known()[k]] = value;
            upper[system.known()[k]] = value;
        }
        BitSet fixed = new BitSet();
        IntStream.range(0, lower.length).filter(i -> lower[i] == upper[i]).forEach(fixed::set);
        return new BoundedPart(
                SystemPart.ofCorrection(system.graph(), system.excess(), fixed)
                        .withRhs(system.rhs()[Math.min(column, last - 2)]),
                lower,
                upper,
                l1);
    }

    int size() {
        return lower.length;
    }

    double clip(int node, double x) {
        return Math.max(lower[node], Math.min(upper[node], x)) + 0.0;
    }

    /** The own entries within their bounds. */
    double[] clipped(double[] x) {
        return IntStream.range(0, size()).mapToDouble(i -> clip(i, x[i])).toArray();
    }

    /**
     * The dual as a network. A bound is an arc to the ground that conducts only once the price has reached it, and the L1 term is one that carries
     * at most l1 either way.
     *
     * @param pulls a conductance from each node to the ground
     */
    NetworkPart network(double[] pulls) {
        IntList ends = new IntList();
        DoubleList costs = new DoubleList();
        DoubleList least = new DoubleList();
        DoubleList most = new DoubleList();
        for (int i = system.fixed().nextClearBit(0);
                i < size();
                i = system.fixed().nextClearBit(i + 1)) {
            double[][] kinds = {
                {lower[i], Double.NEGATIVE_INFINITY, 0}, {upper[i], 0, Double.POSITIVE_INFINITY}, {0, -l1, l1}
            };
            for (double[] arc : kinds) {
                if (Double.isFinite(arc[0]) && arc[1] < arc[2]) {
                    ends.add(i);
                    ends.add(Arcs.GROUND);
                    costs.add(arc[0]);
                    least.add(arc[1]);
                    most.add(arc[2]);
                }
            }
        }
        return new NetworkPart(
                SystemPart.ofCorrection(system.graph(), Dense.combine(1, system.excess(), 1, pulls), system.fixed())
                        .withRhs(system.rhs(0)),
                new Arcs(
                        ends.toArray(), costs.toArray(), least.toArray(), most.toArray(), new double[costs.size()], 2));
    }

    /** The system whose floating components can all move in one direction, with the rate at which the objective then falls as its right side. */
    SystemPart towards(int sign) {
        BitSet stopped = new BitSet();
        IntStream.range(0, size())
                .filter(i -> Double.isFinite(sign > 0 ? upper[i] : lower[i]))
                .forEach(stopped::set);
        return SystemPart.ofCorrection(system.graph(), system.excess(), stopped)
                .withRhs(Arrays.stream(system.rhs(0)).map(b -> sign * b - l1).toArray());
    }

    /** b - A x, where x includes the ghosts. */
    double[] residual(double[] x) {
        double[] product = new double[size()];
        system.times(x, product, 0, size());
        return Dense.combine(1, system.rhs(0), -1, product);
    }

    double energy(double[] x) {
        double energy = system.times(x, new double[size()], 0, size()) / 2;
        for (int i = 0; i < size(); i++) {
            energy += l1 * Math.abs(x[i]) - system.rhs(0)[i] * x[i];
        }
        return energy;
    }

    /** Where each entry would go if it alone were free. Those that end at a bound, or at 0 under L1, are the active set. */
    double[] relaxed(double[] x) {
        double[] residual = residual(x);
        double[] diagonal = system.graph().diagonal();
        double[] relaxed = new double[size()];
        for (int i = 0; i < relaxed.length; i++) {
            double pull = diagonal[i] * x[i] + residual[i];
            double left = Math.abs(pull) - l1;
            double free = diagonal[i] > 0
                    ? x[i] + (residual[i] - Math.copySign(l1, pull)) / diagonal[i]
                    : pull * Double.POSITIVE_INFINITY;
            relaxed[i] = clip(i, left <= 0 ? 0 : free);
        }
        return relaxed;
    }

    boolean isActive(int node, double relaxed) {
        return relaxed == lower[node]
                || relaxed == upper[node]
                || (l1 > 0 && relaxed == 0)
                || system.graph().diagonal()[node] == 0;
    }
}
