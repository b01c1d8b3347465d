package io.schwarz.internal.solvers.models.graph;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.solvers.graph.Components;
import io.schwarz.internal.solvers.graph.Fault;
import io.schwarz.internal.solvers.graph.GraphPart;
import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.graph.Partitioning;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;

/**
 * Minimises x'Ax / 2 - b'x for several right sides, with some unknowns known. Nothing of the size of x passes the driver, unless the
 * partitions are there. This class checks that there is a minimum, and gives the model that finds it.
 */
public final class GraphSystem {
    /**
     * A system whose nodes are at their {@link Keys#home homes}.
     *
     * @param laplacian whether A is the Laplacian of the graph, whose entries are then minus the weights, and whose diagonal is ignored
     * @param fill b at the nodes that {@code rhs} does not list
     * @param ids writes a key for a message
     */
    public record Input(
            String name,
            Parts<GraphPart> graph,
            boolean laplacian,
            Values rhs,
            double fill,
            Values known,
            LongFunction<String> ids) {
        public int columns() {
            return Math.max(1, Math.max(rhs.width, known.width));
        }
    }

    /** So many numbers for each of some nodes, which the graph has, and of which none is listed twice. */
    public record Values(Parts<NodeValues> parts, int width) {
        public static Values none(Parts<?> like) {
            return new Values(like.map(any -> new NodeValues(new long[0], new double[0][])), 0);
        }
    }

    /**
     * A solution.
     *
     * @param values a column for each right side
     * @param residual the largest norm of a residual, relative to that of its start, with each row divided by the root of its diagonal
     */
    public record Answer(Parts<NodeValues> values, long unknowns, double residual) {}

    private final Workers workers;
    private final Input input;
    private final Consumer<String> narrator;
    private final Scope<Parts<?>> scope;
    private Parts<SystemPart> parts;
    private List<SystemPart.Census> census;

    /** Partitions the graph, and finds the signs that make it a Laplacian, if any do. */
    public GraphSystem(Workers workers, Input input, Consumer<String> narrator) {
        this.workers = workers;
        this.input = input;
        this.narrator = narrator;
        scope = workers.scope();
        parts = workers.hold(partitioned());
        census = parts.collect(SystemPart::census);
        scope.keepOnly(List.of(parts));
        Fault.first(census, SystemPart.Census::indefinite).ifPresent(fault -> {
            throw notDefinite(input.name, fault.message(input.ids));
        });
        if (!isLaplacian() && census.stream().allMatch(SystemPart.Census::dominant)) {
            narrator.accept("finding the signs of the unknowns");
            Parts<long[]> labels = Components.label(
                    workers, parts.map(SystemPart::graph), parts.indexed((p, part) -> part.seeds(p)), true);
            Parts<SystemPart> signed = workers.hold(parts.with(labels, SystemPart::signed));
            List<SystemPart.Census> after = signed.collect(SystemPart::census);
            if (after.stream().noneMatch(SystemPart.Census::positive)) {
                parts = signed;
                census = after;
            }
            scope.keepOnly(List.of(parts));
        }
    }

    private Parts<SystemPart> partitioned() {
        boolean laplacian = input.laplacian;
        double fill = input.fill;
        Parts.Work3<GraphPart, NodeValues, NodeValues, SystemPart> pose =
                (graph, rhs, known) -> SystemPart.of(graph, laplacian, rhs, fill, known);
        if (input.graph.count() == 1) {
            return input.graph.map(GraphPart::reordered).with(input.rhs.parts, input.known.parts, pose);
        }
        Partitioning partitioning = new Partitioning(workers, input.graph, narrator);
        narrator.accept("moving the rows to their partitions");
        Function<Values, Parts<NodeValues>> moved =
                values -> values.width == 0 ? values.parts : partitioning.moved(values.parts, values.width);
        return partitioning.graph().with(moved.apply(input.rhs), moved.apply(input.known), pose);
    }

    static InputException notDefinite(String name, String reason) {
        return new InputException(name + " is not positive definite: " + reason + ", so there is no minimum.");
    }

