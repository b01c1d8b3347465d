package io.schwarz.internal.job.fit;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.solvers.models.regression.CrossValidation;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.Fitter;
import io.schwarz.internal.solvers.models.regression.Regression;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Locale;
import java.util.Objects;

/**
 * What the user has asked of a fit, beside the solver's options.
 *
 * @param folds or 0; likewise {@code holdout}
 */
record FitOptions(Family family, Encoding.Missing missing, int folds, double holdout, int seed, Regression regression) {
    enum Family {
        AUTO,
        BINOMIAL,
        MULTINOMIAL;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static FitOptions of(OptionValues values) {
        String classWeight = values.text("class-weight");
        if (classWeight != null && !classWeight.equalsIgnoreCase("balanced")) {
            throw OptionValues.invalid("class-weight", "balanced", classWeight);
        }
        if (values.flag("no-intercept") && values.flag("penalize-intercept")) {
            throw new InputException("Give either --no-intercept or --penalize-intercept, not both.");
        }
        Integer folds = values.whole("cv");
        if (folds != null && (folds < 2 || folds > CrossValidation.MOST_FOLDS)) {
            throw OptionValues.invalid("cv", "from 2 to " + CrossValidation.MOST_FOLDS, folds.toString());
        }
        Double holdout = values.number("holdout");
        if (holdout != null && !(holdout > 0 && holdout < 1)) {
            throw OptionValues.invalid("holdout", "a share between 0 and 1, such as 0.2", Numbers.brief(holdout));
        }
        Conventions.of(values, false);
        return new FitOptions(
                Objects.requireNonNullElse(values.choice("family", Family.values()), Family.AUTO),
                Objects.requireNonNullElse(
                        values.choice("missing", Encoding.Missing.values()),
                        folds == null ? Encoding.Missing.DROP : Encoding.Missing.INDICATOR),
                Objects.requireNonNullElse(folds, 0),
                holdout == null || values.text("test") != null ? 0 : holdout,
                Objects.requireNonNullElse(values.whole("seed"), 0),
                new Regression(
                        values.number("reg-param"),
                        Objects.requireNonNullElse(values.number("elastic-net"), 0.0),
                        !values.flag("no-standardize"),
                        values.flag("no-intercept")
                                ? Regression.Intercept.NONE
                                : values.flag("penalize-intercept")
                                        ? Regression.Intercept.PENALISED
                                        : Regression.Intercept.FREE,
                        classWeight != null,
                        Objects.requireNonNullElse(
                                values.choice("form", Regression.Form.values()), Regression.Form.AUTO),
                        Bounds.NONE,
                        new double[0]));
    }

    int outputs(Encoding encoding) {
        return encoding.classes().size() > 2 || family == Family.MULTINOMIAL
                ? encoding.classes().size()
                : 1;
    }

    /** Refuses a table whose model cannot be had. */
    void check(String table, Encoding encoding) {
        int classes = encoding.classes().size();
        if (family == Family.BINOMIAL && classes > 2) {
            throw new InputException(table + ", column '" + encoding.label() + "': " + Fit.tooManyClasses(classes));
        }
        Fitter.requireMemory(table, encoding.width(), outputs(encoding));
    }
}
