package io.schwarz.internal.solvers.schwarz.certificate;

import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.space.Duality;
import io.schwarz.internal.solvers.schwarz.space.SavedState;

/** Bounds the error by the distance from the objective to the best lower bound. */
public final class GapCertificate<V> implements Certificate<V> {
    /** A bound is lowered by this share, so that rounding cannot lift it above the minimum. */
    public static final double ROUNDING = 2e-14;

    private final Duality<V> duality;
    private final double tolerance;
    private double bound;

    /** Begins with a bound that is known already, or NaN. */
    public GapCertificate(Duality<V> duality, double tolerance, double bound) {
        this.duality = duality;
        this.tolerance = tolerance;
        this.bound = bound;
    }

    @Override
    public Reading first(V start) {
        return read(start);
    }

    @Override
    public Reading after(Method.Step<V, ?> step) {
        return read(step.u());
    }

    private Reading read(V u) {
        Duality.Gap gap = duality.gap(u);
        double guess = Math.abs(gap.objective() - gap.dual());
        if (gap.proven()) {
            raise(gap.dual());
        } else if (guess <= tolerance * Math.abs(gap.objective()) && !(error(gap.objective()) <= tolerance)) {
            raise(duality.lowerBound(u));
        }
        double error = error(gap.objective());
        boolean converged = error <= tolerance;
        double shown = converged || gap.proven() ? error : guess / Math.abs(gap.objective());
        return new Reading(
                gap.objective(), bound, shown, converged, Math.max(guess, ROUNDING * Math.abs(gap.objective())));
    }

    @Override
    public Reading last(V u, Reading reading) {
        raise(duality.lowerBound(u));
        return new Reading(reading.objective(), bound, error(reading.objective()), false, reading.remaining());
    }

    private void raise(double dual) {
        double safe = dual - ROUNDING * Math.abs(dual);
        bound = safe > bound || Double.isNaN(bound) ? safe : bound;
    }

    /** Relative to whichever end is nearer 0, so that it holds relative to the minimum too. */
    private double error(double objective) {
        double size = objective * bound > 0 ? Math.min(Math.abs(objective), Math.abs(bound)) : Math.abs(objective);
        return objective <= bound ? 0 : (objective - bound) / size;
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
