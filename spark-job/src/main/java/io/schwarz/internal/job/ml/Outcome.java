package io.schwarz.internal.job.ml;

import io.schwarz.internal.solvers.models.regression.selection.CrossValidation;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.List;

/**
 * How an Estimator's fit went. Objectives are those of all rows, and penalties are in the units of MLlib's {@code regParam}.
 *
 * @param coefficients feature by feature, and the intercept last
 * @param history the objective of each iterate
 * @param path the penalties that cross-validation tried
 */
public record Outcome(
        double[] coefficients,
        String stopReason,
        double objective,
        double lowerBound,
        double[] history,
        int passes,
        double regParam,
        List<CrossValidation.Point> path,
        List<String> warnings) {
    static final String NO_MINIMUM = "no-minimum";

    /** For a label that is the same in every row, so that the intercept alone fits it, if only by being {@code infinite}. */
    static Outcome constant(double[] coefficients, boolean infinite, double regParam, String warning) {
        return new Outcome(
                coefficients,
                infinite ? NO_MINIMUM : Status.CONVERGED.toString(),
                0,
                0,
                new double[1],
                1,
                regParam,
                List.of(),
                List.of(warning));
    }
}
