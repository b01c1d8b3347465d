package io.schwarz.internal.job.command;

import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.Console;
import io.schwarz.internal.job.run.Job;
import io.schwarz.internal.job.run.Run;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.io.IOException;
import picocli.CommandLine.Model.CommandSpec;

/** A subcommand that minimises, alone or as the cases of a sweep. */
public interface SolvingCommand extends Command {
    /** Its name, help and own options. */
    Specs specs();

    /** The default tolerance, as the help shows it. */
    String tolerance();

    Job.Reader reader();

    @Override
    default CommandSpec spec() {
        return SolvingOptions.declare(specs(), tolerance()).build();
    }

    default Job job(OptionValues values) {
        return new Job(specs().name(), values, Double.parseDouble(tolerance()), reader());
    }

    @Override
    default int run(OptionValues values, Console console, long launchNanos) throws IOException {
        Job job = job(values);
        job.options(); // a bad value comes before a taken folder
        Status status = new Run(
                        job, Cluster.read(values), SolvingOptions.folder(job.command(), values), console, launchNanos)
                .execute();
        return status.isSuccess() ? SUCCESS : NOT_CONVERGED;
    }
}
