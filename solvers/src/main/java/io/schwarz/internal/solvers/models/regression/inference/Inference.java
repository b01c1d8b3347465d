package io.schwarz.internal.solvers.models.regression.inference;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.family.Gaussian;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.GramMatrices;
import io.schwarz.internal.solvers.models.regression.rows.GramPass;
import io.schwarz.internal.solvers.models.regression.rows.Levels;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * The standard errors of an unpenalised fit with one output.
 *
 * @param errors one for each feature and then the intercept; NaN for a coefficient that was not estimated
 * @param negative the coefficients whose errors are NaN because two-way clustering has given them a variance below 0
 * @param freedom the degrees of freedom of Student's t; infinite where the dispersion is known, and the statistic is normal
 * @param clusters how many there are of each kind
 */
public record Inference(StandardErrors kind, double[] errors, BitSet negative, double freedom, List<Long> clusters)
        implements Serializable {
    /** How many full matrices the driver holds at once. */
    private static final int MATRICES = 5;

    /** Refuses some estimated features if their matrices would not fit. Only clusters need one on the levels of the largest category. */
    public static void requireMemory(int[] features, Levels largest, StandardErrors kind) {
        double others = GramMatrices.exact(features, 1, largest).features().length + 1.0;
        double side = kind.tags() > 0 ? features.length + 2.0 : others;
        String subject = "The covariance of " + Numbers.count(features.length, "feature");
        Memory.require(subject, MATRICES * Double.BYTES * side * (features.length + 1.0));
        if (side * (features.length + 2.0) > Integer.MAX_VALUE) {
            throw new InputException(subject + " has over 2^31 entries. Use fewer features, or ask for no errors.");
        }
    }

    /** At the coefficients b of the rows as they are now, where those of the {@code fixed} features were not estimated. */
    public static Inference of(
            TrainingRows rows, double[] b, BitSet fixed, Levels largest, StandardErrors kind, double dispersion) {
        int width = rows.moments().width();
        int[] features = IntStream.range(0, width).filter(j -> !fixed.get(j)).toArray();
        GramMatrices grams = GramMatrices.exact(features, 1, largest);
        Covariance covariance = new Covariance(rows, b, grams, fixed);
        Sample sample = new Sample(
                rows.moments().rows(),
                covariance.rank(),
                dispersion,
                rows.family().hasDispersion());
        List<Long> clusters = new ArrayList<>();
        double[] variances = switch (kind) {
            case CLASSICAL -> covariance.classical();
            case ROBUST ->
                covariance.sandwich(
                        Covariance.entries(
                                grams,
                                GramPass.sum(
                                        rows.engine(), rows.family(), grams, GramPass.Factor.SQUARED_SCORE, List.of(b)),
                                width),
                        false);
            case CLUSTERED, TWO_WAY -> covariance.sandwich(clustered(rows, b, features, kind, clusters), true);
        };
        return scaled(variances, kind, clusters, sample);
    }

    /**
     * What scales a covariance.
     *
     * @param rank how many coefficients take a degree of freedom
     * @param estimated whether the dispersion was estimated
     */
    public record Sample(long rows, double rank, double dispersion, boolean estimated) {
        public Sample {
            if (rows <= rank) {
                throw new InputException("Standard errors need more rows than the " + Math.round(rank)
                        + " coefficients. Use fewer features.");
            }
        }
    }

    /**
     * Of some combinations of a few coefficients, whose inverse information is given column by column. An empty combination has no error.
     *
     * @param scores makes rows of which the product of the weight, the response and the features is the score
     */
    public static Inference ofScores(
            Supplier<RowEngine> scores, double[] inverse, double[][] combinations, StandardErrors kind, Sample sample) {
        int size = Arrays.stream(combinations).mapToInt(own -> own.length).max().orElse(0);
        List<Long> clusters = new ArrayList<>();
        Covariance.Meat meat =
                kind == StandardErrors.CLASSICAL || size == 0 ? null : meat(scores.get(), size, kind, clusters);
        double[] variances = Arrays.stream(combinations)
                .mapToDouble(own -> {
                    double[] spread = new double[size];
                    for (int a = 0; a < own.length; a++) {
                        DesignMatrix.addScaled(own[a], inverse, a * size, spread, 0, size);
                    }
                    return own.length == 0
                            ? Double.NaN
                            : meat == null
                                    ? Dense.dot(own, spread, size)
                                    : IntStream.range(0, size * size)
                                            .mapToDouble(i ->
                                                    spread[i / size] * meat.at(i / size, i % size) * spread[i % size])
                                            .sum();
                })
                .toArray();
        return scaled(variances, kind, clusters, sample);
    }

    private static Covariance.Meat meat(RowEngine scores, int size, StandardErrors kind, List<Long> clusters) {
        try {
            int[] features = IntStream.range(0, size).toArray();
            double[] zero = new double[size + 1];
            GramMatrices grams = new GramMatrices(features, GramMatrices.Kind.SHARED, 1);
            return kind == StandardErrors.ROBUST
                    ? Covariance.entries(
                            grams,
                            GramPass.sum(scores, new Gaussian(), grams, GramPass.Factor.SQUARED_SCORE, List.of(zero)),
                            size)
                    : clustered(TrainingRows.of(scores, new Gaussian(), size), zero, features, kind, clusters);
        } finally {
            scores.release();
        }
    }

    private static Inference scaled(double[] variances, StandardErrors kind, List<Long> clusters, Sample sample) {
        double count = (double) sample.rows;
        double residual = count - sample.rank;
        double fewest = clusters.stream().mapToDouble(Long::doubleValue).min().orElse(count);
        if (fewest < 2) {
            throw new InputException(
                    "All rows are in one cluster, so there are no clustered errors. Check option `cluster`.");
        }
        double factor =
                kind == StandardErrors.CLASSICAL ? sample.dispersion : (count - 1) / residual * fewest / (fewest - 1);
        // With one kind of cluster, only rounding takes a variance of 0 below that.
        double least = kind == StandardErrors.TWO_WAY ? Double.NEGATIVE_INFINITY : 0;
        BitSet negative = new BitSet();
        IntStream.range(0, variances.length)
                .filter(j -> Math.max(least, variances[j]) < 0)
                .forEach(negative::set);
        return new Inference(
                kind,
                Arrays.stream(variances)
                        .map(variance -> Math.sqrt(factor * Math.max(least, variance)))
                        .toArray(),
                negative,
                !sample.estimated ? Double.POSITIVE_INFINITY : clusters.isEmpty() ? residual : fewest - 1,
                clusters);
    }

    /** The matrix M of clusters, whose counts it adds to the list. */
    private static Covariance.Meat clustered(
            TrainingRows rows, double[] b, int[] features, StandardErrors kind, List<Long> counts) {
        GramMatrices whole = new GramMatrices(features, GramMatrices.Kind.SHARED, 1);
        double[] meat = new double[whole.length()];
        for (int[] tags : kind == StandardErrors.TWO_WAY ? new int[][] {{0}, {1}, {0, 1}} : new int[][] {{0}}) {
            ClusterScores scores = ClusterScores.of(rows, b, features, tags);
            DesignMatrix.addScaled(tags.length == 1 ? 1 : -1, scores.gram(), 0, meat, 0, meat.length);
            if (tags.length == 1) {
                counts.add(scores.clusters());
            }
        }
        return Covariance.entries(whole, meat, rows.moments().width());
    }

    private RealDistribution distribution() {
        return Double.isInfinite(freedom)
                ? new NormalDistribution(null, 0, 1)
                : new TDistribution(null, freedom, 1e-12);
    }

    /** The two-sided p-value of an estimate over its standard error. */
    public double pValue(double statistic) {
        if (Double.isNaN(statistic)) {
            return Double.NaN;
        }
        return Double.isInfinite(statistic) ? 0 : 2 * distribution().cumulativeProbability(-Math.abs(statistic));
    }

    /** How many standard errors the 95% limits are from an estimate. */
    public double quantile() {
        return distribution().inverseCumulativeProbability(0.975);
    }
}
