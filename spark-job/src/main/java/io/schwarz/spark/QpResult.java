package io.schwarz.spark;

import io.schwarz.internal.job.frame.FrameResult;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** What {@link Schwarz#qp} has found. */
public final class QpResult {
    private final FrameResult result;

    QpResult(FrameResult result) {
        this.result = result;
    }

    /** The fields of {@code summary.json}, among them {@code status} and {@code warnings}. */
    public Map<String, @Nullable Object> summary() {
        return result.summary();
    }

    /** The rows of {@code solution.parquet}: {@code id}, and then {@code value}, or a column for each right side, or {@code prediction} and each class's score. */
    public Dataset<Row> solution() {
        return result.table("solution.parquet");
    }
}
