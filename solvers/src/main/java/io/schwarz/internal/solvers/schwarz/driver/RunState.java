package io.schwarz.internal.solvers.schwarz.driver;

import io.schwarz.InputException;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Status;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import java.util.Map;

/** All that a run's next iteration depends on. */
final class RunState<V, S> {
    private final Model<V, ?> model;
    private final Method<V, S> method;
    private final Certificate<V> certificate;
    private final StallDetector stallDetector = new StallDetector();
    private V u;
    private S state;
    private Certificate.Reading reading;
    private V best;
    private Certificate.Reading bestReading;
    private boolean stalled;

    /** The state at the start of a run. */
    RunState(Model<V, ?> model, Method<V, S> method, Certificate<V> certificate, V start) {
        this.model = model;
        this.method = method;
        this.certificate = certificate;
        u = start;
        reading = certificate.first(u);
        if (!Double.isFinite(reading.objective())) {
            throw new InputException("The energy at the start overflows double precision. Scale the data down.");
        }
        state = method.firstState(u);
        best = u;
        bestReading = reading;
    }

    /** The state that a checkpoint saved. */
    RunState(Model<V, ?> model, Method<V, S> method, Certificate<V> certificate, SavedState<V> notes) {
        this.model = model;
        this.method = method;
        this.certificate = certificate;
        u = notes.vector("iterate");
        state = method.recall(notes);
        reading = Certificate.Reading.of(notes.values("reading"));
        best = notes.vector("best");
        bestReading = Certificate.Reading.of(notes.values("best-reading"));
        stalled = notes.value("stalled") != 0;
        model.recall(notes);
        certificate.recall(notes);
        stallDetector.recall(notes);
    }

    Method.Step<V, S> advance(double tolerance) {
        Method.Step<V, S> step = method.step(u, state);
        u = step.u();
        state = step.state();
        double before = reading.objective();
        reading = certificate.after(step);
        stalled = stallDetector.after(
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

    Certificate.Reading reading() {
        return reading;
    }

    Map<String, Object> facts() {
        return method.facts(state);
    }

    boolean meets(double tolerance) {
        return certificate.accepts(reading, tolerance);
    }

    boolean isStalled() {
        return stalled;
    }

    /** The last iterate after a success, and else the best. */
    V solution(Status status) {
        return status.isSuccess() ? u : best;
    }

    /** The solution's reading, with every check made. */
    Certificate.Reading end(Status status) {
        return status == Status.CONVERGED
                ? reading
                : certificate.last(solution(status), status.isSuccess() ? reading : bestReading);
    }

    /** Every vector that is still needed. */
    SavedState<V> vectors() {
        SavedState<V> notes = new SavedState<V>().putVector("iterate", u).putVector("best", best);
        method.note(state, notes);
        model.note(notes);
        return notes;
    }

    SavedState<V> notes() {
        SavedState<V> notes = vectors()
                .put("reading", reading.numbers())
                .put("best-reading", bestReading.numbers())
                .put("stalled", stalled ? 1 : 0);
        certificate.note(notes);
        stallDetector.note(notes);
        return notes;
    }
}
