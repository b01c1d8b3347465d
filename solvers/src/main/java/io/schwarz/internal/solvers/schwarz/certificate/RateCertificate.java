package io.schwarz.internal.solvers.schwarz.certificate;

import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Space;

/** Follows the energy by its changes, and estimates the error from their rate. */
public final class RateCertificate<V> implements ObjectiveEstimate<V> {
    /** Relative to the problem's scale, an objective and an error below this are 0 up to rounding. */
    private static final double ZERO = 1e-14;

    private final Space<V> space;
    private final double tolerance;
    private final boolean stale;
    private final EnergyErrorEstimate estimate = new EnergyErrorEstimate();
    private double objective;
    private double unchecked; // the changes added to the objective since it was last evaluated
    private double remainder;
    private int iteration;
    private int nextCheck;

    /**
     * The steps' decrements are {@code stale} if they come from different iterates. Convergence is then confirmed by
     * the decrement at one iterate.
     */
    public RateCertificate(Space<V> space, double tolerance, boolean stale) {
        this.stale = stale;
        this.space = space;
        this.tolerance = tolerance;
    }

    @Override
    public Reading first(V start) {
        objective = space.energy().at(start);
        return new Reading(objective, Double.NaN, Double.NaN, false, Double.POSITIVE_INFINITY);
    }

    @Override
    public Reading after(Method.Step<V, ?> step) {
        iteration++;
        objective += step.change();
        unchecked += Math.abs(step.change());
        if (unchecked > 0.1 * Math.abs(objective)) {
            evaluate(step.u());
        }
        remainder = estimate.after(step.change(), step.decrement());
        double error = relative(remainder, objective);
        if (objective <= space.floor()) {
            // Only rounding leads further down.
            return new Reading(space.floor(), Double.NaN, Math.ulp(1.0), true, step.decrement());
        }
        boolean converged = false;
        if (error <= tolerance && iteration >= nextCheck) {

            evaluate(step.u());
            error = Math.max(error, relative(space.hiddenError(step.u()), objective));
            if (stale) {
                error = Math.max(
                        error, relative(estimate.given(space.all(step.u()).decrement()), objective));
            }
            converged = error <= tolerance;
            nextCheck = iteration + iteration / 20;
        }
        return new Reading(
                objective,
                Double.NaN,
                converged || estimate.isObserved() ? error : Double.NaN,
                converged,
                step.decrement());
    }

    @Override
    public Reading last(V u, Reading reading) {
        double error = Math.max(reading.error(), relative(space.hiddenError(u), reading.objective()));
        return new Reading(reading.objective(), Double.NaN, error, false, reading.remaining());
    }

    @Override
    public double relative(double error, Reading reading) {
        return reading.objective() <= space.floor() ? Math.ulp(1.0) : relative(error, reading.objective());
    }

    @Override
    public double remainder() {
        return remainder;
    }

    @Override
    public double condition() {
        return estimate.condition();
    }

    /** The sum of the changes is kept while it agrees, so that rounding cannot make a falling energy rise. */
    private void evaluate(V u) {
        double evaluated = space.energy().at(u);
        objective = Math.abs(evaluated - objective) <= 1e-14 * Math.abs(evaluated) ? objective : evaluated;
        unchecked = 0;
    }

    /** An error relative to the objective, or to the problem's scale where the objective is 0. Never below rounding. */
    private double relative(double error, double energy) {
        double zero = ZERO * space.scale();
        double size = Math.abs(energy) <= zero && error <= zero ? space.scale() : Math.abs(energy);
        return Math.max(error == 0 ? 0 : error / size, Math.ulp(1.0));
    }

    @Override
    public void note(SavedState<V> notes) {
        notes.put("gauge", objective, unchecked, iteration, nextCheck);
        estimate.note(notes);
    }

    @Override
    public void recall(SavedState<V> notes) {
        double[] values = notes.values("gauge");
        objective = values[0];
        unchecked = values[1];
        iteration = (int) values[2];
        nextCheck = (int) values[3];
        estimate.recall(notes);
    }
}
