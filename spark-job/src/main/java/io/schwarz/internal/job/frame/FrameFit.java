package io.schwarz.internal.job.frame;

import io.schwarz.internal.job.fit.FitCommand;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Runs the command {@code fit} on a DataFrame. */
public final class FrameFit {
    /** How messages name the DataFrame. */
    static final String TABLE = "The table";

    private FrameFit() {}

    /** It changes no setting of the table's session, and leaves nothing cached there. */
    public static FrameModel of(Dataset<Row> table, Map<String, ?> options) {
        return new FrameOptions(new FitCommand(), "data", table, Map.of("data", TABLE, "test", "The test table"))
                .run(
                        options,
                        (job, sessions, inputs) -> job.files(sessions, inputs)
                                .reading(folder -> FrameModel.read(table.sparkSession(), folder)));
    }
}
