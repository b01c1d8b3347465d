package io.schwarz.internal.solvers.models.regression.inference;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.dense.DroppingCholesky;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.GramMatrices;
import io.schwarz.internal.solvers.models.regression.rows.GramPass;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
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

    /** Refuses so many estimated features if their covariance would not fit. */
    public static void requireMemory(int features) {
        Memory.require(
                "The covariance of " + Numbers.count(features, "feature"),
                MATRICES * Double.BYTES * Math.pow(features + 1.0, 2));
        if (features > Math.sqrt(Integer.MAX_VALUE) - 3) {
            throw new InputException(
                    "Standard errors are limited to 46,000 features, but there are " + features + ". Use fewer.");
        }
    }

    /** At the coefficients b of the rows as they are now, where those of the {@code fixed} features were not estimated. */
    public static Inference of(TrainingRows rows, double[] b, BitSet fixed, StandardErrors kind, double dispersion) {
        int width = rows.moments().width();
        int[] features = IntStream.range(0, width).filter(j -> !fixed.get(j)).toArray();
        int size = features.length + (fixed.get(width) ? 0 : 1);
        double count = (double) rows.moments().rows();
        if (count <= size) {
            throw new InputException(
                    "Standard errors need more rows than the " + size + " coefficients. Use fewer features.");
        }
        GramMatrices grams = new GramMatrices(features, GramMatrices.Kind.SHARED, 1);
        double[] information =
                GramPass.sum(rows.engine(), rows.family(), grams, GramPass.Factor.INFORMATION, List.of(b));
        double[] bread =
                new DroppingCholesky(size, (row, column) -> information[grams.place(row, column)], 1e-15).inverse();
        // The user's intercept is that of the centred features, less each shift times its coefficient.
        double[] intercept = new double[size];
        Arrays.setAll(
                intercept, a -> a == features.length ? 1 : rows.shifts().length == 0 ? 0 : -rows.shifts()[features[a]]);
        List<Long> clusters = new ArrayList<>();
        double[] variances = kind == StandardErrors.CLASSICAL
                ? diagonal(bread, intercept, size > features.length)
                : sandwich(bread, meat(rows, b, grams, kind, clusters), grams, intercept, size > features.length);
        double fewest = clusters.stream().mapToDouble(Long::doubleValue).min().orElse(count);
        if (fewest < 2) {
            throw new InputException(
                    "All rows are in one cluster, so there are no clustered errors. Check option `cluster`.");
        }
        double factor =
                kind == StandardErrors.CLASSICAL ? dispersion : (count - 1) / (count - size) * fewest / (fewest - 1);
        double[] errors = new double[width + 1];
        Arrays.fill(errors, Double.NaN);
        BitSet negative = new BitSet();
        for (int a = 0; a < size; a++) {
            negative.set(a < features.length ? features[a] : width, variances[a] < 0);
            errors[a < features.length ? features[a] : width] =
                    bread[a * size + a] == 0 ? Double.NaN : Math.sqrt(factor * variances[a]);
        }
        double freedom = !rows.family().hasDispersion()
                ? Double.POSITIVE_INFINITY
                : clusters.isEmpty() ? count - size : fewest - 1;
        return new Inference(kind, errors, negative, freedom, clusters);
    }

    private static double[] meat(
            TrainingRows rows, double[] b, GramMatrices grams, StandardErrors kind, List<Long> clusters) {
        if (kind == StandardErrors.ROBUST) {
            return GramPass.sum(rows.engine(), rows.family(), grams, GramPass.Factor.SQUARED_SCORE, List.of(b));
        }
        double[] meat = new double[grams.length()];
        for (int[] tags : kind == StandardErrors.TWO_WAY ? new int[][] {{0}, {1}, {0, 1}} : new int[][] {{0}}) {
            ClusterScores scores = ClusterScores.of(rows, b, grams.features(), tags);
            DesignMatrix.addScaled(tags.length == 1 ? 1 : -1, scores.gram(), 0, meat, 0, meat.length);
            if (tags.length == 1) {
                clusters.add(scores.clusters());
            }
        }
        return meat;
    }

    private static double[] times(double[] matrix, double[] x) {
        double[] product = new double[x.length];
        for (int a = 0; a < x.length; a++) {
            DesignMatrix.addScaled(x[a], matrix, a * x.length, product, 0, x.length);
        }
        return product;
    }

    private static double[] diagonal(double[] matrix, double[] intercept, boolean hasIntercept) {
        int size = intercept.length;
        double[] diagonal = new double[size];
        Arrays.setAll(
                diagonal,
                a -> a == size - 1 && hasIntercept
                        ? Dense.dot(intercept, times(matrix, intercept), size)
                        : matrix[a * size + a]);
        return diagonal;
    }

    /** The diagonal of B M B. */
    private static double[] sandwich(
            double[] bread, double[] packed, GramMatrices grams, double[] intercept, boolean hasIntercept) {
        int size = intercept.length;
        double[] meat = new double[size * size];
        Arrays.setAll(meat, i -> packed[grams.place(Math.max(i / size, i % size), Math.min(i / size, i % size))]);
        double[] variances = new double[size];
        int panel = 128;
        IntStream.range(0, (size + panel - 1) / panel).parallel().forEach(k -> {
            int columns = Math.min(panel, size - k * panel);
            double[] product = new double[size * columns];
            Kernels.blas()
                    .dgemm(
                            "N",
                            "N",
                            size,
                            columns,
                            size,
                            1,
                            meat,
                            0,
                            size,
                            bread,
                            k * panel * size,
                            size,
                            0,
                            product,
                            0,
                            size);
            for (int i = 0; i < product.length; i++) {
                variances[k * panel + i / size] += product[i] * bread[k * panel * size + i];
            }
        });
        if (hasIntercept) {
            double[] column = times(bread, intercept);
            variances[size - 1] = Dense.dot(column, times(meat, column), size);
        }
        return variances;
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
