package io.schwarz.internal.job.qp;

import io.schwarz.internal.datasets.io.Ids;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.run.Workload;
import io.schwarz.internal.job.table.IdTexts;
import io.schwarz.internal.job.table.ResultTable;
import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Threads;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Makes {@code solution.parquet} and its figures from the solution's partitions. */
record SolutionTable(List<String> columns, boolean classes, Ids.Type type) implements Serializable {
    static final String NAME = "solution.parquet";

    Workload.Products products(HomeSystem system, Parts<NodeValues> values) {
        Parts<IdTexts> texts = system.texts();
        int count = values.count();
        int width = columns.size();
        Parts<ResultTable.Block> blocks = texts == null
                ? values.indexed((partition, own) -> block(own, IdTexts.of(List.of())))
                : values.<NodeValues>exchange(count, (from, own) -> own.sentHome(count))
                        .with(texts, (received, names) -> block(NodeValues.joined(received, width), names));
        StructType schema = new StructType().add("id", ResultTable.typeOf(type));
        schema = classes ? schema.add("prediction", DataTypes.StringType) : schema;
        for (String column : columns) {
            schema = schema.add(classes ? "p_" + column : column, DataTypes.DoubleType);
        }
        ResultTable table = count == 1 && system.workers() instanceof Threads
                ? ResultTable.of(schema, blocks.collect(block -> block).get(0))
                : new ResultTable(schema, system.workers().hold(blocks));
        return new Workload.Products(List.of(Artifact.folder(NAME, table)), classes ? counts(table) : largest(table));
    }

    private ResultTable.Block block(NodeValues values, IdTexts texts) {
        List<Serializable> all = new ArrayList<>(List.of(texts.column(values.keys(), type)));
        if (classes) {
            all.add(IntStream.range(0, values.keys().length)
                    .mapToObj(row -> prediction(values.columns(), row))
                    .toArray(String[]::new));
        }
        all.addAll(List.of(values.columns()));
        return new ResultTable.Block(all);
    }

    /** The class of the highest score. A node that no known one is connected to has all scores 0, and no class. */
    private @Nullable String prediction(double[][] scores, int row) {
        int best = 0;
        for (int c = 1; c < scores.length; c++) {
            best = scores[c][row] > scores[best][row] ? c : best;
        }
        return scores[best][row] > 0 ? columns.get(best) : null;
    }

    private static List<Figure> counts(ResultTable table) {
        Map<String, Long> counts = new TreeMap<>();
        table.parts()
                .collect(block -> new HashMap<>(IntStream.range(0, block.rows())
                        .mapToObj(row -> Objects.toString(block.cell(row, 1), "(none)"))
                        .collect(Collectors.groupingBy(name -> name, Collectors.counting()))))
                .forEach(own -> own.forEach((name, count) -> counts.merge(name, count, Long::sum)));
        List<String> names = List.copyOf(counts.keySet());
        return Figure.largest(
                "Nodes by class",
                "How many nodes each class is predicted for.",
                counts.values().stream().mapToDouble(count -> count).toArray(),
                names::get);
    }

    private List<Figure> largest(ResultTable table) {
        return table.largest(
                "Largest entries",
                columns.size() == 1 ? "Of the solution, by id." : "Of the solution for " + columns.get(0) + ", by id.",
                1);
    }
}
