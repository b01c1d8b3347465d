package io.schwarz.spark;

import io.schwarz.internal.job.frame.FrameResult;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** What {@link Schwarz#flow} has found. */
public final class FlowResult {
    private final FrameResult result;

    FlowResult(FrameResult result) {
        this.result = result;
    }

    /** The fields of {@code summary.json}, among them {@code status} and {@code warnings}. */
    public Map<String, @Nullable Object> summary() {
        return result.summary();
    }

    /** The rows of {@code flow.parquet}: {@code tail}, {@code head} and {@code flow}, in the order of the arcs. */
    public Dataset<Row> flow() {
        return result.table("flow.parquet");
    }

    /** The rows of {@code prices.parquet}: {@code id} and {@code price}. */
    public Dataset<Row> prices() {
        return result.table("prices.parquet");
    }
}
