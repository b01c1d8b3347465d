package io.schwarz.internal.job.flow;

import io.schwarz.internal.datasets.io.Ids;
import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.datasets.table.IdRows;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.run.Workload;
import io.schwarz.internal.job.table.IdTexts;
import io.schwarz.internal.job.table.ResultTable;
import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.models.network.HomeNetwork;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * A network from tables in its partitions, with what it takes to write its results under its own ids.
 *
 * @param rows those of the table of arcs
 */
record PlacedNetwork(Workers workers, HomeNetwork home, Parts<ArrayList<IdRows>> rows, Ids.Type type, int partitions) {

    /** The whole network, if it has a single partition in this process. */
    Network whole() {
        return home.whole(IdTexts.of(rows.collect(blocks -> blocks).stream()
                        .flatMap(List::stream)
                        .toList())
                .byKey());
    }

    /** The columns tail, head and flow, in the order of the arcs, from the flows in each partition of the network. */
    private ResultTable flowTable(Parts<double[]> flows) {
        Ids.Type own = type;
        DataType id = ResultTable.typeOf(type);
        return new ResultTable(
                new StructType().add("tail", id).add("head", id).add("flow", DataTypes.DoubleType),
                workers.hold(rows.with(home.byRow(flows), (blocks, x) -> {
                    IdTexts texts = IdTexts.of(blocks);
                    IntFunction<Serializable> ends = end -> texts.column(
                            blocks.stream()
                                    .flatMapToLong(block -> IntStream.range(0, block.rows())
                                            .mapToLong(row -> block.keys()[2 * row + end]))
                                    .toArray(),
                            own);
                    return new ResultTable.Block(List.of(ends.apply(0), ends.apply(1), x));
                })));
    }

    private static List<Figure> figures(ResultTable flows) {
        return flows.largest(FlowWorkload.BUSIEST, FlowWorkload.BUSIEST_CAPTION, 2);
    }

    Workload.Products tables(Parts<double[]> flows, Parts<double[]> prices) {
        Ids.Type own = type;
        ResultTable arcs = flowTable(flows);
        Parts<ResultTable.Block> nodes = home.byNode(prices)
                .with(
                        IdTexts.atHome(rows, partitions),
                        (values, texts) ->
                                new ResultTable.Block(List.of(texts.column(values.keys(), own), values.columns()[0])));
        return new Workload.Products(
                List.of(
                        Artifact.folder("flow.parquet", arcs),
                        Artifact.folder(
                                "prices.parquet",
                                new ResultTable(
                                        new StructType()
                                                .add("id", ResultTable.typeOf(type))
                                                .add("price", DataTypes.DoubleType),
                                        nodes))),
                figures(arcs));
    }

    /** The files for a DIMACS network of so many nodes. The driver writes them, and holds one partition of the flows at a time. */
    Workload.Products files(Parts<double[]> flows, Parts<double[]> prices, int nodes) {
        ResultTable arcs = flowTable(flows);
        Parts<NodeValues> byNode = home.byNode(prices);
        return new Workload.Products(
                List.of(
                        new Artifact("flow.csv", out -> {
                            for (int partition = 0; partition < rows.count(); partition++) {
                                List<Serializable> own = arcs.parts()
                                        .collect(List.of(partition), block -> block)
                                        .get(0)
                                        .columns();
                                Network.writeFlows(
                                        partition == 0,
                                        arc -> ((long[]) own.get(0))[arc],
                                        arc -> ((long[]) own.get(1))[arc],
                                        (double[]) own.get(2),
                                        out);
                            }
                        }),
                        new Artifact("prices.csv", out -> {
                            double[] all = new double[nodes];
                            for (int partition = 0; partition < partitions; partition++) {
                                NodeValues own = byNode.collect(List.of(partition), values -> values)
                                        .get(0);
                                IntStream.range(0, own.keys().length)
                                        .forEach(k -> all[(int) own.keys()[k] - 1] = own.columns()[0][k]);
                            }
                            Network.writePrices(all, out);
                        })),
                figures(arcs));
    }
}
