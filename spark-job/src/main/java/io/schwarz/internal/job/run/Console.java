package io.schwarz.internal.job.run;

import java.io.PrintWriter;

/**
 * A command's standard output and standard error.
 *
 * @param columns the width of the terminal on standard error, or 0 if that goes to a log
 */
public record Console(PrintWriter out, PrintWriter err, int columns) {}
