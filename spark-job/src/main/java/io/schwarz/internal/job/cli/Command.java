package io.schwarz.internal.job.cli;

import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.run.Console;
import java.io.IOException;
import picocli.CommandLine.Model.CommandSpec;

/** A subcommand. */
interface Command {
    /** Its name, help and options. */
    CommandSpec spec();

    /** Runs with the values that were given, by their names without dashes. Returns the exit code. */
    int run(OptionValues values, Console console, long launchNanos) throws IOException;
}
