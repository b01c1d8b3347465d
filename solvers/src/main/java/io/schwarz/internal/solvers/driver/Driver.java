package io.schwarz.internal.solvers.driver;

import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.engine.Shelf;
import io.schwarz.internal.solvers.method.InRounds;
import io.schwarz.internal.solvers.method.Method;
import io.schwarz.internal.solvers.problem.Rounds;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.space.BlockVectors;
import io.schwarz.internal.solvers.space.Duality;
import io.schwarz.internal.solvers.space.Notes;
import io.schwarz.internal.solvers.space.Space;
import io.schwarz.internal.solvers.space.SplitBounds;
import io.schwarz.internal.solvers.space.Subspaces;
import io.schwarz.internal.solvers.space.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Steps a method until the error is within the tolerance, the iterations are used up, or the run stalls. One driver may
 * run several spaces in turn, which then share one history.
 */
public final class Driver {
    /** Reads the iterate of a checkpoint of format 1, for a space whose vectors have changed. The method begins there afresh. */
    private interface Migration<V> {
        V iterate(List<Shelf.Part> parts, Shelf shelf);
    }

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
            Gauge<List<V>> gauge = new SolutionGauge<>(
                    rateGauge(split, options), split.distance(), split::whole, options.tolerance(), false);
            Result<List<V>> result =
                    run(split, Methods.of(split, options, false), gauge, options, rows -> false, split::fromFormat1);
            return result.with(split.whole(result.solution()));
        }
        Subspaces<V> space = new Subspaces<>(engine, Objects.requireNonNull(options.levels()), options.solver());
        Rounds rounds = engine.splitting().problem().rounds();
        Method<V, ?> method = Methods.of(space, options, rounds != null);
        boolean steady = asked.method() == MethodName.AUTO
                && asked.layout().equals(Layout.AUTOMATIC)
                && asked.localSteps() == null
                && asked.damping() == null
                && space.hasCoarseLevel();
        return run(
                space,
                rounds == null ? method : new InRounds<>(method, rounds, space.vectors()),
                rounds == null
                        ? new SolutionGauge<>(
                                rateGauge(space, options), space.distance(), u -> u, options.tolerance(), steady)
                        : roundsGauge(space, rounds, options.tolerance()),
                options,
                rows -> false,
                (parts, shelf) -> space.vectors().fromFormat1(parts, shelf, 1));
    }

    private static <V> RateGauge<V> rateGauge(Space<V> space, Options options) {
        return new RateGauge<>(space, options.tolerance(), options.method() == MethodName.ASYNCHRONOUS);
    }

    private static <V> Gauge<V> roundsGauge(Subspaces<V> space, Rounds rounds, double tolerance) {
        BlockVectors<V> vectors = space.vectors();
        RoundsGauge<V> gauge = new RoundsGauge<>(rounds, vectors, tolerance);
        UnaryOperator<double[]> outlook = rounds.outlook();
        return outlook == null
                ? gauge
                : new SolutionGauge<>(
                        gauge, space.distance(), u -> vectors.of(outlook.apply(vectors.toArray(u))), tolerance, false);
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
                ? rateGauge(space, options)
                : new GapGauge<>(duality, options.tolerance(), history.isEmpty() ? Double.NaN : last().lowerBound());
        return run(space, Methods.of(space, options, duality != null), gauge, options, tooSlow, null);
    }

    private <V> Result<V> run(
            Space<V> space,
            Method<V, ?> method,
            Gauge<V> gauge,
            Options options,
            Predicate<List<Iteration>> tooSlow,
            @Nullable Migration<V> migration) {
        Scope<V> scope = space.vectors().scope();
        Course<V, ?> course = begin(space, method, gauge, options, migration);
        Status status = status(course, options, tooSlow);
        try (method) {
            while (status == null) {
                Method.Step<V, ?> step = course.advance(options.tolerance());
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
                end.solutionError(),
                status,
                List.copyOf(history),
                options,
                course.facts());
    }

    private <V, S> Course<V, S> begin(
            Space<V> space, Method<V, S> method, Gauge<V> gauge, Options options, @Nullable Migration<V> migration) {
        if (resumed != null && checkpoints != null) {
            Checkpoint checkpoint = resumed;
            Migration<V> needed = checkpoints.format() == 1 ? migration : null;
            Snapshots.requireSame(checkpoints, checkpoint, options, needed == null ? Set.of() : Set.of("levels"));
            resumed = null;
            Course<V, S> course = needed == null
                    ? new Course<>(space, method, gauge, Snapshots.fetch(checkpoints, checkpoint, space.vectors()))
                    : new Course<>(
                            space,
                            method,
                            gauge,
                            needed.iterate(
                                    Objects.requireNonNull(checkpoint.vectors().get("iterate")), checkpoints.shelf()));
            history.addAll(Snapshots.history(
                    Objects.requireNonNull(checkpoint.numbers().get("history"))));
            startNanos -= (long) (1e9 * last().seconds());
            listener.accept(last());
            return course;
        }
        Course<V, S> course = new Course<>(space, method, gauge, space.vectors().start());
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
        if (course.meets(options.tolerance()) && !counted) {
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
