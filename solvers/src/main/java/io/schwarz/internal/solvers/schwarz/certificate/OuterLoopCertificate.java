package io.schwarz.internal.solvers.schwarz.certificate;

import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.problem.OuterLoop;
import io.schwarz.internal.solvers.schwarz.space.SavedState;

/** Asks a problem's outer loop about each iterate. An infeasible one has not converged, whatever its objective. */
public final class OuterLoopCertificate<V> implements ObjectiveEstimate<V> {
    private final OuterLoop outerLoop;
    private final BlockVectors<V> vectors;
    private final double tolerance;
    private double bound = Double.NaN;
    private double distance;

    public OuterLoopCertificate(OuterLoop outerLoop, BlockVectors<V> vectors, double tolerance) {
        this.outerLoop = outerLoop;
        this.vectors = vectors;
        this.tolerance = tolerance;
    }

    @Override
    public Reading first(V u) {
        OuterLoop.Assessment found = outerLoop.assess(vectors.toArray(u), tolerance);
        bound = found.bound() > bound || Double.isNaN(bound) ? found.bound() : bound;
        distance = Double.isNaN(bound) ? found.error() : Math.max(found.error(), Math.abs(found.objective() - bound));
        double size = size(distance, found.objective());
        double error = distance == 0 ? 0 : distance / size;
        boolean feasible = found.violation() < OuterLoop.FEASIBLE;
        return new Reading(
                found.objective(),
                bound,
                feasible ? error : Math.max(error, found.violation()),
                feasible && found.settled() && error <= tolerance,
                distance + found.infeasibility() * Math.max(size, outerLoop.scale()),
                feasible,
                Double.NaN);
    }

    /** What an error is relative to: the objective, or the problem's scale where both are 0 up to rounding. */
    private double size(double error, double objective) {
        double zero = 1e-13 * outerLoop.scale();
        return Math.abs(objective) <= zero && error <= zero ? outerLoop.scale() : Math.abs(objective);
    }

    @Override
    public double relative(double error, Reading reading) {
        return error == 0 ? 0 : error / size(error, reading.objective());
    }

    @Override
    public double remainder() {
        return distance;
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
    public void note(SavedState<V> notes) {
        notes.put("bound", bound);
    }

    @Override
    public void recall(SavedState<V> notes) {
        bound = notes.value("bound");
    }
}
