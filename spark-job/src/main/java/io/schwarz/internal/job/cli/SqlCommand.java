package io.schwarz.internal.job.cli;

import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.command.Command;
import io.schwarz.internal.job.command.SolvingOptions;
import io.schwarz.internal.job.command.Specs;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.Console;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.sweep.Query;
import io.schwarz.internal.job.sweep.SweepFolder;
import java.io.IOException;
import java.util.Objects;
import picocli.CommandLine.Model.CommandSpec;

/** {@code schwarz sql}. */
final class SqlCommand implements Command {
    @Override
    public CommandSpec spec() {
        Specs specs = new Specs(
                        "sql",
                        "Query a sweep's tables, runs and history, in Spark SQL.",
                        "sql runs/methods 'SELECT method, overlap, iterations FROM runs'")
                .argument("FOLDER", "The folder that sweep wrote.")
                .argument("QUERY", "The query.")
                .flag("csv", "Print CSV in place of an aligned table.");
        return SolvingOptions.declareCluster(specs).build();
    }

    @Override
    public int run(OptionValues values, Console console, long launchNanos) throws IOException {
        Cluster cluster = Cluster.read(values);
        Location folder = Locations.of(Objects.requireNonNull(values.text("folder")), cluster.settings());
        SweepFolder.requireFinished(folder);
        try (Session session = new Session(cluster, "schwarz sql").start(true)) {
            Query query = Query.run(session.sql(), folder, Objects.requireNonNull(values.text("query")));
            (values.flag("csv") ? query.csv() : query.aligned())
                    .forEach(line -> console.out().print(line + "\n"));
        }
        return SUCCESS;
    }
}
