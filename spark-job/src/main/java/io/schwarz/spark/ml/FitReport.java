package io.schwarz.spark.ml;

import java.io.Serializable;

/**
 * How near the minimum a fitted model is.
 *
 * @param stopReason {@code converged}, {@code completed} (for a tolerance of 0), {@code iteration-limit}, {@code
 *     stalled}, or {@code no-minimum} for one class, or separable classes without a penalty
 * @param objective the model's weighted mean loss plus its penalty
 * @param lowerBound a proven bound on the minimum, or NaN without a penalty
 * @param passes how many times the rows were gone through
 */
public record FitReport(String stopReason, double objective, double lowerBound, int passes) implements Serializable {
    /** The most by which the objective can exceed the minimum, or NaN without a penalty. */
    public double dualityGap() {
        return objective - lowerBound;
    }
}
