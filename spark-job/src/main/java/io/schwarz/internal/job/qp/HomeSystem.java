package io.schwarz.internal.job.qp;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.io.Ids;
import io.schwarz.internal.datasets.table.IdRows;
import io.schwarz.internal.job.table.IdTable;
import io.schwarz.internal.job.table.IdTexts;
import io.schwarz.internal.solvers.graph.Edges;
import io.schwarz.internal.solvers.graph.Fault;
import io.schwarz.internal.solvers.graph.GraphAssembly;
import io.schwarz.internal.solvers.graph.GraphPart;
import io.schwarz.internal.solvers.graph.Keys;
import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.models.graph.GraphSystem;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Threads;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The tables of a system with every row at the {@link Keys#home home} of its ids, and checked there. Each partition has numbered its own ids.
 *
 * @param sides by the option that names each
 * @param texts the ids that are texts, or null if there are none
 */
record HomeSystem(
        Workers workers,
        String name,
        Parts<GraphPart> graph,
        Map<String, GraphSystem.Values> sides,
        @Nullable Parts<IdTexts> texts) {
    private record Triangles(
            boolean mirrored,
            @Nullable Fault unequal,
            @Nullable Fault alone) implements Serializable {}

    /**
     * Shuffles the tables, and releases them.
     *
     * @param undirected whether the entries are edges, which add up whatever their direction
     */
    static HomeSystem of(Workers workers, int partitions, SystemTables tables, boolean laplacian, boolean undirected) {
        IdTable entries = tables.entries();
        Parts<ArrayList<IdRows>> rows = entries.on(workers);
        Parts<ArrayList<Edges>> received = partitions == 1 && workers instanceof Threads
                ? workers.of(List.of(rows.collect(blocks -> blocks).stream()
                        .flatMap(List::stream)
                        .map(block -> new Edges(block.keys(), new int[0], values(block, laplacian)))
                        .collect(Collectors.toCollection(ArrayList::new))))
                : rows.exchange(partitions, (from, blocks) -> sent(blocks, laplacian, partitions));
        Parts<GraphAssembly.Checked> checked = workers.hold(received.indexed((partition, own) -> undirected
                ? new GraphAssembly.Checked(GraphAssembly.ofEdges(own, partition, partitions), false, null, null)
                : GraphAssembly.ofEntries(own, partition, partitions)));
        List<Triangles> triangles = checked.collect(own -> new Triangles(own.mirrored(), own.unequal(), own.alone()));
        if (tables.full() || triangles.stream().anyMatch(Triangles::mirrored)) {
            Fault.first(triangles, Triangles::unequal)
                    .or(() -> Fault.first(triangles, Triangles::alone))
                    .ifPresent(fault -> {
                        throw new InputException(entries.name() + " is not symmetric: " + fault.message(entries::shown)
                                + (tables.full()
                                        ? ". If it holds one triangle, say symmetric in its header."
                                        : ". Give one triangle, or both in full."));
                    });
        }
        Parts<GraphPart> graph = checked.map(GraphAssembly.Checked::graph);
        Map<String, GraphSystem.Values> sides = new LinkedHashMap<>();
        tables.sides()
                .forEach((option, side) -> sides.put(option, checked(workers, graph, option, side, entries.name())));
        Parts<IdTexts> texts = entries.hasTexts() ? workers.hold(IdTexts.atHome(rows, partitions)) : null;
        if (texts != null) {
            texts.collect(own -> true); // before the rows go, and so that two ids of one key are refused now
        }
        entries.release();
        tables.sides().values().forEach(side -> side.table().release());
        return new HomeSystem(workers, entries.name(), graph, sides, texts);
    }

    /** A Laplacian's entries are minus the weights. */
    private static double[] values(IdRows block, boolean laplacian) {
        if (!laplacian) {
            return block.columns()[0];
        }
        double[] values = new double[block.rows()];
        Arrays.setAll(values, row -> block.columns().length == 0 ? -1 : -block.columns()[0][row]);
        return values;
    }

    private static Map<Integer, Edges> sent(List<IdRows> blocks, boolean laplacian, int partitions) {
        Edges.Outbox outbox = new Edges.Outbox(partitions);
        for (IdRows block : blocks) {
            double[] values = values(block, laplacian);
            for (int row = 0; row < values.length; row++) {
                outbox.add(block.keys()[2 * row], block.keys()[2 * row + 1], values[row]);
            }
        }
        return outbox.messages();
    }

    private static GraphSystem.Values checked(
            Workers workers, Parts<GraphPart> graph, String option, SystemTables.Side side, String matrix) {
        Parts<NodeValues> values = side.atHome(workers, graph.count());
        boolean adds = option.equals("rhs");
        Fault.first(
                        graph.with(values, (part, own) -> faults(part, own, adds, matrix))
                                .collect(found -> found),
                        found -> found.isEmpty() ? null : found.get(0))
                .ifPresent(fault -> {
                    throw new InputException(side.table().name() + ": " + fault.message(side.table()::shown));
                });
        return new GraphSystem.Values(values, side.names().size());
    }

    /** A row may be repeated, but not in a right side, where a reader could expect the copies to add up. */
    private static ArrayList<Fault> faults(GraphPart part, NodeValues own, boolean adds, String matrix) {
        int[] nodes = own.nodesIn(part);
        Numbering seen = new Numbering(nodes.length);
        int[] firstRows = new int[nodes.length];
        ArrayList<Fault> found = new ArrayList<>();
        for (int row = 0; row < nodes.length && found.isEmpty(); row++) {
            int before = seen.size();
            int number = seen.add(nodes[row]);
            int at = row;
            if (nodes[row] < 0) {
                found.add(new Fault(
                        "the id " + Fault.ID + " is not in " + matrix + ". Correct it, or drop its row.",
                        own.keys()[row]));
            } else if (number == before) {
                firstRows[number] = row;
            } else if (adds
                    || Arrays.stream(own.columns()).anyMatch(column -> column[at] != column[firstRows[number]])) {
                found.add(new Fault(
                        "the id " + Fault.ID + " has several rows"
                                + (adds ? ". Add them up." : " that differ. Keep one."),
                        own.keys()[row]));
            }
        }
        return found;
    }

    GraphSystem.Values side(String option) {
        return sides.containsKey(option) ? sides.get(option) : GraphSystem.Values.none(graph);
    }

    /** An id as a message gives it. */
    String shown(long key) {
        return texts == null
                ? Long.toString(key)
                : texts.collect(
                                List.of(Keys.home(key, texts.count())),
                                own -> Ids.shown(key, own.byKey().get(key)))
                        .get(0);
    }
}
