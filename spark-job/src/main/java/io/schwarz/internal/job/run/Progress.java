package io.schwarz.internal.job.run;

import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Options;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/**
 * Shows progress as a bar on a terminal, or as a line every few seconds in a log. A step that takes longer than that is shown again, so that
 * no phase of a run is silent.
 */
public final class Progress implements AutoCloseable {
    private static final int BAR = 20;

    /** The least seconds between two lines of a log, and the most between any two. */
    private static final double OFTEN = 3;

    private static final double SELDOM = 7;

    private final Console console;
    private final DoubleSupplier clock;
    private final TimeRemaining remaining = new TimeRemaining();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread thread = new Thread(work, "schwarz-progress");
        thread.setDaemon(true);
        return thread;
    });
    private final Future<?> ticks;
    private Supplier<String> latest = () -> "starting";
    private boolean isNew;
    private double shownAt;
    private boolean shown;
    private double done;
    private boolean closed;

    /** Its times count from a reading of {@link System#nanoTime}. Unless it is {@code wanted}, it shows nothing. */
    public Progress(Console console, boolean wanted, long startNanos) {
        this(wanted ? console : console.silenced(), () -> (System.nanoTime() - startNanos) / 1e9);
    }

    /** The clock gives seconds. */
    Progress(Console console, DoubleSupplier clock) {
        this.console = console;
        this.clock = clock;
        shownAt = clock.getAsDouble();
        ticks = timer.scheduleWithFixedDelay(this::tick, 1, 1, TimeUnit.SECONDS);
    }

    /** The fraction done is that of the required digits, or of the iteration limit, whichever is larger. */
    synchronized void show(Iteration row, Options options) {
        double digits =
                row.error() > 0 && options.tolerance() > 0 ? Math.log(row.error()) / Math.log(options.tolerance()) : 0;
        remaining.add(row.seconds(), row.error(), options.tolerance());
        double iterations = options.maxIterations() == null ? 0 : row.number() / Math.max(1.0, options.maxIterations());
        show(
                Math.max(digits, iterations),
                () -> String.format(Locale.ROOT, "iteration %d  objective %.10g", row.number(), row.objective())
                        + (Double.isNaN(row.error()) ? "" : String.format(Locale.ROOT, "  error %.1e", row.error()))
                        + (isNew ? remaining.remark() : ""));
    }

    /** The first is shown at once, and later ones when their time has come. */
    public synchronized void show(double share, Supplier<String> text) {
        done = Math.max(done, share);
        latest = text;
        isNew = true;
        if (!shown || waited() >= (console.columns() > 0 ? 0.1 : OFTEN)) {
            print();
        }
    }

    /** Names the step that begins now. It is shown only if it lasts. */
    synchronized void step(String name) {
        latest = () -> name;
        isNew = true;
    }

    synchronized void tick() {
        if (waited() >= (console.columns() > 0 ? 1 : isNew ? OFTEN : SELDOM)) {
            print();
        }
    }

    private double waited() {
        return clock.getAsDouble() - shownAt;
    }

    private void print() {
        if (closed) {
            return;
        }
        shownAt = clock.getAsDouble();
        if (console.columns() > 0) {
            int filled = (int) (BAR * Math.min(1, done));
            draw(String.format(
                    Locale.ROOT,
                    "[%s%s] %s  (%.0f s)",
                    "#".repeat(filled),
                    "-".repeat(BAR - filled),
                    latest.get(),
                    shownAt));
        } else {
            console.err()
                    .println(String.format(
                            Locale.ROOT, "%6.1f s  %s%s", shownAt, isNew ? "" : "still working: ", latest.get()));
            console.err().flush();
        }
        shown = true;
        isNew = false;
    }

    private void draw(String line) {
        console.err().print("\r\033[K" + line.substring(0, Math.min(line.length(), console.columns() - 1)));
        console.err().flush();
    }

    @Override
    public synchronized void close() {
        ticks.cancel(false);
        timer.shutdown();
        if (console.columns() > 0 && shown && !closed) {
            draw("");
        }
        closed = true;
    }
}
