package io.schwarz.internal.job.frame;

import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.flow.FlowCommand;
import io.schwarz.internal.job.qp.QpCommand;
import io.schwarz.internal.job.table.ResultTable;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * What the command {@code qp} or {@code flow} makes of DataFrames.
 *
 * @param tables by the names of the files that the command would write
 */
public record FrameResult(Map<String, @Nullable Object> summary, Map<String, Dataset<Row>> tables) {
    public static FrameResult qp(Dataset<Row> matrix, Map<String, ?> options) {
        Map<String, String> names = Map.of(
                "matrix", Boolean.TRUE.equals(options.get("laplacian")) ? "the table of edges" : "the matrix table",
                "rhs", "the table of rhs",
                "known", "the table of known values",
                "lower", "the table of lower bounds",
                "upper", "the table of upper bounds");
        return of(matrix, new FrameOptions(new QpCommand(), "matrix", matrix, names), options);
    }

    public static FrameResult flow(Dataset<Row> arcs, Dataset<Row> supplies, Map<String, ?> options) {
        FrameOptions given = new FrameOptions(
                new FlowCommand(),
                "network",
                arcs,
                Map.of("network", "the table of arcs", "supplies", "the table of supplies"));
        given.add("supplies", supplies);
        return of(arcs, given, options);
    }

    private static FrameResult of(Dataset<Row> first, FrameOptions given, Map<String, ?> options) {
        SparkSession spark = first.sparkSession();
        return given.run(
                options,
                (job, sessions, inputs) -> job.run(sessions, inputs, (products, run) -> {
                    Map<String, Dataset<Row>> tables = new HashMap<>();
                    for (Artifact file : products.files()) {
                        tables.put(file.name(), ((ResultTable) file.maker()).frame(spark));
                    }
                    return new FrameResult(Collections.unmodifiableMap(run.summary()), tables);
                }));
    }

    public Dataset<Row> table(String file) {
        return Objects.requireNonNull(tables.get(file));
    }
}
