package io.schwarz.internal.solvers.models.program;

import io.schwarz.internal.solvers.linear.Inverse;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.iterative.ConjugateGradients;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.certificate.RateCertificate;
import io.schwarz.internal.solvers.schwarz.estimate.ErrorBudget;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.space.SavedState;

/**
 * Judges a {@link LinearSystem} by its true residual, once the energy's rate shows convergence. With the part d of the
 * error that conjugate gradients have found, and their next correction z, no entry is off by more than 2 |d| + K |z|. K
 * is the preconditioner's measured ratio of an error to its correction.
 */
final class ResidualCertificate implements Certificate<double[]> {

    /** The first checks cost one correction each. Later ones may take steps of conjugate gradients. */
    private static final int QUICK_CHECKS = 2;

    private static final int STEPS = 200;
    private static final int COUNTED_STEPS = 10;

    private final LinearSystem system;
    private final RateCertificate<double[]> objective;
    private final double tolerance;
    private int checks;
    private double dueBelow = Double.POSITIVE_INFINITY;
    private double met = Double.NaN;

    ResidualCertificate(LinearSystem system, double tolerance) {
        this.system = system;
        this.objective = new RateCertificate<>(system, tolerance, false);
        this.tolerance = tolerance;
    }

    @Override
    public Reading first(double[] start) {
        return objective.first(start);
    }

    @Override
    public Reading after(Method.Step<double[], ?> step) {
        Reading reading = objective.after(step);
        if (!reading.converged() || reading.remaining() > dueBelow) {
            return reading.with(reading.error(), Double.NaN, false);
        }
        Reading judged = judged(step.u(), reading, checks++ < QUICK_CHECKS ? 0 : STEPS);
        // The energy's error is about the square of the solution's.
        dueBelow = reading.remaining()
                * Math.max(
                        1e-6, Math.min(0.25, Math.pow(Certificate.promise(tolerance) / judged.solutionError(), 2) / 2));
        met = judged.converged() ? tolerance : met;
        return judged;
    }

    private Reading judged(double[] v, Reading reading, int steps) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < v.length; i++) {
            double x = system.origin[i] + v[i];
            least = x < least ? x : least;
            most = x > most ? x : most;
        }
        ErrorBudget budget =
                new ErrorBudget(Math.max(most, -least), Dense.largest(v), most - least, Certificate.promise(tolerance));
        double allowed = budget.allowed();
        double ratio = Math.max(system.inverse.ratio(), Inverse.UNSEEN * objective.condition());
        ConjugateGradients.State state = system.solver.at(new double[v.length], system.residual(v));
        double gain = 0;
        double found = 0;
        double rest = ratio * Dense.largest(system.solver.correction());
        int first = system.inverse.isFactor() || system.inverse.ratio() <= Inverse.UNSEEN ? 0 : ErrorBudget.LEAST_STEPS;
        for (int k = 0; k < first || (k < steps && ErrorBudget.isOpen(found, rest, allowed)); k++) {
            ConjugateGradients.Step step = system.solver.step(state, null);
            state = step.next();
            gain += step.gain();
            found = ErrorBudget.MARGIN * Dense.largest(state.x());
            rest = ratio * Dense.largest(system.solver.correction());
        }
        double error = Math.max(reading.error(), objective.relative(gain + Math.abs(state.work()) / 2, reading));

        return reading.with(error, budget.relative(found + rest), error <= tolerance && found + rest <= allowed);
    }

    @Override
    public Reading last(double[] v, Reading reading) {
        Reading end = judged(v, objective.last(v, reading), tolerance == 0 ? COUNTED_STEPS : STEPS);
        return end.with(end.error(), end.solutionError(), false);
    }

    @Override
    public boolean accepts(Reading reading, double asked) {
        return reading.converged() && met <= asked;
    }

    @Override
    public void note(SavedState<double[]> notes) {
        notes.put("solution", checks, dueBelow, met);
        objective.note(notes);
    }

    @Override
    public void recall(SavedState<double[]> notes) {
        double[] values = notes.values("solution");
        checks = (int) values[0];
        dueBelow = values[1];
        met = values[2];
        objective.recall(notes);
    }
}
