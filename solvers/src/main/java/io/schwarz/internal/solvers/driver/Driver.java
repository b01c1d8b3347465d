package io.schwarz.internal.solvers.driver;

import io.schwarz.InputException;
import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.method.Method;
import io.schwarz.internal.solvers.space.Duality;
import io.schwarz.internal.solvers.space.Space;
import io.schwarz.internal.solvers.space.Subspaces;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Steps a method until the error is within the tolerance, the iterations are used up, or the run stalls. One driver may
 * run several spaces in turn, which then share one history.
 */
public final class Driver {
    private final Consumer<Iteration> listener;
    private final long startNanos;
    private final List<Iteration> history = new ArrayList<>();

    /** The listener sees each row of the history, whose times count from {@code startNanos}. */
    public Driver(Consumer<Iteration> listener, long startNanos) {
        this.listener = listener;
        this.startNanos = startNanos;
    }

    /** Minimises an engine's problem. */
    public static <V> Result<V> minimise(
            Engine<V> engine, Options asked, Consumer<Iteration> listener, long startNanos) {
        Options options = asked.resolved(engine.splitting());
        Space<V> space = new Subspaces<>(
                engine, Objects.requireNonNull(options.levels()), Objects.requireNonNull(options.localSteps()));
        return new Driver(listener, startNanos).run(space, null, options, rows -> false);
    }

    /**
     * Minimises from the space's start, with resolved options.
     *
     * @param duality the gap to stop on, or null to estimate the error
     * @param tooSlow whether the history shows a stall by the caller's own measure
     */
    public <V> Result<V> run(
            Space<V> space, @Nullable Duality<V> duality, Options options, Predicate<List<Iteration>> tooSlow) {
        Gauge<V> gauge = duality == null
                ? new RateGauge<>(space, options.tolerance())
                : new GapGauge<>(duality, options.tolerance(), history.isEmpty() ? Double.NaN : last().lowerBound());
        return loop(Methods.of(space, options, duality != null), space.vectors().start(), gauge, options, tooSlow);
    }

    private <V, S> Result<V> loop(
            Method<V, S> method, V start, Gauge<V> gauge, Options options, Predicate<List<Iteration>> tooSlow) {
        Gauge.Reading reading = begin(gauge, start);
        StallWatch watch = new StallWatch();
        S state = method.firstState(start);
        V u = start;
        V best = start;
        Gauge.Reading bestReading = reading;
        Status status = status(reading, false, options);
        while (status == null) {
            Method.Step<V, S> step = method.step(u, state);
            u = step.u();
            state = step.state();
            double before = reading.objective();
            reading = gauge.after(step);
            record(reading, step.size(), step.restarted());
            boolean stalled = watch.after(reading.objective() - before, reading.remaining(), reading.objective());
            status = status(reading, stalled || tooSlow.test(history), options);
            if (reading.objective() <= bestReading.objective() || (status != null && status.isSuccess())) {
                best = u;
                bestReading = reading;
            }
        }
        Gauge.Reading end = status == Status.CONVERGED ? bestReading : gauge.last(best, bestReading);
        Iteration row = history.remove(history.size() - 1);
        history.add(new Iteration(
                row.number(),
                row.objective(),
                end.lowerBound(),
                row.error(),
                row.step(),
                row.restarted(),
                row.seconds()));
        return new Result<>(best, end.objective(), end.error(), status, List.copyOf(history), options);
    }

    private <V> Gauge.Reading begin(Gauge<V> gauge, V start) {
        Gauge.Reading reading = gauge.first(start);
        if (!Double.isFinite(reading.objective())) {
            throw new InputException("The energy at the start overflows double precision. Scale the data down.");
        }
        if (history.isEmpty()) {
            record(reading, 0, false);
        }
        return reading;
    }

    /** Why the run ends here, or null. */
    private @Nullable Status status(Gauge.Reading reading, boolean stalled, Options options) {
        boolean counted = options.tolerance() == 0;
        if (reading.converged() && !counted) {
            return Status.CONVERGED;
        }
        if (!Double.isFinite(reading.objective()) || (stalled && !counted)) {
            return Status.STALLED;
        }
        if (options.maxIterations() == null || last().number() < options.maxIterations()) {
            return null;
        }
        return counted ? Status.COMPLETED : Status.ITERATION_LIMIT;
    }

    private void record(Gauge.Reading reading, double step, boolean restarted) {
        history.add(new Iteration(
                history.size(),
                reading.objective(),
                reading.lowerBound(),
                reading.error(),
                step,
                restarted,
                (System.nanoTime() - startNanos) / 1e9));
        listener.accept(last());
    }

    private Iteration last() {
        return history.get(history.size() - 1);
    }
}
