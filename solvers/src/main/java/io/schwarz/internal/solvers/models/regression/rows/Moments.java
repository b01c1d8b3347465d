package io.schwarz.internal.solvers.models.regression.rows;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.solvers.linear.dense.Dense;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The weighted means and variances of the features and the response. Rows without weight do not count.
 *
 * @param freedom the total weight less Bessel's correction for reliability weights, as MLlib has it
 * @param means those of the features, and then of the response and the offset; likewise {@code squares} and {@code counts}
 * @param squares the weighted sums of squared distances from the means, which are exactly 0 for a constant
 * @param counts how many rows have a value other than 0
 * @param entries the sum of the features' counts
 * @param classWeights the total weight of each class; empty if the response is a quantity, like {@code classRows}
 */
public record Moments(
        long rows,
        double weight,
        double freedom,
        double[] means,
        double[] squares,
        double[] counts,
        double entries,
        double[] classWeights,
        double[] classRows) {
    /** So few columns of numbers are a table's measurements, however many of them are 0. */
    private static final int FEW_NUMBERS = 10;

    /** One pass over rows of so many features. */
    public static Moments of(RowEngine engine, int width, int classes) {
        return MomentSums.merged(engine.sums(
                        in -> new MomentSums(in.rows(), width, classes),
                        MomentSums::merged,
                        3.0 * width + 2.0 * classes,
                        List.of(),
                        List.of()))
                .moments();
    }

    public int width() {
        return means.length - 2;
    }

    /** The sample standard deviation of a feature. */
    public double deviation(int feature) {
        return freedom > 0 ? Math.sqrt(squares[feature] / freedom) : 0;
    }

    public double responseMean() {
        return means[width()];
    }

    public double responseDeviation() {
        return deviation(width());
    }

    public double offsetMean() {
        return means[width() + 1];
    }

    public boolean hasOffsets() {
        return counts[width() + 1] > 0;
    }

    /** The mean square of a feature's values other than 0. */
    public double meanSquare(int feature) {
        return (squares[feature] / weight + means[feature] * means[feature]) * rows / Math.max(1, counts[feature]);
    }

    /** The share of the design matrix that is not 0. */
    public double density() {
        return entries / rows / width();
    }

    /** Whether a feature has the variance of one that is 0 or 1. */
    public boolean isIndicator(int feature) {
        return Math.abs(squares[feature] / weight - means[feature] * (1 - means[feature])) <= 1e-9 * means[feature];
    }

    /** Those of the same rows without their last feature. */
    public Moments withoutLast() {
        int[] kept =
                IntStream.range(0, means.length).filter(j -> j != width() - 1).toArray();
        return new Moments(
                rows,
                weight,
                freedom,
                Dense.pick(means, kept),
                Dense.pick(squares, kept),
                Dense.pick(counts, kept),
                entries - counts[width() - 1],
                classWeights,
                classRows);
    }

    public boolean isDense() {
        return density() > RowBlock.DENSE;
    }

    /**
     * The features that a good model does not standardise, since that would leave the rare ones almost unpenalised:
     * indicators, and sparse values. Among the latter, one that most rows have, and that is larger than an indicator,
     * counts as dense.
     */
    public BitSet indicatorsAndSparse() {
        BitSet unscaled = new BitSet();
        IntStream.range(0, width()).filter(this::isIndicator).forEach(unscaled::set);
        int[] numbers =
                IntStream.range(0, width()).filter(j -> !unscaled.get(j)).toArray();
        if (numbers.length > FEW_NUMBERS
                && Arrays.stream(numbers).mapToDouble(j -> counts[j]).sum() <= RowBlock.DENSE * rows * numbers.length) {
            Arrays.stream(numbers)
                    .filter(j -> counts[j] < rows && (2 * counts[j] < rows || meanSquare(j) <= 1))
                    .forEach(unscaled::set);
        }
        return unscaled;
    }

    /** The moments once a number has been subtracted from each feature, and one from the response. */
    Moments shifted(double[] shifts) {
        double[] moved = means.clone();
        DesignMatrix.addScaled(-1, shifts, 0, moved, 0, shifts.length);
        return new Moments(rows, weight, freedom, moved, squares, counts, entries, classWeights, classRows);
    }
}
