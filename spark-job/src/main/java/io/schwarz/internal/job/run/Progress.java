package io.schwarz.internal.job.run;

import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Options;
import java.util.Locale;
import java.util.function.Supplier;

/** Shows progress as a bar on a terminal, or as a line every few seconds in a log. */
public final class Progress implements AutoCloseable {
    private static final int BAR = 20;

    private final Console console;
    private double shownAt = Double.NEGATIVE_INFINITY;
    private double done;
    private final TimeRemaining remaining = new TimeRemaining();

    public Progress(Console console) {
        this.console = console;
    }

    /** The fraction done is that of the required digits, or of the iteration limit, whichever is larger. */
    void show(Iteration row, Options options) {
        double digits =
                row.error() > 0 && options.tolerance() > 0 ? Math.log(row.error()) / Math.log(options.tolerance()) : 0;
        remaining.add(row.seconds(), row.error());
        double iterations = options.maxIterations() == null ? 0 : row.number() / Math.max(1.0, options.maxIterations());
        show(
                row.seconds(),
                Math.max(digits, iterations),
                () -> String.format(Locale.ROOT, "iteration %d  objective %.10g", row.number(), row.objective())
                        + (Double.isNaN(row.error()) ? "" : String.format(Locale.ROOT, "  error %.1e", row.error()))
                        + (options.tolerance() > 0 ? remaining.remark(options.tolerance()) : ""));
    }

    public void show(double seconds, double share, Supplier<String> text) {
        done = Math.max(done, share);
        if (seconds - shownAt < (console.columns() > 0 ? 0.1 : 3)) {
            return;
        }
        shownAt = seconds;
        if (console.columns() > 0) {
            int filled = (int) (BAR * Math.min(1, done));
            draw("[" + "#".repeat(filled) + "-".repeat(BAR - filled) + "] " + text.get());
        } else {
            console.err().println(String.format(Locale.ROOT, "%6.1f s  %s", seconds, text.get()));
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
