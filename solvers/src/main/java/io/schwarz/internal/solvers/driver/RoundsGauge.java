package io.schwarz.internal.solvers.driver;

import io.schwarz.internal.solvers.method.Method;
import io.schwarz.internal.solvers.problem.Rounds;
import io.schwarz.internal.solvers.space.BlockVectors;
import io.schwarz.internal.solvers.space.Notes;

/** Asks the problem itself about each iterate. One that breaks a constraint has not converged, whatever its objective. */
final class RoundsGauge<V> implements Gauge<V> {
    private final Rounds rounds;
    private final BlockVectors<V> vectors;
    private final double tolerance;
    private double bound = Double.NaN;

    RoundsGauge(Rounds rounds, BlockVectors<V> vectors, double tolerance) {
        this.rounds = rounds;
        this.vectors = vectors;
        this.tolerance = tolerance;
    }

    @Override
    public Reading first(V u) {
        Rounds.Finding found = rounds.assess(vectors.toArray(u));
        bound = found.bound() > bound || Double.isNaN(bound) ? found.bound() : bound;
        double distance =
                Double.isNaN(bound) ? found.error() : Math.max(found.error(), Math.abs(found.objective() - bound));
        double zero = 1e-13 * rounds.scale();
        double size =
                Math.abs(found.objective()) <= zero && distance <= zero ? rounds.scale() : Math.abs(found.objective());
        double error = distance == 0 ? 0 : distance / size;
        boolean feasible = found.violation() < Rounds.FEASIBLE;
        return new Reading(
                found.objective(),
                bound,
                feasible ? error : Math.max(error, found.violation()),
                feasible && error <= tolerance,
                distance + found.violation() * Math.max(size, rounds.scale()),
                feasible);
    }

    @Override
    public Reading after(Method.Step<V, ?> step) {
        return first(step.u());
    }

    @Override
    public Reading last(V u, Reading reading) {
        return reading;
    }

    @Override
    public void note(Notes<V> notes) {
        notes.put("bound", bound);
    }

    @Override
    public void recall(Notes<V> notes) {
        bound = notes.value("bound");
    }
}
