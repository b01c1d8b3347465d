package io.schwarz.internal.solvers.driver;

import io.schwarz.InputException;
import io.schwarz.internal.solvers.method.Method;
import io.schwarz.internal.solvers.space.Notes;
import io.schwarz.internal.solvers.space.Space;
import java.util.Map;

/** All that a run's next iteration depends on. */
final class Course<V, S> {
    private final Space<V> space;
    private final Method<V, S> method;
    private final Gauge<V> gauge;
    private final StallWatch watch = new StallWatch();
    private V u;
    private S state;
    private Gauge.Reading reading;
    private V best;
    private Gauge.Reading bestReading;
    private boolean stalled;

    /** At a start. */
    Course(Space<V> space, Method<V, S> method, Gauge<V> gauge, V start) {
        this.space = space;
        this.method = method;
        this.gauge = gauge;
        u = start;
        reading = gauge.first(u);
        if (!Double.isFinite(reading.objective())) {
            throw new InputException("The energy at the start overflows double precision. Scale the data down.");
        }
        state = method.firstState(u);
        best = u;
        bestReading = reading;
    }

    /** Where the notes were taken. */
    Course(Space<V> space, Method<V, S> method, Gauge<V> gauge, Notes<V> notes) {
        this.space = space;
        this.method = method;
        this.gauge = gauge;
        u = notes.vector("iterate");
        state = method.recall(notes);
        reading = Gauge.Reading.of(notes.values("reading"));
        best = notes.vector("best");
        bestReading = Gauge.Reading.of(notes.values("best-reading"));
        stalled = notes.value("stalled") != 0;
        space.recall(notes);
        gauge.recall(notes);
        watch.recall(notes);
    }

    Method.Step<V, S> advance(double tolerance) {
        Method.Step<V, S> step = method.step(u, state);
        u = step.u();
        state = step.state();
        double before = reading.objective();
        reading = gauge.after(step);
        stalled = watch.after(
                reading.feasible() ? reading.objective() - before : 0,
                reading.remaining(),
                reading.objective(),
                reading.error() <= tolerance);
        if (reading.isBetterThan(bestReading)) {
            best = u;
            bestReading = reading;
        }
        return step;
    }

    Gauge.Reading reading() {
        return reading;
    }

    Map<String, Object> facts() {
        return method.facts(state);
    }

    boolean meets(double tolerance) {
        return gauge.accepts(reading, tolerance);
    }

    boolean isStalled() {
        return stalled;
    }

    /** The last iterate after a success, and else the best. */
    V solution(Status status) {
        return status.isSuccess() ? u : best;
    }

    /** The solution's reading, with every check made. */
    Gauge.Reading end(Status status) {
        return status == Status.CONVERGED
                ? reading
                : gauge.last(solution(status), status.isSuccess() ? reading : bestReading);
    }

    /** Every vector that is still needed. */
    Notes<V> vectors() {
        Notes<V> notes = new Notes<V>().putVector("iterate", u).putVector("best", best);
        method.note(state, notes);
        space.note(notes);
        return notes;
    }

    Notes<V> notes() {
        Notes<V> notes = vectors()
                .put("reading", reading.numbers())
                .put("best-reading", bestReading.numbers())
                .put("stalled", stalled ? 1 : 0);
        gauge.note(notes);
        watch.note(notes);
        return notes;
    }
}
