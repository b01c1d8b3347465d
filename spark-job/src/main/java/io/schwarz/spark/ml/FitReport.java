package io.schwarz.spark.ml;

import java.io.Serializable;
import java.util.List;

/**
 * How near the minimum a fitted model is.
 *
 * @param stopReason {@code converged}, {@code completed} (for a tolerance of 0), {@code iteration-limit}, {@code
 *     stalled}, or {@code no-minimum} for one class, or where an unpenalised coefficient would grow for ever
 * @param objective the model's weighted mean loss over all rows plus its penalty. Where only some levels have no finite
 *     estimate, it is the infimum.
 * @param lowerBound a proven bound on the minimum, or NaN without a penalty
 * @param passes how many times the rows were gone through
 * @param regParam the penalty of the fit, which cross-validation may have chosen
 * @param path the penalties that cross-validation tried, falling; empty without it
 * @param warnings what the fit has logged, such as the features that have no estimate
 */
public record FitReport(
        String stopReason,
        double objective,
        double lowerBound,
        int passes,
        double regParam,
        List<PathPoint> path,
        List<String> warnings)
        implements Serializable {
    /** Keeps copies of the lists. */
    public FitReport {
        path = path == null ? List.of() : List.copyOf(path);
        warnings = warnings == null ? List.of() : List.copyOf(warnings);
    }

    /** A report without warnings. */
    public FitReport(
            String stopReason, double objective, double lowerBound, int passes, double regParam, List<PathPoint> path) {
        this(stopReason, objective, lowerBound, passes, regParam, path, List.of());
    }

    /** A report whose penalty is not known, and so is NaN. */
    public FitReport(String stopReason, double objective, double lowerBound, int passes) {
        this(stopReason, objective, lowerBound, passes, Double.NaN, List.of());
    }

    /** The most by which the objective can exceed the minimum, or NaN without a penalty. */
    public double dualityGap() {
        return objective - lowerBound;
    }
}
