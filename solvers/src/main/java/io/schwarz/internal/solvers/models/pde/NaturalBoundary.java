package io.schwarz.internal.solvers.models.pde;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.formula.Formula;
import io.schwarz.internal.datasets.io.OptionNames;
import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.datasets.mesh.Simplex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Neumann and Robin conditions: the boundaries with a flux g or a transfer coefficient h, integrated by the vertex
 * rule on their facets.
 */
final class NaturalBoundary {
    /** The name under which {@link Outflow} reports a condition without a group. */
    static final String WHOLE = "boundary";

    /** One condition at each corner of its facets, times that corner's weight: h/2 (u - ambient)^2 - g u. */
    record Condition(
            String name, boolean grouped, int[] nodes, double[] transfers, double[] ambients, double[] inflows) {}

    final List<Condition> conditions = new ArrayList<>();
    private final Domain domain;
    private final int width;
    private int @Nullable [] boundaryFacets;

    /** The largest g and h. */
    double mostInflow;

    double mostTransfer;

    NaturalBoundary(Domain domain, Equation.NaturalConditions natural) {
        this.domain = domain;
        width = domain.dimension();
        double[] point = domain.point();
        FacetAssignments ambient = new FacetAssignments(
                OptionNames.subject("ambient"), natural.transfer().isEmpty() ? List.of() : natural.ambient());
        for (FacetAssignments given : List.of(
                new FacetAssignments(OptionNames.subject("flux"), natural.flux()),
                new FacetAssignments(OptionNames.subject("transfer"), natural.transfer()))) {
            for (int k = 0; k < given.assignments.size(); k++) {
                conditions.add(condition(given, k, ambient, point));
            }
        }
    }

    private Condition condition(FacetAssignments given, int k, FacetAssignments ambient, double[] point) {
        int[] nodes = given.own(k);
        Equation.Assignment assignment = given.assignments.get(k);
        Condition condition = new Condition(
                Objects.requireNonNullElse(assignment.group(), WHOLE),
                assignment.group() != null,
                nodes,
                new double[nodes.length],
                new double[nodes.length],
                new double[nodes.length]);
        for (int first = 0; first < nodes.length; first += width) {
            double weight = measure(nodes, first) / width;
            Formula outside = ambient.at(nodes, first);
            for (int i = first; i < first + width; i++) {
                domain.position(nodes[i], point);
                double value = assignment.formula().finiteAt(point);
                if (given.option.equals(OptionNames.subject("flux"))) {
                    condition.inflows[i] = weight * value;
                    mostInflow = Math.max(mostInflow, Math.abs(value));
                } else if (value < 0) {
                    throw assignment
                            .formula()
                            .invalid(value, point, "it must not be negative, or the energy is not convex");
                } else {
                    condition.transfers[i] = weight * value;
                    condition.ambients[i] = outside == null ? 0 : outside.finiteAt(point);
                    mostTransfer = Math.max(mostTransfer, value);
                }
            }
        }
        return condition;
    }

    private double measure(int[] nodes, int first) {
        double[] points = Simplices.points(domain, Arrays.copyOfRange(nodes, first, first + width));
        return width == 2
                ? Math.sqrt(Simplex.squaredDistance(points, 0, 1))
                : Simplex.measure(2, points, new int[] {0, 1, 2}, 0);
    }

    private int[] boundaryFacets() {
        if (boundaryFacets == null) {
            boundaryFacets = domain.boundaryFacets();
        }
        return boundaryFacets;
    }

    /** What {@code --boundary} without a group fixes: all but the groups that have a condition here. */
    BitSet remainingBoundary() {
        Numbering taken = new Numbering();
        for (Condition condition : conditions) {
            for (int first = 0; condition.grouped && first < condition.nodes.length; first += width) {
                taken.add(key(condition.nodes, first));
            }
        }
        if (taken.size() == 0) {
            return domain.boundary();
        }
        BitSet nodes = new BitSet();
        int[] facets = boundaryFacets();
        for (int first = 0; first < facets.length; first += width) {
            if (taken.find(key(facets, first)) < 0) {
                Arrays.stream(facets, first, first + width).forEach(nodes::set);
            }
        }
        return nodes;
    }

    private long key(int[] nodes, int first) {
        int[] sorted = Arrays.copyOfRange(nodes, first, first + width);
        Arrays.sort(sorted);
        long key = 0;
        for (int node : sorted) {
            key = Numbering.hash(key ^ key >>> 29, node);
        }
        return key;
    }

    /** The ambient values at the nodes that have a transfer. */
    DoubleStream ambients() {
        return conditions.stream()
                .flatMapToDouble(condition -> IntStream.range(0, condition.nodes.length)
                        .filter(i -> condition.transfers[i] > 0)
                        .mapToDouble(i -> condition.ambients[i]));
    }

    /** The constant u at which the outflow balances these sources and the fluxes, or NaN if there is no transfer. */
    double balance(double sources) {
        double base = ambients().findFirst().orElse(Double.NaN);
        double inflow = sources;
        double transfer = 0;
        for (Condition condition : conditions) {
            for (int i = 0; i < condition.nodes.length; i++) {
                inflow += condition.inflows[i] + condition.transfers[i] * (condition.ambients[i] - base);
                transfer += condition.transfers[i];
            }
        }
        return base + inflow / transfer;
    }

    /** Says which of an option's assignments holds on each facet. */
    private final class FacetAssignments {
        private final String option;
        private final List<Equation.Assignment> assignments;
        private final List<int[]> facets;
        private final Numbering keys = new Numbering();
        private final int[] winners;

        FacetAssignments(String option, List<Equation.Assignment> given) {
            this.option = option;
            assignments = Equation.Assignment.byPrecedence(given);
            facets = assignments.stream().map(this::facetsOf).toList();
            winners = new int
                    [facets.stream().mapToInt(nodes -> nodes.length / width).sum()];
            for (int k = 0; k < facets.size(); k++) {
                for (int first = 0; first < facets.get(k).length; first += width) {
                    winners[keys.add(key(facets.get(k), first))] = k;
                }
            }
        }

        private int[] facetsOf(Equation.Assignment assignment) {
            String name = assignment.group();
            int[] nodes = name == null
                    ? boundaryFacets()
                    : domain.groups(name).stream()
                            .flatMapToInt(group -> Arrays.stream(group.facets()))
                            .toArray();
            if (nodes.length == 0) {
                throw new InputException(option + " needs a group of boundary " + (width == 2 ? "lines" : "surfaces")
                        + ", but " + (name == null ? "the mesh" : "'" + name + "'")
                        + " has none. For a group of cells, give option `source`.");
            }
            return nodes;
        }

        /** The facets on which an assignment wins, each once. */
        int[] own(int k) {
            int[] nodes = facets.get(k);
            BitSet taken = new BitSet();
            IntList own = new IntList();
            for (int first = 0; first < nodes.length; first += width) {
                int facet = keys.find(key(nodes, first));
                if (winners[facet] == k && !taken.get(facet)) {
                    taken.set(facet);
                    own.addAll(Arrays.copyOfRange(nodes, first, first + width));
                }
            }
            return own.toArray();
        }

        @Nullable
        Formula at(int[] nodes, int first) {
            int facet = keys.find(key(nodes, first));
            return facet < 0 ? null : assignments.get(winners[facet]).formula();
        }
    }
}
