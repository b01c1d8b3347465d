package io.schwarz.internal.job.run;

import io.schwarz.internal.solvers.driver.Iteration;
import io.schwarz.internal.solvers.driver.Options;
import java.util.Locale;
import java.util.function.Consumer;

/** Shows a run's rows as a bar on a terminal, or as a line every few seconds in a log. */
final class Progress implements Consumer<Iteration>, AutoCloseable {
    private static final int BAR = 20;

    private final Console console;
    private final Options options;
    private double shownAt = Double.NEGATIVE_INFINITY;
    private double done;

    Progress(Console console, Options options) {
        this.console = console;
        this.options = options;
    }

    @Override
    public void accept(Iteration row) {
        // Digits of accuracy gained, or iterations used up: whichever is nearer its end.
        if (row.error() > 0 && options.tolerance() > 0) {
            done = Math.max(done, Math.log(row.error()) / Math.log(options.tolerance()));
        }
        if (options.maxIterations() != null) {
            done = Math.max(done, row.number() / Math.max(1.0, options.maxIterations()));
        }
        if (row.seconds() - shownAt < (console.columns() > 0 ? 0.1 : 3)) {
            return;
        }
        shownAt = row.seconds();
        String text = String.format(Locale.ROOT, "iteration %d  objective %.10g", row.number(), row.objective())
                + (Double.isNaN(row.error()) ? "" : String.format(Locale.ROOT, "  error %.1e", row.error()));
        if (console.columns() > 0) {
            int filled = (int) (BAR * Math.min(1, done));
            draw("[" + "#".repeat(filled) + "-".repeat(BAR - filled) + "] " + text);
        } else {
            console.err().println(String.format(Locale.ROOT, "%6.1f s  %s", row.seconds(), text));
        }
    }

    private void draw(String line) {
        console.err().print("\r\033[K" + line.substring(0, Math.min(line.length(), console.columns() - 1)));
        console.err().flush();
    }

    @Override
    public void close() {
        if (console.columns() > 0 && shownAt >= 0) {
            draw("");
        }
    }
}
