package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.space.SavedState;

/**
 * Estimates an iterate's error by what Newton's next step would gain. The last steps of a separated fit gain about half of what is left, so
 * the estimate is twice that. It counts only once the linear systems are solved and the variances have settled.
 */
record DecrementCertificate(EffectsSpace space, double tolerance) implements Certificate<Coefficients> {
    /** Relative to the problem's scale, an objective below this is a perfect fit. */
    private static final double PERFECT = 1e-10;

    @Override
    public Reading first(Coefficients start) {
        return new Reading(space.at(start), Double.NaN, Double.NaN, false, Double.POSITIVE_INFINITY, false, Double.NaN);
    }

    /** Objectives under different variances cannot be compared, so an iterate is judged by its error alone. */
    @Override
    public Reading after(Method.Step<Coefficients, ?> step) {
        double objective = space.at(step.u());
        NewtonSystem.Direction next = space.direction(step.u());
        double move = step.state() instanceof EffectsNewton.State state ? state.largestMove() : 0;
        boolean settled = move <= EffectsNewton.SETTLED;
        double size = Math.max(objective, PERFECT * space.scale());
        double error = Math.max(Math.max(Math.ulp(1.0), 2 * next.decrement() / size), settled ? 0 : move * move);
        return new Reading(
                objective,
                Double.NaN,
                next.converged() ? error : Double.NaN,
                settled && next.converged() && error <= tolerance,
                error * size,
                false,
                Double.NaN);
    }

    @Override
    public Reading last(Coefficients u, Reading reading) {
        return reading;
    }

    @Override
    public void note(SavedState<Coefficients> notes) {
        // Each reading stands by itself.
    }

    @Override
    public void recall(SavedState<Coefficients> notes) {
        // Nothing was saved.
    }
}
