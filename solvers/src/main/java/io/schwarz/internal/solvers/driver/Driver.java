package io.schwarz.internal.solvers.driver;

import io.schwarz.InputException;
import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.method.Method;
import io.schwarz.internal.solvers.problem.Problem;
import io.schwarz.internal.solvers.space.Subspaces;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Steps a method until the error is within the tolerance, the iterations are used up, or the run stalls. */
public final class Driver<V> {
    /** Relative to the problem's scale, an objective and an error below this are 0 up to rounding. */
    private static final double ZERO = 1e-14;

    private final Options options;
    private final Problem problem;
    private final Subspaces<V> space;
    private final Consumer<Iteration> listener;
    private final long startNanos;
    private final List<Iteration> history = new ArrayList<>();
    private final ErrorEstimate estimate = new ErrorEstimate();
    private final StallWatch watch = new StallWatch();
    private double objective;
    private double unchecked; // the changes added to the objective since it was last evaluated
    private int nextCheck;

    private Driver(Engine<V> engine, Options asked, Consumer<Iteration> listener, long startNanos) {
        this.options = asked.resolved(engine.splitting());
        this.problem = engine.splitting().problem();
        this.space = new Subspaces<>(
                engine, Objects.requireNonNull(options.levels()), Objects.requireNonNull(options.localSteps()));
        this.listener = listener;
        this.startNanos = startNanos;
    }

    /** Minimises the engine's problem. The listener sees each row of the history, whose times count from {@code startNanos}. */
    public static <V> Result<V> minimise(
            Engine<V> engine, Options options, Consumer<Iteration> listener, long startNanos) {
        Driver<V> driver = new Driver<>(engine, options, listener, startNanos);
        return driver.run(driver.options.method().on(driver.space, driver.options));
    }

    private <S> Result<V> run(Method<V, S> method) {
        V u = space.vectors().start();
        S state = method.firstState(u);
        begin(u);
        V best = u;
        Iteration bestRow = last();
        Status status = limitReached();
        while (status == null) {
            Method.Step<V, S> step = method.step(u, state);
            u = step.u();
            state = step.state();
            status = account(step);
            if (last().objective() <= bestRow.objective() || (status != null && status.isSuccess())) {
                best = u;
                bestRow = last();
            }
        }
        double error = status == Status.CONVERGED
                ? bestRow.error()
                : Math.max(bestRow.error(), visibleError(best, bestRow.objective()));
        return new Result<>(best, bestRow.objective(), error, status, List.copyOf(history), options);
    }

    private void begin(V start) {
        objective = space.energy().at(start);
        if (!Double.isFinite(objective)) {
            throw new InputException("The energy at the start overflows double precision. Scale the data down.");
        }
        record(Double.NaN, 0, false);
    }

    /** Records a step, and returns why the run ends with it, or null. */
    private @Nullable Status account(Method.Step<V, ?> step) {
        objective += step.change();
        unchecked += Math.abs(step.change());
        if (unchecked > 0.1 * Math.abs(objective)) {
            evaluate(step.u());
        }
        double error = relative(estimate.after(step.change(), step.decrement()), objective);
        boolean converged = false;
        if (error <= options.tolerance() && history.size() >= nextCheck) {
            // A slow error hides from the local decrements, above all on one level, but not from the coarse space.
            evaluate(step.u());
            error = Math.max(error, visibleError(step.u(), objective));
            converged = error <= options.tolerance();
            nextCheck = history.size() + history.size() / 20;
        }
        record(converged || estimate.isObserved() ? error : Double.NaN, step.size(), step.restarted());
        boolean stalled = watch.after(step.change(), step.decrement(), objective);
        if (converged) {
            return Status.CONVERGED;
        }
        return !Double.isFinite(objective) || (stalled && options.tolerance() > 0) ? Status.STALLED : limitReached();
    }

    /** The sum of the changes is kept while it agrees, so that rounding cannot make a falling energy rise. */
    private void evaluate(V u) {
        double evaluated = space.energy().at(u);
        objective = Math.abs(evaluated - objective) <= 1e-14 * Math.abs(evaluated) ? objective : evaluated;
        unchecked = 0;
    }

    private double visibleError(V u, double energy) {
        return relative(space.coarseGain(u), energy);
    }

    /** An error relative to the objective, or to the problem's scale where the objective is 0. Never below rounding. */
    private double relative(double error, double energy) {
        double zero = ZERO * problem.scale();
        double size = Math.abs(energy) <= zero && error <= zero ? problem.scale() : Math.abs(energy);
        return Math.max(error == 0 ? 0 : error / size, Math.ulp(1.0));
    }

    private @Nullable Status limitReached() {
        if (options.maxIterations() == null || last().number() < options.maxIterations()) {
            return null;
        }
        return options.tolerance() == 0 ? Status.COMPLETED : Status.ITERATION_LIMIT;
    }

    private void record(double error, double step, boolean restarted) {
        history.add(new Iteration(
                history.size(), objective, error, step, restarted, (System.nanoTime() - startNanos) / 1e9));
        listener.accept(last());
    }

    private Iteration last() {
        return history.get(history.size() - 1);
    }
}