    /** Whether A is a Laplacian plus a diagonal of at least 0, up to signs. Other matrices converge too, but may do so slowly. */
    public boolean isLaplacian() {
        return census.stream().allMatch(own -> own.dominant() && !own.positive());
    }

    public long unknowns() {
        return census.stream().mapToLong(SystemPart.Census::nodes).sum();
    }

    /** The rows in their partitions. */
    public Parts<SystemPart> parts() {
        return parts;
    }

    /** Pins the null space, and builds the preconditioner. */
    public Model<?, Answer> model(Options asked, Consumer<String> warnings) {
        narrator.accept("finding the connected components");
        FloatingComponents.Search search = FloatingComponents.search(workers, parts);
        Parts<SystemPart> pinned = search.pinned();
        List<Outline> outlines = pinned.collect(Outline::of);
        if (outlines.stream().mapToLong(Outline::known).sum() == unknowns()) {
            warnings.accept(
                    "Option `known` fixes every unknown, so there is nothing to solve for. List only the ids whose value is known, and mark none by a value such as -1.");
        }
        if (outlines.stream().anyMatch(Outline::floats)) {
            judge(search.found(), warnings);
        }
        scope.keepOnly(List.of(pinned));
        double[] levels = levels(outlines);
        narrator.accept("factorising");
        TwoLevels preconditioner = new TwoLevels(workers, pinned.map(part -> part.from(levels)), input.columns());
        scope.keepOnly(List.of(preconditioner.parts));
        int[] sizes = census.stream().mapToInt(SystemPart.Census::nodes).toArray();
        return new GraphModel(
                new GraphGradients(
                        workers,
                        preconditioner,
                        input.name,
                        input.columns(),
                        !(isLaplacian() && preconditioner.isWhole()),
                        sizes,
                        asked.tolerance()),
                asked);
    }

    /** Whether a partition has floating nodes, and the statistics of each column of its known values. */
    private record Outline(boolean floats, int known, double[] sums, double[] firsts) implements Serializable {
        static Outline of(SystemPart part) {
            double[] firsts = Arrays.stream(part.values())
                    .mapToDouble(column -> column.length == 0 ? 0 : column[0])
                    .toArray();
            double[] sums = Arrays.stream(part.values())
                    .mapToDouble(column -> Arrays.stream(column)
                            .map(value -> value - column[0])
                            .sum())
                    .toArray();
            return new Outline(!part.floating().isEmpty(), part.known().length, sums, firsts);
        }
    }

    /** Where all rows add up to 0, x is measured from the mean of the known values. It is summed from one of them, so that equal ones give it exactly. */
    private double[] levels(List<Outline> outlines) {
        double[] levels = new double[input.columns()];
        List<Outline> some = outlines.stream().filter(own -> own.known > 0).toList();
        if (!some.isEmpty() && census.stream().allMatch(SystemPart.Census::balanced)) {
            double count = some.stream().mapToDouble(Outline::known).sum();
            Arrays.setAll(levels, column -> {
                int c = Math.min(column, input.known.width - 1);
                double first = some.get(0).firsts[c];
                return first
                        + some.stream()
                                        .mapToDouble(own -> own.sums[c] + own.known * (own.firsts[c] - first))
                                        .sum()
                                / count;
            });
        }
        return levels;
    }

    private void judge(FloatingComponents floating, Consumer<String> warnings) {
        if (floating.unbalanced() != null) {
            throw new InputException(input.name
                    + " is singular, and the right side does not add up to 0 on the unknowns that move freely with "
                    + input.ids.apply(floating.unbalanced())
                    + ", so there is no minimum. Fix one of them with option `known`, or correct the right side.");
        }
        String pin = input.ids.apply(Objects.requireNonNull(floating.example()));
        warnings.accept(
                input.known.width > 0
                        ? "No value is known in " + Numbers.count(floating.count(), "piece") + " of " + input.name
                                + ", with " + Numbers.count(floating.nodes(), "node")
                                + " in all. The solution there is not unique. This one is 0 at a node of each piece, such as "
                                + pin + "."
                        : input.name + " is singular, with " + Numbers.count(floating.count(), "free direction")
                                + ", so there are other solutions. This one is 0 at " + pin + ".");
    }
}
