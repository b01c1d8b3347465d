package io.schwarz.internal.solvers.schwarz.certificate;

import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.space.SavedState;

/** Measures a run's objective and error, and says when it has converged. */
public interface Certificate<V> {
    /**
     * What is known of an iterate.
     *
     * @param lowerBound a proven bound on the minimum, or NaN
     * @param error relative, or NaN while there is no estimate
     * @param converged whether the error has been checked, and is within the tolerance
     * @param remaining a figure that falls to 0 with the error, by which a stall is detected
     * @param solutionError the largest error of an entry over the solution's range, or NaN if it was not estimated
     */
    record Reading(
            double objective,
            double lowerBound,
            double error,
            boolean converged,
            double remaining,
            boolean feasible,
            double solutionError) {
        Reading(double objective, double lowerBound, double error, boolean converged, double remaining) {
            this(objective, lowerBound, error, converged, remaining, true, Double.NaN);
        }

        public Reading with(double otherError, double ofSolution, boolean verdict) {
            return new Reading(objective, lowerBound, otherError, verdict, remaining, feasible, ofSolution);
        }

        /** Of two feasible points, the better has the lower objective. One that is not feasible beats a feasible one only if it is far nearer the end. */
        public boolean isBetterThan(Reading other) {
            double handicap = feasible == other.feasible ? 1 : feasible ? 1e-2 : 1e2;
            return feasible && other.feasible ? objective <= other.objective : handicap * remaining <= other.remaining;
        }

        public double[] numbers() {
            return new double[] {
                objective, lowerBound, error, converged ? 1 : 0, remaining, feasible ? 1 : 0, solutionError
            };
        }

        public static Reading of(double[] numbers) {
            double solutionError = numbers.length > 6 ? numbers[6] : Double.NaN; // format 1 has none
            return new Reading(
                    numbers[0], numbers[1], numbers[2], numbers[3] != 0, numbers[4], numbers[5] != 0, solutionError);
        }
    }

    /** How far an entry of a converged solution may be off, as a share of the solution's range. */
    static double promise(double tolerance) {
        return 10 * Math.sqrt(tolerance);
    }

    Reading first(V start);

    Reading after(Method.Step<V, ?> step);

    /** The reading of an iterate with which a run ends unconverged, with every check made. */
    Reading last(V u, Reading reading);

    /** Whether a reading ends the run. One from a checkpoint may have met another tolerance. */
    default boolean accepts(Reading reading, double tolerance) {
        return reading.converged() && reading.error() <= tolerance;
    }

    void note(SavedState<V> notes);

    void recall(SavedState<V> notes);
}
