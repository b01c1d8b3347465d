package io.schwarz.internal.solvers.schwarz.driver;

import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.model.Choices;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import io.schwarz.internal.solvers.schwarz.space.Iterates;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Steps a method until the error is within the tolerance, the iterations are used up, or the run stalls. */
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

    /** Minimises a model with no listener and no checkpoints. */
    public static <A> Result<A> quietly(Model<?, A> model) {
        return new Driver(row -> {}, System.nanoTime()).minimise(model);
    }

    /** The checkpoint that the next run goes on from. */
    public Optional<Checkpoint> resumed() {
        return Optional.ofNullable(resumed);
    }

    /** Minimises a model, and after a stall its successor. They share one history. */
    public <V, A> Result<A> minimise(Model<V, A> model) {
        Optional<Model.Successor<V, A>> successor = model.successor();
        if (successor.isPresent() && resumed != null && resumed.phase() > phase) {
            phase++;
            return minimise(successor.get().from(null));
        }

        Choices options = model.choices();
        Method<V, ?> method = model.method();
        Scope<V> scope = model.iterates().scope();
        RunState<V, ?> run = begin(model, method);
        Status status = status(run, model);
        try (method) {
            while (status == null) {
                Method.Step<V, ?> step = run.advance(options.tolerance());
                record(run.reading(), step.size(), step.restarted());
                scope.keepOnly(run.vectors().vectors().values());
                status = status(run, model);
                if (checkpoints != null && checkpoints.isDue(last().number(), status != null)) {
                    save(checkpoints, run.notes(), model.iterates(), options);
                }
            }
        }
        phase++;
        if (status == Status.STALLED && successor.isPresent()) {
            return minimise(successor.get().from(run.solution(status)));
        }
        Certificate.Reading end = run.end(status);
        history.set(history.size() - 1, last().withLowerBound(end.lowerBound()));
        scope.keepOnly(List.of(run.solution(status)));
        return model.conclude(new Result<>(
                run.solution(status),
                end.objective(),
                end.error(),
                end.solutionError(),
                status,
                List.copyOf(history),
                options,
                run.facts()));
    }

    private <V, S> RunState<V, S> begin(Model<V, ?> model, Method<V, S> method) {
        Certificate<V> certificate = model.certificate(history.isEmpty() ? Double.NaN : last().lowerBound());
        if (resumed != null && checkpoints != null) {
            return resume(model, method, certificate, checkpoints, resumed);
        }
        RunState<V, S> run = new RunState<>(model, method, certificate, model.start());
        if (history.isEmpty()) {
            record(run.reading(), 0, false);
        }
        return run;
    }

    private <V, S> RunState<V, S> resume(
            Model<V, ?> model, Method<V, S> method, Certificate<V> certificate, Checkpoints source, Checkpoint saved) {

        Model.Migration<V> migration = model.migration(source.format()).orElse(null);
        Set<String> changed = source.format() == 1 || migration != null
                ? Snapshots.changedSinceFormat1(model.choices().asked(), migration != null)
                : Set.of();
        Snapshots.requireSame(source, saved, model.choices(), changed);
        resumed = null;
        List<VectorStore.Part> iterate = Objects.requireNonNull(saved.vectors().get("iterate"));
        RunState<V, S> run = migration == null
                ? new RunState<>(model, method, certificate, Snapshots.fetch(source, saved, model.iterates()))
                : new RunState<>(model, method, certificate, migration.iterate(iterate, source.vectorStore()));
        history.addAll(Snapshots.history(Objects.requireNonNull(saved.numbers().get("history"))));
        startNanos -= (long) (1e9 * last().seconds());
        listener.accept(last());
        return run;
    }

    private <V> void save(Checkpoints target, SavedState<V> notes, Iterates<V> vectors, Choices options) {
        notes.put("history", Snapshots.flat(history));
        target.save(
                last().number(),
                store -> new Checkpoint(
                        phase,
                        last().number(),
                        Snapshots.deciding(options),
                        notes.numbers(),
                        Snapshots.store(notes, vectors, store)));
    }

    /** Why the run ends here, or null. */
    private @Nullable Status status(RunState<?, ?> run, Model<?, ?> model) {
        Options options = model.choices().asked();
        Certificate.Reading reading = run.reading();
        boolean counted = options.tolerance() == 0;
        if (run.meets(options.tolerance()) && !counted) {
            return Status.CONVERGED;
        }
        if (!Double.isFinite(reading.objective()) || (!counted && (run.isStalled() || model.isSlow(history)))) {
            return Status.STALLED;
        }
        if (options.maxIterations() == null || last().number() < options.maxIterations()) {
            return null;
        }
        return counted ? Status.COMPLETED : Status.ITERATION_LIMIT;
    }

    private void record(Certificate.Reading reading, double step, boolean restarted) {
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
