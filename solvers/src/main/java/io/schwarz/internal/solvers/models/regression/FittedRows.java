package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.solvers.models.regression.inference.Goodness;
import io.schwarz.internal.solvers.models.regression.inference.Inference;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.selection.Metrics;
import java.util.Optional;

/** What a fit's rows say of it once it has been made, whether or not it has effects. */
public interface FittedRows {
    /**
     * Rows with the coefficients that give their margins.
     *
     * @param shifts as {@link TrainingRows#shifts}
     */
    record Scored(RowEngine rows, double[] coefficients, double[] shifts) {}

    /** Those of the rows that were fitted, before any class is reweighted. */
    Moments moments();

    /**
     * The deviances, the dispersion and the AIC.
     *
     * @param trials whether the rows' last tag is their number of trials
     */
    Goodness goodness(Fit fit, boolean trials);

    /** The standard errors that the specification has asked for. A separated level has none. */
    Optional<Inference> inference(Fit fit, Goodness goodness);

    /** The rows that were fitted. Their features may have been centred. */
    Scored training(Fit fit);

    /** Some other rows of the same features. */
    Scored other(RowEngine rows, Fit fit);

    /** How a fit does on the training rows, beside the constant that is best there. */
    default Metrics trainingMetrics(Fit fit, Goodness goodness) {
        Scored own = training(fit);
        double[] baseline = goodness.nullMargins().clone();
        baseline[0] -= own.shifts.length == 0 ? 0 : own.shifts[own.shifts.length - 1];
        return Metrics.of(own.rows, fit.family(), own.coefficients, baseline);
    }
}
