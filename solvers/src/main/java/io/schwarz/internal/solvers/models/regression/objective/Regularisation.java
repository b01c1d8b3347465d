package io.schwarz.internal.solvers.models.regression.objective;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The form of the penalty, whatever its strength lambda. For each feature it is lambda f (elasticNet |s b| + (1 - elasticNet) (s
 * b)^2 / 2), where s is the feature's standard deviation, or 1.
 *
 * @param bounds on the coefficients, feature by feature and the intercept last
 * @param factors the f of each feature; empty if all are 1
 * @param unscaled the features whose s is 1 even under {@code standardize}
 * @param leftOut the features whose coefficients stay 0
 */
public record Regularisation(
        double elasticNet,
        boolean standardize,
        Intercept intercept,
        Bounds bounds,
        double[] factors,
        Structure structure,
        BitSet unscaled,
        BitSet leftOut) {
    /** What is done about the intercept. */
    public enum Intercept {
        NONE,
        FREE,
        PENALISED;

        public static Intercept of(boolean fitted, boolean penalised) {
            return !fitted ? NONE : penalised ? PENALISED : FREE;
        }
    }

    public Regularisation {
        if (IntStream.range(0, bounds.lower().length).anyMatch(i -> !(bounds.lower()[i] <= bounds.upper()[i]))) {
            throw new InputException("A lower bound on a coefficient is above its upper bound.");
        }
        if (!(elasticNet >= 0 && elasticNet <= 1)) {
            throw OptionValues.invalid("elastic-net", "from 0 to 1", Numbers.brief(elasticNet));
        }
        if (!Arrays.stream(factors).allMatch(factor -> factor >= 0 && Double.isFinite(factor))) {
            throw new InputException(
                    "A feature's penalty factor is negative or not finite. Give numbers of at least 0.");
        }
    }

    public Regularisation(double elasticNet, boolean standardize, Intercept intercept, Bounds bounds) {
        this(elasticNet, standardize, intercept, bounds, new double[0], Structure.NONE, new BitSet(), new BitSet());
    }

    public Regularisation with(Structure known, double[] penaltyFactors) {
        return new Regularisation(elasticNet, standardize, intercept, bounds, penaltyFactors, known, unscaled, leftOut);
    }

    /** The same with some more unscaled features. */
    public Regularisation withUnscaled(BitSet features) {
        BitSet all = (BitSet) unscaled.clone();
        all.or(features);
        return new Regularisation(elasticNet, standardize, intercept, bounds, factors, structure, all, leftOut);
    }

    public Regularisation withFreeIntercept() {
        return new Regularisation(
                elasticNet, standardize, Intercept.FREE, bounds, factors, structure, unscaled, leftOut);
    }

    public Regularisation without(BitSet features) {
        return new Regularisation(elasticNet, standardize, intercept, bounds, factors, structure, unscaled, features);
    }

    /** The s of a feature. */
    public double scale(Moments moments, int feature) {
        return standardize && !unscaled.get(feature) ? moments.deviation(feature) : 1;
    }

    public boolean hasFreeIntercept(double lambda) {
        return intercept == Intercept.FREE || (lambda == 0 && intercept == Intercept.PENALISED);
    }

    public double factor(int feature) {
        return feature < factors.length ? factors[feature] : 1;
    }

    /** The reference levels that the categories would have under a penalty of this strength. */
    public BitSet references(Moments moments, double lambda) {
        return structure.references(moments, hasFreeIntercept(lambda), j -> lambda * factor(j) == 0);
    }
}
