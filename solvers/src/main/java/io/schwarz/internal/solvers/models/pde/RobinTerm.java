package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The {@link NaturalBoundary} as transfer/2 (v - ambient)^2 - inflow v + constant at some nodes, where v is u less the
 * level. For a whole domain the coefficients are per unit of each node's mass, so that patches share the term as they
 * share the node. {@link #on} makes the term of a patch.
 */
record RobinTerm(int[] nodes, double[] transfers, double[] ambients, double[] inflows, double[] constants)
        implements NodalTerm, Serializable {
    static RobinTerm of(Domain domain, NaturalBoundary natural, double level) {
        int[] nodes = natural.conditions.stream()
                .flatMapToInt(condition -> Arrays.stream(condition.nodes()))
                .sorted()
                .distinct()
                .toArray();
        int count = nodes.length;
        RobinTerm term =
                new RobinTerm(nodes, new double[count], new double[count], new double[count], new double[count]);
        double[] masses = count == 0 ? new double[0] : domain.masses(nodes);
        for (NaturalBoundary.Condition condition : natural.conditions) {
            for (int i = 0; i < condition.nodes().length; i++) {
                int k = Arrays.binarySearch(nodes, condition.nodes()[i]);
                term.add(
                        k,
                        condition.transfers()[i] / masses[k],
                        condition.ambients()[i] - level,
                        condition.inflows()[i] / masses[k],
                        level);
            }
        }
        return term;
    }

    /** Two quadratics with different ambient values sum to one around their weighted mean, plus a constant. */
    private void add(int k, double transfer, double ambient, double inflow, double level) {
        inflows[k] += inflow;
        constants[k] -= inflow * level;
        if (transfer > 0) {
            double share = transfer / (transfers[k] + transfer);
            double gap = ambient - ambients[k];
            constants[k] += transfers[k] * share * gap * gap / 2;
            ambients[k] += share * gap;
            transfers[k] += transfer;
        }
    }

    /** The restriction to some nodes, numbered by their places in the list, and multiplied by their masses if given. */
    RobinTerm on(int[] some, double @Nullable [] masses) {
        int[] places = nodes.length == 0
                ? nodes
                : IntStream.range(0, some.length)
                        .filter(i -> Arrays.binarySearch(nodes, some[i]) >= 0)
                        .toArray();
        int[] own = Arrays.stream(places)
                .map(i -> Arrays.binarySearch(nodes, some[i]))
                .toArray();
        UnaryOperator<double[]> weighted = values -> IntStream.range(0, own.length)
                .mapToDouble(k -> values[own[k]] * (masses == null ? 1 : masses[places[k]]))
                .toArray();
        return new RobinTerm(
                places,
                weighted.apply(transfers),
                Dense.pick(ambients, own),
                weighted.apply(inflows),
                weighted.apply(constants));
    }

    /** What the term adds to the Hessian's diagonal at each node of a domain, or an empty array if it has no nodes. */
    double[] rowSums(Domain domain) {
        double[] rowSums = new double[nodes.length == 0 ? 0 : domain.nodeCount()];
        double[] masses = nodes.length == 0 ? rowSums : domain.masses(nodes);
        IntStream.range(0, nodes.length).forEach(k -> rowSums[nodes[k]] = masses[k] * transfers[k]);
        return rowSums;
    }

    @Override
    public boolean isQuadratic() {
        return true;
    }

    @Override
    public void addValue(double[] v, CompensatedSum sum) {
        for (int k = 0; k < nodes.length; k++) {
            double gap = v[nodes[k]] - ambients[k];
            sum.add(transfers[k] * gap * gap / 2 - inflows[k] * v[nodes[k]]);
            sum.add(constants[k]);
        }
    }

    @Override
    public double change(double[] v, double[] d, double t) {
        double sum = 0;
        for (int k = 0; k < nodes.length; k++) {
            double step = t * d[nodes[k]];
            sum += step * (derivative(k, v) + transfers[k] * step / 2);
        }
        return sum;
    }

    @Override
    public void linearise(double[] v, double damping, double[] gradient, double[] diagonal) {
        for (int k = 0; k < nodes.length; k++) {
            gradient[nodes[k]] += derivative(k, v);
            diagonal[nodes[k]] += transfers[k];
        }
    }

    private double derivative(int k, double[] v) {
        return transfers[k] * (v[nodes[k]] - ambients[k]) - inflows[k];
    }
}
