package io.schwarz.internal.solvers.models.regression;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.BitSet;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What to fit. The penalty is regParam (elasticNet |s b|_1 + (1 - elasticNet) |s b|^2 / 2), where s is each feature's
 * standard deviation, or 1.
 *
 * @param regParam or null for one over the number of rows
 * @param balanced whether each class is weighted to the same total
 * @param bounds on the coefficients, feature by feature and the intercept last
 * @param start coefficients to begin from, or empty
 * @param unscaled the features whose s is 1 in any case
 */
public record Regression(
        @Nullable Double regParam,
        double elasticNet,
        boolean standardize,
        Intercept intercept,
        boolean balanced,
        Form form,
        Bounds bounds,
        double[] start,
        BitSet unscaled) {
    /** What is done about the intercept. */
    public enum Intercept {
        NONE,
        FREE,
        PENALISED
    }

    /** Which problem is solved. */
    public enum Form {
        AUTO,
        PRIMAL,
        DUAL;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Regression {
        if (regParam != null && !(regParam >= 0 && Double.isFinite(regParam))) {
            throw OptionValues.invalid("reg-param", "at least 0", Numbers.brief(regParam));
        }
        if (IntStream.range(0, bounds.lower().length).anyMatch(i -> !(bounds.lower()[i] <= bounds.upper()[i]))) {
            throw new InputException("A lower bound on a coefficient is above its upper bound.");
        }
        if (!(elasticNet >= 0 && elasticNet <= 1)) {
            throw OptionValues.invalid("elastic-net", "from 0 to 1", Numbers.brief(elasticNet));
        }
    }

    public Regression(
            @Nullable Double regParam,
            double elasticNet,
            boolean standardize,
            Intercept intercept,
            boolean balanced,
            Form form,
            Bounds bounds,
            double[] start) {
        this(regParam, elasticNet, standardize, intercept, balanced, form, bounds, start, new BitSet());
    }

    public Regression startingFrom(double[] coefficients) {
        return new Regression(
                regParam, elasticNet, standardize, intercept, balanced, form, bounds, coefficients, unscaled);
    }

    public Regression leavingUnscaled(BitSet features) {
        return new Regression(regParam, elasticNet, standardize, intercept, balanced, form, bounds, start, features);
    }

    Regression at(double lambda, Form other, double[] coefficients) {
        return new Regression(
                lambda, elasticNet, standardize, intercept, balanced, other, bounds, coefficients, unscaled);
    }

    /** The s of a feature. */
    double scale(Moments moments, int feature) {
        return standardize && !unscaled.get(feature) ? moments.deviation(feature) : 1;
    }
}
