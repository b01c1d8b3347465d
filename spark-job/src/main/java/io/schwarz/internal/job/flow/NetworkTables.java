package io.schwarz.internal.job.flow;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.network.DimacsRange;
import io.schwarz.internal.datasets.table.IdRows;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.table.IdColumns;
import io.schwarz.internal.job.table.IdTable;
import io.schwarz.internal.job.table.Table;
import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.models.network.ArcRows;
import io.schwarz.internal.solvers.models.network.HomeNetwork;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Threads;
import io.schwarz.internal.solvers.runtime.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The arcs and the supplies of a network, as tasks have read them.
 *
 * @param columns the column of {@link ArcRows} that each column of numbers of the arcs is
 */
record NetworkTables(IdTable arcs, List<Integer> columns, IdTable supplies) {

    private static final List<String> COLUMNS = List.of("tail", "head", "cost", "capacity", "lower", "convex");
    private static final List<IdRows.Rule> RULES =
            List.of(IdRows.Rule.FINITE, IdRows.Rule.BOUND, IdRows.Rule.BOUND, IdRows.Rule.NOT_NEGATIVE);

    static NetworkTables read(Session session, OptionValues values, Consumer<String> warnings) {
        Function<String, Table> open = option -> {
            Table table = session.table(Objects.requireNonNull(values.text(option)), IdColumns.conventions(values));
            table.warnings().forEach(warnings);
            return table;
        };
        Table table = open.apply("network");
        List<Integer> found = IdColumns.find(table.heading(), COLUMNS, 3, IdColumns.chosen(values));
        List<Integer> present = IntStream.range(0, RULES.size())
                .filter(k -> found.get(k + 2) >= 0)
                .boxed()
                .toList();
        List<Integer> unused = IdColumns.others(table.heading(), found);
        if (found.get(3) < 0 && !unused.isEmpty() && IdColumns.chosen(values).isEmpty()) {
            warnings.accept(table.name() + " has no column 'capacity', so no arc has a limit. If '"
                    + table.heading().columns().get(unused.get(0))
                    + "' holds capacities, name it fourth in option `columns`.");
        }
        Table nodes = open.apply("supplies");
        List<Integer> pair = IdColumns.find(nodes.heading(), List.of("id", "supply"), 2, List.of());
        Workers workers = session.workers();
        IdTable arcs = IdTable.read(
                workers,
                table,
                new IdRows.Layout(
                        table.heading(),
                        found.subList(0, 2).stream().toList(),
                        present.stream().map(k -> found.get(k + 2)).toList(),
                        present.stream().map(RULES::get).toList()));
        if (arcs.rows() == 0) {
            throw new InputException(arcs.name() + " has no rows.");
        }
        return new NetworkTables(
                arcs,
                present,
                IdTable.read(
                        workers,
                        nodes,
                        new IdRows.Layout(
                                nodes.heading(),
                                List.of(pair.get(0)),
                                List.of(pair.get(1)),
                                List.of(IdRows.Rule.FINITE))));
    }

    /** A DIMACS file is two tables whose ids count from 1. */
    static NetworkTables read(Workers workers, Location file, List<DimacsRange> ranges) {
        Address address = Locations.address(file);
        IdTable arcs = IdTable.of(
                file.toString(),
                workers,
                2,
                workers.of(ranges).map(range -> new ArrayList<>(List.of(range.readArcs(address.location())))));
        if (arcs.rows() != ranges.get(0).arcs()) {
            throw new InputException(file + " declares " + ranges.get(0).arcs() + " arcs, but has " + arcs.rows()
                    + ". Copy or export it again.");
        }
        return new NetworkTables(
                arcs,
                List.of(ArcRows.COST, ArcRows.UPPER, ArcRows.LOWER, ArcRows.CONVEX),
                IdTable.of(
                        file.toString(),
                        workers,
                        1,
                        workers.of(ranges)
                                .map(range -> new ArrayList<>(List.of(range.readSupplies(address.location()))))));
    }

    /** Sends the rows to the homes of their nodes. Arcs that have no convex factor of their own get the one given. */
    PlacedNetwork place(Workers workers, int partitions, double convex, double power) {
        Parts<ArrayList<IdRows>> rows = arcs.on(workers);
        List<Integer> present = columns;
        HomeNetwork home = new HomeNetwork(
                workers,
                new HomeNetwork.Input(
                        arcs.name(),
                        rows.map(blocks -> ArcRows.joined(blocks.stream()
                                .map(block -> filled(block, present, convex))
                                .toList())),
                        arcs::shown,
                        supplies.name(),
                        supplies.atHome(workers, partitions, 1, block -> new NodeValues(block.keys(), block.columns())),
                        supplies::shown,
                        power));
        supplies.release();
        if (workers instanceof Threads) {
            arcs.release();
        }
        return new PlacedNetwork(workers, home, rows, arcs.type(), partitions);
    }

    private static ArcRows filled(IdRows block, List<Integer> present, double convex) {
        double[][] numbers = new double[ArcRows.WIDTH][];
        Arrays.setAll(
                numbers,
                c -> present.contains(c)
                        ? block.columns()[present.indexOf(c)]
                        : DoubleStream.generate(() -> c == ArcRows.UPPER
                                        ? Double.POSITIVE_INFINITY
                                        : c == ArcRows.CONVEX ? convex : 0)
                                .limit(block.rows())
                                .toArray());
        numbers[ArcRows.CONVEX] = Arrays.stream(numbers[ArcRows.CONVEX])
                .map(own -> Double.isNaN(own) ? convex : own)
                .toArray();
        return new ArcRows(block.keys(), numbers);
    }
}
