package io.schwarz.internal.solvers.schwarz.certificate;

import io.schwarz.internal.solvers.schwarz.estimate.SolutionError;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lets a run converge only when the solution is close too: no entry may be off by more than 10 sqrt(tolerance) of the
 * range. Another certificate judges the objective, and the solution is checked only once that has converged.
 *
 * @param <V> the method's vectors
 * @param <W> the engine's vectors
 */
public final class SolutionCertificate<V, W> implements Certificate<V> {
    /** An estimate may take this many steps, or twice as many as the run has iterations if that is more. */
    private static final int STEPS = 200;

    /** The steps of an estimate after a fixed number of iterations. Such a run promises nothing, so they are few. */
    private static final int COUNTED_STEPS = 10;

    /** On a flat energy, the iterations in which the solution's error must halve for the run to go on. */
    private static final int PATIENCE = 20;

    /** Steps are measured once the objective is within this multiple of the tolerance. */
    private static final double NEAR = 1e4;

    /** Below this share of its scale, the energy cannot be followed. */
    private static final double ROUNDING = 1e-15;

    private final ObjectiveEstimate<V> objective;
    private final SolutionError<W> solutionError;
    private final Function<V, W> point;
    private final double tolerance;

    private final boolean steady;
    private final Contraction contraction = new Contraction();
    private @Nullable V previous;
    private double fallen;
    private int iteration;

    /** The next check is at this iteration, or as soon as {@link Reading#remaining} has fallen to {@code dueBelow}. */
    private int dueAt;

    private double dueBelow;

    /** The solution's error when it last halved, and the iteration. */
    private double halved = Double.POSITIVE_INFINITY;

    private int halvedAt;

    private double met = Double.NaN;

    /**
     * @param point gives the vector whose distance from the minimiser stands for an iterate's
     * @param steady whether the method is known to shrink every error of a benign problem at a good rate. Its steps
     *     then tell the error, which saves solving for it.
     */
    public SolutionCertificate(
            ObjectiveEstimate<V> objective,
            SolutionError<W> solutionError,
            Function<V, W> point,
            double tolerance,
            boolean steady) {
        this.steady = steady && solutionError.isBenign();
        this.objective = objective;
        this.solutionError = solutionError;
        this.point = point;
        this.tolerance = tolerance;
    }

    @Override
    public Reading first(V start) {
        previous = start;
        return judged(start, objective.first(start));
    }

    @Override
    public Reading after(Method.Step<V, ?> step) {
        iteration++;
        Reading reading = objective.after(step);
        boolean measured = steady && previous != null && reading.error() <= NEAR * tolerance;
        contraction.after(measured ? solutionError.between(point.apply(step.u()), point.apply(previous)) : Double.NaN);
        previous = step.u();
        fallen -= step.change();
        // Steps are a rough guide, and count only if the energy has converged without the help of a constant.
        if (!reading.converged()
                || Double.isNaN(contraction.rest())
                || objective.remainder() > 10 * tolerance * fallen) {
            return judged(step.u(), reading);
        }
        boolean kept = contraction.rest() <= Certificate.promise(tolerance);
        met = kept ? tolerance : met;
        return reading.with(reading.error(), contraction.rest(), kept);
    }

    private Reading judged(V u, Reading reading) {

        if (!reading.converged() || (iteration < dueAt && reading.remaining() > dueBelow)) {
            return reading.with(reading.error(), Double.NaN, false);
        }
        W at = point.apply(u);
        double promise = Certificate.promise(tolerance);
        SolutionError.Estimate estimate =
                estimate(at, solutionError.conditioning().flat());
        double error = Math.max(reading.error(), objective.relative(estimate.gain(), reading));
        boolean converged = error <= tolerance && (estimate.atRounding() || isClose(at, estimate));
        if (converged) {
            met = tolerance;
        } else {
            // The energy's error is about the square of the solution's.
            double share = Math.min(promise / estimate.error(), Math.sqrt(tolerance / error));
            dueBelow = reading.remaining() * Math.min(0.25, share * share);
            dueAt = iteration + Math.max(PATIENCE / 2, iteration / 4);
        }
        return reading.with(error, estimate.error(), converged);
    }

    /**
     * Whether the solution is within the promised error, or as close as a flat energy lets it come. Where the Hessian
     * may mislead, the energy must also meet the tolerance on its own scale, since a constant may dominate the
     * objective.
     */
    private boolean isClose(W u, SolutionError.Estimate estimate) {
        boolean kept = estimate.error() <= Certificate.promise(tolerance);
        if (!solutionError.conditioning().flat() || (kept && solutionError.isBenign())) {
            return kept;
        }
        if (halvedAt == 0 || estimate.error() < halved / 2) {
            halved = estimate.error();
            halvedAt = iteration;
        }
        double scale = solutionError.energyScale(u);
        double left = Math.max(objective.remainder(), estimate.gain());
        boolean settled = !(scale > 0) || left <= 10 * Math.max(tolerance, ROUNDING) * scale;
        // Further steps on a singular quadratic would only wander along its null space.
        boolean spent = solutionError.isQuadratic() && left <= 10 * ROUNDING * scale;
        return settled && (kept || spent || iteration - halvedAt >= Math.max(PATIENCE, iteration / 3));
    }

    private SolutionError.Estimate estimate(W u, boolean whole) {
        int steps = tolerance == 0 ? COUNTED_STEPS : Math.max(STEPS, 2 * iteration);
        return solutionError.of(u, Certificate.promise(tolerance), objective.condition(), steps, whole);
    }

    @Override
    public Reading last(V u, Reading reading) {
        Reading end = objective.last(u, reading);
        SolutionError.Estimate estimate = estimate(point.apply(u), true);
        return end.with(Math.max(end.error(), objective.relative(estimate.gain(), end)), estimate.error(), false);
    }

    @Override
    public boolean accepts(Reading reading, double asked) {
        return reading.converged() && met <= asked;
    }

    @Override
    public void note(SavedState<V> notes) {
        notes.put("solution", iteration, dueAt, dueBelow, halved, halvedAt, met, fallen);
        objective.note(notes);
        contraction.note(notes);
        solutionError.note(notes);
    }

    @Override
    public void recall(SavedState<V> notes) {
        double[] values = notes.values("solution");
        iteration = (int) values[0];
        dueAt = (int) values[1];
        dueBelow = values[2];
        halved = values[3];
        halvedAt = (int) values[4];
        met = values[5];
        fallen = values[6];
        previous = notes.vector("iterate");
        objective.recall(notes);
        contraction.recall(notes);
        solutionError.recall(notes);
    }
}
