package io.schwarz.internal.job.command;

import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.run.Console;
import java.io.IOException;
import picocli.CommandLine.Model.CommandSpec;

/** A subcommand. */
public interface Command {
    // The exit codes.

    int SUCCESS = 0;

    int FAILURE = 1;
    int BAD_INPUT = 2;
    int NOT_CONVERGED = 3;

    /** Its name, help and options. */
    CommandSpec spec();

    /** Runs with the values that were given, by their names without dashes. Returns the exit code. */
    int run(OptionValues values, Console console, long launchNanos) throws IOException;
}
