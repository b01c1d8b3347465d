package io.schwarz.internal.solvers.driver;

import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.engine.Scope;
import io.schwarz.internal.solvers.method.InRounds;
import io.schwarz.internal.solvers.method.Method;
import io.schwarz.internal.solvers.problem.Rounds;
import io.schwarz.internal.solvers.space.Duality;
import io.schwarz.internal.solvers.space.Notes;
import io.schwarz.internal.solvers.space.Space;
import io.schwarz.internal.solvers.space.SplitBounds;
import io.schwarz.internal.solvers.space.Subspaces;
import io.schwarz.internal.solvers.space.Vectors;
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
    private final @Nullable Checkpoints checkpoints;
    private final List<Iteration> history = new ArrayList<>();
    private long startNanos;
    private @Nullable Checkpoint resumed;
    private int phase;

    /** The listener sees each row of the history, whose times count from {@code startNanos}. */
    public Driver(Consumer<Iteration> listener, long startNanos) {
        this(listener, startNanos, null);
    }

    /** A driver that keeps checkpoints, and goes on from the latest. */
    public Driver(Consumer<Iteration> listener, long startNanos, @Nullable Checkpoints checkpoints) {
        this.listener = listener;
        this.startNanos = startNanos;
        this.checkpoints = checkpoints;
        this.resumed = checkpoints == null ? null : checkpoints.latest();
    }

    /** Minimises an engine's problem, whose subdomains are local problems. */
    public <V> Result<V> minimise(Engine<V> engine, Options asked) {
        Options options = asked.resolved(engine.splitting());
        if (options.constraints() == Options.Constraints.SPLIT) {
            SplitBounds<V> split = new SplitBounds<>(engine, options.solver());
            Result<List<V>> result = run(split, null, options, rows -> false);
            return result.with(split.whole(result.solution()));
        }
        Subspaces<V> space = new Subspaces<>(engine, Objects.requireNonNull(options.levels()), options.solver());
        Rounds rounds = engine.splitting().problem().rounds();
        return rounds == null
                ? run(space, null, options, rows -> false)
                : run(
                        space,
                        new InRounds<>(Methods.of(space, options, true), rounds, space.vectors()),
                        new RoundsGauge<>(rounds, space.vectors(), options.tolerance()),
                        options,
                        rows -> false);
    }

    /** Passes over the next space, if the checkpoint to go on from is of a later one. Says whether it did. */
    public boolean skips() {
        boolean skips = resumed != null && resumed.phase() > phase;
        phase += skips ? 1 : 0;
        return skips;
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
                ? new RateGauge<>(space, options.tolerance(), options.method() == MethodName.ASYNCHRONOUS)
                : new GapGauge<>(duality, options.tolerance(), history.isEmpty() ? Double.NaN : last().lowerBound());
        return run(space, Methods.of(space, options, duality != null), gauge, options, tooSlow);
    }

    private <V> Result<V> run(
            Space<V> space, Method<V, ?> method, Gauge<V> gauge, Options options, Predicate<List<Iteration>> tooSlow) {
        Scope<V> scope = space.vectors().scope();
        Course<V, ?> course = begin(space, method, gauge, options);
        Status status = status(course, options, tooSlow);
        try (method) {
            while (status == null) {
                Method.Step<V, ?> step = course.advance();
                record(course.reading(), step.size(), step.restarted());
                scope.keepOnly(course.vectors().vectors().values());
                status = status(course, options, tooSlow);
                if (checkpoints != null && checkpoints.isDue(last().number(), status != null)) {
                    save(checkpoints, course.notes(), space.vectors(), options);
                }
            }
        }
        phase++;
        Gauge.Reading end = course.end(status);
        history.set(history.size() - 1, last().withLowerBound(end.lowerBound()));
        scope.keepOnly(List.of(course.solution(status)));
        return new Result<>(
                course.solution(status),
                end.objective(),
                end.error(),
                status,
                List.copyOf(history),
                options,
                course.facts());
    }

    private <V, S> Course<V, S> begin(Space<V> space, Method<V, S> method, Gauge<V> gauge, Options options) {
        if (resumed != null && checkpoints != null) {
            Notes<V> notes = Snapshots.fetch(checkpoints, resumed, options, space.vectors());
            resumed = null;
            history.addAll(Snapshots.history(notes.values("history")));
            startNanos -= (long) (1e9 * last().seconds());
            listener.accept(last());
            return new Course<>(space, method, gauge, notes);
        }
        Course<V, S> course = new Course<>(space, method, gauge);
        if (history.isEmpty()) {
            record(course.reading(), 0, false);
        }
        return course;
    }

    private <V> void save(Checkpoints target, Notes<V> notes, Vectors<V> vectors, Options options) {
        notes.put("history", Snapshots.flat(history));
        target.save(
                last().number(),
                shelf -> new Checkpoint(
                        phase,
                        last().number(),
                        Snapshots.deciding(options),
                        notes.numbers(),
                        Snapshots.store(notes, vectors, shelf)));
    }

    /** Why the run ends here, or null. */
    private @Nullable Status status(Course<?, ?> course, Options options, Predicate<List<Iteration>> tooSlow) {
        Gauge.Reading reading = course.reading();
        boolean counted = options.tolerance() == 0;
        // A reading from a checkpoint may have met another tolerance.
        if (reading.converged() && reading.error() <= options.tolerance() && !counted) {
            return Status.CONVERGED;
        }
        if (!Double.isFinite(reading.objective()) || (!counted && (course.isStalled() || tooSlow.test(history)))) {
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
