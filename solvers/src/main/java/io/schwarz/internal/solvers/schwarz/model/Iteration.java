package io.schwarz.internal.solvers.schwarz.model;

import java.io.Serializable;

/**
 * One row of a run's history. Row 0 is the start.
 *
 * @param lowerBound the best proven bound on the minimum so far, or NaN
 * @param error the estimated relative error, or NaN while there is no estimate
 * @param seconds since the solve began
 */
public record Iteration(
        int number, double objective, double lowerBound, double error, double step, boolean restarted, double seconds)
        implements Serializable {
    public Iteration withLowerBound(double bound) {
        return new Iteration(number, objective, bound, error, step, restarted, seconds);
    }
}
