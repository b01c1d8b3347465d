package io.schwarz.internal.solvers.models.regression.objective;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The form of the penalty, whatever its strength lambda. It is lambda (elasticNet |s b|_1 + (1 - elasticNet) |s b|^2 / 2),
 * where s is each feature's standard deviation, or 1.
 *
 * @param bounds on the coefficients, feature by feature and the intercept last
 * @param unscaled the features whose s is 1 even under {@code standardize}
 * @param categories the features of each category
 * @param identifies what a fit does about its coefficients that the data cannot tell apart, when lambda is 0
 */
public record Regularisation(
        double elasticNet,
        boolean standardize,
        Intercept intercept,
        Bounds bounds,
        BitSet unscaled,
        List<Levels> categories,
        Identification identifies) {
    /** How far an unpenalised fit makes its coefficients unique. */
    public enum Identification {
        /** Not at all, as in MLlib. */
        NONE,
        /** Aliased features are left out, but every level of a category keeps a coefficient. */
        ALIASES,
        /** Each category has a reference level too, as in R. */
        REFERENCES
    }

    /** What is done about the intercept. */
    public enum Intercept {
        NONE,
        FREE,
        PENALISED;

        public static Intercept of(boolean fitted, boolean penalised) {
            return !fitted ? NONE : penalised ? PENALISED : FREE;
        }
    }

    /** The consecutive features that indicate the levels of one category. */
    public record Levels(int first, int count) {}

    public Regularisation {
        if (IntStream.range(0, bounds.lower().length).anyMatch(i -> !(bounds.lower()[i] <= bounds.upper()[i]))) {
            throw new InputException("A lower bound on a coefficient is above its upper bound.");
        }
        if (!(elasticNet >= 0 && elasticNet <= 1)) {
            throw OptionValues.invalid("elastic-net", "from 0 to 1", Numbers.brief(elasticNet));
        }
    }

    public Regularisation(double elasticNet, boolean standardize, Intercept intercept, Bounds bounds) {
        this(elasticNet, standardize, intercept, bounds, new BitSet(), List.of(), Identification.NONE);
    }

    public Regularisation withUnscaled(BitSet features) {
        return new Regularisation(elasticNet, standardize, intercept, bounds, features, categories, identifies);
    }

    public Regularisation withCategories(List<Levels> levels, boolean references) {
        return new Regularisation(
                elasticNet,
                standardize,
                intercept,
                bounds,
                unscaled,
                levels,
                references ? Identification.REFERENCES : Identification.ALIASES);
    }

    /** The s of a feature. */
    public double scale(Moments moments, int feature) {
        return standardize && !unscaled.get(feature) ? moments.deviation(feature) : 1;
    }

    /**
     * The first level that occurs of each category that varies, and whose indicators add up to the intercept's column. Without an intercept,
     * the first such category stands in for it and keeps all its levels, as in R.
     */
    public IntStream referenceLevels(Moments moments) {
        double[] counts = moments.counts();
        return categories.stream()
                .filter(levels -> Arrays.stream(counts, levels.first, levels.first + levels.count)
                                .sum()
                        == moments.rows())
                .filter(levels -> IntStream.range(levels.first, levels.first + levels.count)
                        .anyMatch(j -> moments.deviation(j) > 0))
                .skip(intercept == Intercept.NONE ? 1 : 0)
                .mapToInt(levels -> IntStream.iterate(levels.first, j -> j + 1)
                        .filter(j -> counts[j] > 0)
                        .findFirst()
                        .orElseThrow());
    }
}
