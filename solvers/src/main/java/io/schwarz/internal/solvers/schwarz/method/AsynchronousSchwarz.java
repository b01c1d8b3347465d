package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.solvers.runtime.Background;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Space;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The asynchronous method of Tai and Tseng. Each group of subspaces is a job of its own. When one returns,
 * u' = projection of u + gamma w at once, and the group starts again from u'.
 *
 * <p>An iteration is as many results as there are groups. A result waits only if an older job needs its place in the
 * iteration to stay within the bound. Each iteration's energy is measured beside the jobs that follow it.
 */
public final class AsynchronousSchwarz<V> implements Method<V, Delays> {
    /**
     * The first step is this many times the safe one. Without a barrier, many corrections have seen the others of their
     * iteration, so a longer step is likely to hold.
     */
    private static final double STEP_FACTOR = 1.6;

    record Settings(double step, double shrink, int bound, boolean simulated, int seed) implements Scheme {
        static Settings of(Tuning tuning, Traits traits) {
            int bound = tuning.take(Setting.MAX_DELAY, 4);
            boolean simulated = tuning.take(Setting.SIMULATE_DELAYS, false);
            return new Settings(
                    tuning.take(Setting.STEP, Math.min(1, traits.safeStep() * (bound > 0 ? STEP_FACTOR : 1))),
                    tuning.take(Setting.SHRINK, 0.5),
                    bound,
                    simulated,
                    simulated ? tuning.take(Setting.SEED, 0) : 0);
        }

        @Override
        public <V> Method<V, ?> on(Space<V> space) {
            Delays.Rule rule = new Delays.Rule(step, shrink, space.safeStep(), bound);
            if (!simulated && space.groups().isEmpty()) {
                throw new InputException(
                        "Option `method=asynchronous` cannot run without a barrier here: under fit and on the resident engine, every correction needs all partitions. Give option `simulate-delays`, or for other commands than fit option `engine=broadcast`.");
            }
            return simulated ? new DelayedSchwarz<>(space, rule, seed) : new AsynchronousSchwarz<>(space, rule);
        }
    }

    /** The correction of one group, from the iterate of the iteration {@code read}. */
    private record Job<V>(int group, int read, CompletableFuture<Space.Correction<V>> result) {}

    /** An iteration that has ended, and whose change of energy is being computed. */
    private record Ended<V>(V u, double gamma, double decrement, int[] delays, CompletableFuture<Double> change) {}

    private final Space<V> space;
    private final Delays.Rule rule;
    private final List<BitSet> groups;
    private final ExecutorService threads = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "schwarz-asynchronous");
        thread.setDaemon(true);
        return thread;
    });
    private final Semaphore completions = new Semaphore(0);
    private final List<Job<V>> jobs = new ArrayList<>();
    private final Deque<Ended<V>> ended = new ArrayDeque<>();
    private final IntList delays = new IntList(); // of the open iteration
    private final double[] decrements; // each group's latest
    private int iteration;
    private @Nullable V reported;
    private @Nullable V begun;
    private @Nullable V latest;

    public AsynchronousSchwarz(Space<V> space, Delays.Rule rule) {
        this.space = space;
        this.rule = rule;
        this.groups = space.groups();
        this.decrements = new double[groups.size()];
    }

    @Override
    public Delays firstState(V start) {
        return rule.start();
    }

    @Override
    public Step<V, Delays> step(V u, Delays state) {
        if (u != reported) {
            drain();
            begun = u;
            latest = u;
        }
        while (ended.isEmpty() || !ended.getFirst().change.isDone()) {
            launch();
            if (!applyOne(state.gamma())) {
                completions.acquireUninterruptibly();
            }
        }
        Ended<V> next = ended.removeFirst();
        reported = next.u;
        Delays seen = state;
        for (int delay : next.delays) {
            seen = seen.with(delay);
        }
        double change = Background.result(next.change);
        return new Step<>(
                next.u,
                rule.after(seen, next.gamma, change, next.decrement / (1 + seen.longest())),
                change,
                next.decrement,
                next.gamma,
                false);
    }

    private <T> CompletableFuture<T> start(Supplier<T> work) {
        CompletableFuture<T> future = CompletableFuture.supplyAsync(work, threads);
        future.whenComplete((result, failure) -> completions.release());
        return future;
    }

    /**
     * Starts a job for each idle group. With a bound of 0 the groups start together, which is a barrier. They also wait
     * when they are far ahead of the computation of the energy.
     */
    private void launch() {
        if ((rule.bound() == 0 && delays.size() > 0) || ended.size() > Math.min(rule.bound(), 2)) {
            return;
        }
        V u = Objects.requireNonNull(latest);
        for (int group = 0; group < groups.size(); group++) {
            int idle = group;
            if (jobs.stream().noneMatch(job -> job.group == idle)) {
                jobs.add(new Job<>(group, iteration, start(() -> space.some(u, groups.get(idle)))));
            }
        }
    }

    private boolean isDue(Job<V> job) {
        return iteration - job.read >= rule.bound();
    }

    /** Applies the oldest result that may be applied, and says whether there was one. */
    private boolean applyOne(double gamma) {
        boolean room = groups.size() - delays.size()
                > jobs.stream().filter(this::isDue).count();
        Job<V> job = jobs.stream()
                .filter(any -> any.result.isDone() && (room || isDue(any)))
                .findFirst()
                .orElse(null);
        if (job == null) {
            return false;
        }
        jobs.remove(job);
        Space.Correction<V> correction = Background.result(job.result);
        V u = space.vectors().advance(Objects.requireNonNull(latest), gamma, correction.sum());
        latest = u;
        decrements[job.group] = correction.decrement();
        delays.add(iteration - job.read);
        if (delays.size() == groups.size()) {
            V from = Objects.requireNonNull(begun);
            ended.add(new Ended<>(
                    u,
                    gamma,
                    Arrays.stream(decrements).sum(),
                    delays.toArray(),
                    start(() -> space.energy().change(from, space.vectors().minus(u, from), 1))));
            begun = u;
            delays.truncate(0);
            iteration++;
        }
        return true;
    }

    /** Waits for what is under way, and forgets it. */
    private void drain() {
        Stream.concat(jobs.stream().map(Job::result), ended.stream().map(Ended::change))
                .forEach(future -> future.handle((result, failure) -> true).join());
        jobs.clear();
        ended.clear();
        delays.truncate(0);
    }

    @Override
    public void close() {
        drain();
        threads.shutdown();
    }

    @Override
    public Map<String, Object> facts(Delays state) {
        return state.facts();
    }

    @Override
    public void note(Delays state, SavedState<V> notes) {
        state.note(notes);
    }

    @Override
    public Delays recall(SavedState<V> notes) {
        return Delays.recall(notes);
    }
}
