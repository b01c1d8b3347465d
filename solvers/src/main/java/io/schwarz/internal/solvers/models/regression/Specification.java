package io.schwarz.internal.solvers.models.regression;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.solvers.models.regression.inference.StandardErrors;
import io.schwarz.internal.solvers.models.regression.objective.Regularisation;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What to fit.
 *
 * @param regParam the strength of the penalty. If it is null the folds choose it; without folds it is one over the number of
 *     rows for classes, and 0 for other families and wherever the categories take reference levels.
 * @param balanced whether each class is weighted to the same total
 * @param start coefficients to begin from, or empty
 * @param scalesSparse whether indicators and sparse features are standardised like the others
 * @param folds those of cross-validation, or 0
 * @param holdout the share of the rows to set aside, or 0
 * @param errors the standard errors that will be asked for, if any
 */
public record Specification(
        @Nullable Double regParam,
        Regularisation regularisation,
        boolean balanced,
        Form form,
        double[] start,
        boolean scalesSparse,
        int folds,
        double holdout,
        int seed,
        @Nullable StandardErrors errors) {
    /** Whether the subspaces are coefficients or rows. */
    public enum Form {
        AUTO,
        PRIMAL,
        DUAL;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Specification {
        if (regParam != null && !(regParam >= 0 && Double.isFinite(regParam))) {
            throw OptionValues.invalid("reg-param", "at least 0", Numbers.brief(regParam));
        }
        if (errors != null && (regParam == null ? folds > 0 : regParam > 0)) {
            throw new InputException(
                    "Standard errors need a penalty of 0, since a penalty biases the estimates. Leave option `"
                            + (regParam == null ? "cv" : "reg-param") + "` out, or ask for no errors.");
        }
    }

    public Specification with(Regularisation other, @Nullable StandardErrors kind, double[] coefficients) {
        return new Specification(
                regParam, other, balanced, form, coefficients, scalesSparse, folds, holdout, seed, kind);
    }
}
