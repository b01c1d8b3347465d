package io.schwarz.internal.solvers.driver;

import io.schwarz.internal.solvers.method.Method;
import io.schwarz.internal.solvers.space.Notes;

/** Measures a run's objective and error. */
interface Gauge<V> {
    /**
     * What is known of an iterate.
     *
     * @param lowerBound a proven bound on the minimum, or NaN
     * @param error relative, or NaN while there is no estimate
     * @param converged whether the error has been checked, and is within the tolerance
     * @param remaining a figure that falls to 0 with the error, by which a stall is told
     */
    record Reading(
            double objective, double lowerBound, double error, boolean converged, double remaining, boolean feasible) {
        Reading(double objective, double lowerBound, double error, boolean converged, double remaining) {
            this(objective, lowerBound, error, converged, remaining, true);
        }

        /** A feasible point is better by its objective, and another by what remains. */
        boolean isBetterThan(Reading other) {
            return feasible != other.feasible
                    ? feasible
                    : feasible ? objective <= other.objective : remaining <= other.remaining;
        }

        double[] numbers() {
            return new double[] {objective, lowerBound, error, converged ? 1 : 0, remaining, feasible ? 1 : 0};
        }

        static Reading of(double[] numbers) {
            return new Reading(numbers[0], numbers[1], numbers[2], numbers[3] != 0, numbers[4], numbers[5] != 0);
        }
    }

    Reading first(V start);

    Reading after(Method.Step<V, ?> step);

    /** The reading of an iterate with which a run ends unconverged, with every check made. */
    Reading last(V u, Reading reading);

    void note(Notes<V> notes);

    void recall(Notes<V> notes);
}
