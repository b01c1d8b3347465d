package io.schwarz.internal.job.flow;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.io.Ids;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.datasets.table.IdRows;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.table.IdColumns;
import io.schwarz.internal.job.table.IdTable;
import io.schwarz.internal.job.table.IdTexts;
import io.schwarz.internal.job.table.ResultTable;
import io.schwarz.internal.job.table.Table;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** A network from a table of arcs and one of supplies. Tasks parse them, and the driver numbers the nodes. */
record NetworkTables(Network network, Ids.Type type) {
    /** The heap that the driver needs for each arc. */
    private static final double ARC_BYTES = 250;

    private static final List<String> COLUMNS = List.of("tail", "head", "cost", "capacity", "lower", "convex");
    private static final List<IdRows.Rule> RULES =
            List.of(IdRows.Rule.FINITE, IdRows.Rule.BOUND, IdRows.Rule.BOUND, IdRows.Rule.NOT_NEGATIVE);
    private static final double[] DEFAULTS = {0, Double.POSITIVE_INFINITY, 0, Double.NaN};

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
        Memory.require(
                arcs.name() + ", with " + Numbers.count(arcs.rows(), "arc") + ", is solved on the driver. There it",
                ARC_BYTES * arcs.rows());
        IdTable supplies = IdTable.read(
                workers,
                nodes,
                new IdRows.Layout(
                        nodes.heading(), List.of(pair.get(0)), List.of(pair.get(1)), List.of(IdRows.Rule.FINITE)));
        NetworkTables read = new NetworkTables(network(arcs, present, supplies), arcs.type());
        arcs.release();
        supplies.release();
        return read;
    }

    private static Network network(IdTable table, List<Integer> present, IdTable supplies) {
        List<IdRows> blocks = table.blocks();
        int count = (int) table.rows();
        Numbering nodes = new Numbering(count / 4);
        int[] tails = new int[count];
        int[] heads = new int[count];
        double[][] numbers = new double[DEFAULTS.length][count];
        IntStream.range(0, numbers.length).forEach(k -> Arrays.fill(numbers[k], DEFAULTS[k]));
        int arc = 0;
        for (IdRows block : blocks) {
            for (int c = 0; c < present.size(); c++) {
                System.arraycopy(block.columns()[c], 0, numbers[present.get(c)], arc, block.rows());
            }
            for (int row = 0; row < block.rows(); row++, arc++) {
                tails[arc] = nodes.add(block.keys()[2 * row]);
                heads[arc] = nodes.add(block.keys()[2 * row + 1]);
            }
        }
        Ids ids = new Ids(nodes.keys(), IdTexts.of(blocks).byKey());
        for (arc = 0; arc < count; arc++) {
            if (!(numbers[1][arc] - numbers[2][arc] >= 0)) {
                throw new InputException(table.name() + ": the arc from " + ids.of(tails[arc]) + " to "
                        + ids.of(heads[arc]) + " has the lower bound " + Numbers.brief(numbers[2][arc])
                        + " and the capacity " + Numbers.brief(numbers[1][arc]) + ", so no flow fits it.");
            }
        }
        return new Network(
                table.name(),
                supplies(supplies, nodes, table.name()),
                tails,
                heads,
                numbers[2],
                numbers[1],
                numbers[0],
                numbers[3],
                ids);
    }

    /** A node that no arc touches may be listed, if its supply is 0. */
    private static double[] supplies(IdTable table, Numbering nodes, String arcs) {
        double[] supplies = new double[nodes.size()];
        BitSet listed = new BitSet();
        for (IdRows block : table.blocks()) {
            for (int row = 0; row < block.rows(); row++) {
                int node = nodes.find(block.keys()[row]);
                double supply = block.columns()[0][row];
                if (node < 0 ? supply != 0 : listed.get(node)) {
                    throw new InputException(table.name() + ": the id " + table.shown(block.keys()[row])
                            + (node < 0
                                    ? " is not in " + arcs + ". Correct it, or drop its row."
                                    : " has several rows. Add them up."));
                }
                if (node >= 0) {
                    listed.set(node);
                    supplies[node] = supply;
                }
            }
        }
        return supplies;
    }

    /** The flows in the order of the arcs, and the prices. */
    List<Artifact> results(double[] flows, double[] prices) {
        IdTexts texts = new IdTexts(new HashMap<>(network.ids().texts()));
        Function<int[], Serializable> ids = nodes ->
                texts.column(Arrays.stream(nodes).mapToLong(network.ids()::key).toArray(), type);
        DataType id = ResultTable.typeOf(type);
        return List.of(
                Artifact.folder(
                        "flow.parquet",
                        ResultTable.of(
                                new StructType().add("tail", id).add("head", id).add("flow", DataTypes.DoubleType),
                                new ResultTable.Block(
                                        List.of(ids.apply(network.tails()), ids.apply(network.heads()), flows)))),
                Artifact.folder(
                        "prices.parquet",
                        ResultTable.of(
                                new StructType().add("id", id).add("price", DataTypes.DoubleType),
                                new ResultTable.Block(
                                        List.of(texts.column(network.ids().keys(), type), prices)))));
    }
}
