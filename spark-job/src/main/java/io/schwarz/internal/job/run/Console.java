package io.schwarz.internal.job.run;

import java.io.PrintWriter;
import java.io.Writer;

/**
 * A command's standard output and standard error.
 *
 * @param columns the width of the terminal on standard error, or 0 if that goes to a log
 */
public record Console(PrintWriter out, PrintWriter err, int columns) {
    /** One that shows nothing. */
    Console silenced() {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        return new Console(nowhere, nowhere, 0);
    }
}
