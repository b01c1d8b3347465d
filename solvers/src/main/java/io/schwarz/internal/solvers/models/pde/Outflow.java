package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.solvers.linear.dense.Dense;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** What leaves through each group that has a condition, by the discrete equations. At a fixed node that is minus the energy's gradient, which the groups that meet there share evenly. */
public final class Outflow {
    private final Map<String, BitSet> fixed = new LinkedHashMap<>();
    private final NaturalBoundary surfaces;
    private final double level;
    private final int width;

    Outflow(Domain domain, Equation equation, double level) {
        this.level = level;
        width = domain.dimension();
        surfaces = new NaturalBoundary(domain, equation.passage());
        BitSet named = new BitSet();
        for (Equation.Assignment assignment : equation.boundary()) {
            BitSet nodes = Constraints.nodesOf(domain, assignment, surfaces);
            fixed.put(Objects.requireNonNullElse(assignment.group(), NaturalBoundary.WHOLE), nodes);
            if (assignment.group() != null) {
                named.or(nodes);
            }
        }
        if (equation.boundary().stream().anyMatch(assignment -> assignment.group() == null)) {
            Objects.requireNonNull(fixed.get(NaturalBoundary.WHOLE)).andNot(named);
        }
    }

    /** The nodes at which it needs v and the gradient, rising. */
    public int[] nodes() {
        BitSet all = new BitSet();
        fixed.values().forEach(all::or);
        surfaces.sides.forEach(side -> Arrays.stream(side.nodes()).forEach(all::set));
        return all.stream().toArray();
    }

    /** From their values at those nodes. */
    public Map<String, Double> of(double[] v, double[] gradient) {
        int[] nodes = nodes();
        double[] reactions = Dense.combine(-1, gradient, 0, gradient);
        Map<String, Double> passing = new LinkedHashMap<>();
        for (NaturalBoundary.Side side : surfaces.sides) {
            double sum = 0;
            for (int i = 0; i < side.nodes().length; i++) {
                int at = Arrays.binarySearch(nodes, side.nodes()[i]);
                double out = side.transfers()[i] * (v[at] - (side.ambients()[i] - level)) - side.inflows()[i];
                if (!side.grouped() && isFixed(side.nodes(), i - i % width)) {
                    reactions[at] += out;
                } else {
                    sum += out;
                }
            }
            passing.merge(side.name(), sum, Double::sum);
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
        passing.forEach((name, sum) -> outflows.merge(name, sum, Double::sum));
        return outflows;
    }

    /** Whether a facet lies in a fixed group, which then beats a condition without a group. */
    private boolean isFixed(int[] facets, int first) {
        return fixed.values().stream()
                .anyMatch(own -> Arrays.stream(facets, first, first + width).allMatch(own::get));
    }
}
