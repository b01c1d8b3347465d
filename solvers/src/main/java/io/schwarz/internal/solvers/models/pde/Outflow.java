package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.solvers.linear.dense.Dense;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * The flux that leaves through each group with a boundary condition, according to the discrete equations. At a fixed
 * node it is the reaction, which is minus the energy's gradient. Groups that meet at a node share that evenly.
 */
public final class Outflow {
    private final Map<String, BitSet> fixed = new LinkedHashMap<>();
    private final NaturalBoundary natural;
    private final double level;
    private final int width;

    Outflow(Domain domain, Equation equation, double level) {
        this.level = level;
        width = domain.dimension();
        natural = new NaturalBoundary(domain, equation.natural());
        BitSet named = new BitSet();
        for (Equation.Assignment assignment : equation.boundary()) {
            BitSet nodes = Constraints.nodesOf(domain, assignment, natural);
            fixed.put(Objects.requireNonNullElse(assignment.group(), NaturalBoundary.WHOLE), nodes);
            if (assignment.group() != null) {
                named.or(nodes);
            }
        }
        if (equation.boundary().stream().anyMatch(assignment -> assignment.group() == null)) {
            Objects.requireNonNull(fixed.get(NaturalBoundary.WHOLE)).andNot(named);
        }
    }

    /** The nodes at which {@link #of} needs v and the gradient, in increasing order. */
    public int[] nodes() {
        BitSet all = new BitSet();
        fixed.values().forEach(all::or);
        natural.conditions.forEach(condition -> Arrays.stream(condition.nodes()).forEach(all::set));
        return all.stream().toArray();
    }

    /** The outflow of each group, from v and the gradient at the {@link #nodes}. */
    public Map<String, Double> of(double[] v, double[] gradient) {
        int[] nodes = nodes();
        double[] reactions = Dense.combine(-1, gradient, 0, gradient);
        Map<String, Double> naturalOutflows = new LinkedHashMap<>();
        for (NaturalBoundary.Condition condition : natural.conditions) {
            double sum = 0;
            for (int i = 0; i < condition.nodes().length; i++) {
                int at = Arrays.binarySearch(nodes, condition.nodes()[i]);
                double out = condition.transfers()[i] * (v[at] - (condition.ambients()[i] - level))
                        - condition.inflows()[i];
                if (!condition.grouped() && isFixed(condition.nodes(), i - i % width)) {
                    reactions[at] += out;
                } else {
                    sum += out;
                }
            }
            naturalOutflows.merge(condition.name(), sum, Double::sum);
        }
        Map<String, Double> outflows = new LinkedHashMap<>();
        fixed.forEach((name, own) -> outflows.put(
                name,
                own.stream()
                        .mapToDouble(node -> reactions[Arrays.binarySearch(nodes, node)]
                                / fixed.values().stream()
                                        .filter(others -> others.get(node))
                                        .count())
                        .sum()));
        naturalOutflows.forEach((name, sum) -> outflows.merge(name, sum, Double::sum));
        return outflows;
    }

    /** Whether a facet lies in a fixed group, which overrides a condition without a group. */
    private boolean isFixed(int[] facets, int first) {
        return fixed.values().stream()
                .anyMatch(own -> Arrays.stream(facets, first, first + width).allMatch(own::get));
    }
}
