package io.schwarz.internal.job.predict;

import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.command.Command;
import io.schwarz.internal.job.command.SolvingOptions;
import io.schwarz.internal.job.command.Specs;
import io.schwarz.internal.job.command.TableOptions;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.Console;
import java.io.IOException;
import java.util.Objects;
import picocli.CommandLine.Model.CommandSpec;

/** {@code schwarz predict}. */
public final class PredictCommand implements Command {
    @Override
    public CommandSpec spec() {
        Specs specs = new Specs(
                        "predict",
                        "Score a table's rows with a fitted model.",
                        "predict runs/crops datasets/samples/crops.csv")
                .argument("MODEL", "The folder that fit wrote, or its model folder.")
                .argument("DATA", "CSV, LIBSVM, Parquet or table:NAME with the model's columns, in any order.")
                .option("keep", "A,B", "Columns to copy, as they were written, before the predictions.")
                .option("format", "csv|parquet", "The format of the predictions. Default: csv.");
        return SolvingOptions.declarePlaces(TableOptions.declareFile(specs)).build();
    }

    @Override
    public int run(OptionValues values, Console console, long launchNanos) throws IOException {
        String format = Objects.requireNonNullElse(values.text("format"), "csv");
        if (!format.matches("(?i)csv|parquet")) {
            throw OptionValues.invalid("format", "csv or parquet", format);
        }
        Cluster cluster = Cluster.read(values);
        try (RunFolder folder = SolvingOptions.folder("predict", values)) {
            new Prediction(cluster, folder, format.equalsIgnoreCase("parquet")).execute(values, console, launchNanos);
        }
        return SUCCESS;
    }
}
