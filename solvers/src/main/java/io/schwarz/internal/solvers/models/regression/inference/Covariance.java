package io.schwarz.internal.solvers.models.regression.inference;

import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.dense.DenseMatrix;
import io.schwarz.internal.solvers.linear.dense.DroppingCholesky;
import io.schwarz.internal.solvers.models.regression.rows.BlockElimination;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.GramMatrices;
import io.schwarz.internal.solvers.models.regression.rows.GramPass;
import io.schwarz.internal.solvers.models.regression.rows.Levels;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The variances of the estimates: the diagonal of B, the inverse of Fisher's information, or that of a sandwich B M B. The
 * levels of the largest category are eliminated, so that only the Schur complement S on the other features is inverted. With D
 * for the levels' diagonal block, C for their block beside the others, U = inverse(D) C and V = (-U; I),
 *
 * <pre>{@code B = diag(inverse(D), 0) + V inverse(S) V'}</pre>
 */
final class Covariance {
    private static final int PANEL = 128;

    /** A symmetric matrix by the numbers of two features. The intercept's is the model's width. */
    interface Meat {
        double at(int row, int column);
    }

    private final int width;

    /** The features of S. The intercept is last, if there is one. */
    private final int[] others;

    private final int size;
    private final int[] levels;
    private final double[] inversePivots;
    private final double[][] u;
    private final double[] inverse;

    /** The user's intercept as a combination of the others: that of the centred features, less each shift times its coefficient. */
    private final double[] intercept;

    /** One pass, at the coefficients b of the rows as they are now. The {@code fixed} features were not estimated. */
    Covariance(TrainingRows rows, double[] b, GramMatrices grams, BitSet fixed) {
        width = rows.moments().width();
        others = IntStream.concat(Arrays.stream(grams.features()), IntStream.of(width))
                .filter(j -> !fixed.get(j))
                .toArray();
        size = others.length;
        levels = grams.levels().features().filter(j -> !fixed.get(j)).toArray();
        double[] sums = GramPass.sum(rows.engine(), rows.family(), grams, GramPass.Factor.INFORMATION, List.of(b));
        Meat information = entries(grams, sums, width);
        double[] pivots = grams.levels()
                .features()
                .mapToDouble(j -> fixed.get(j) ? Double.POSITIVE_INFINITY : information.at(j, j))
                .toArray();
        DenseMatrix eliminated = BlockElimination.eliminated(grams, sums, pivots);
        inverse = new DroppingCholesky(
                        size, (row, column) -> sums[grams.place(row, column)] - eliminated.get(row, column), 1e-15)
                .inverse();
        inversePivots =
                Arrays.stream(levels).mapToDouble(j -> 1 / information.at(j, j)).toArray();
        u = IntStream.range(0, levels.length)
                .mapToObj(l -> Arrays.stream(others)
                        .mapToDouble(j -> inversePivots[l] * information.at(levels[l], j))
                        .toArray())
                .toArray(double[][]::new);
        intercept = Arrays.stream(others)
                .mapToDouble(j -> j == width ? 1 : rows.shifts().length == 0 ? 0 : -rows.shifts()[j])
                .toArray();
    }

    /** The entries of summed Gram matrices. */
    static Meat entries(GramMatrices grams, double[] sums, int width) {
        int count = grams.features().length;
        int[] places = new int[width + 1];
        IntStream.rangeClosed(0, count).forEach(a -> places[a < count ? grams.features()[a] : width] = a);
        Levels apart = grams.levels();
        return (row, column) -> {
            if (!apart.has(row) && !apart.has(column)) {
                return sums[grams.place(Math.max(places[row], places[column]), Math.min(places[row], places[column]))];
            }
            int level = apart.has(row) ? row : column;
            int other = row + column - level;
            return apart.has(other) && other != level
                    ? 0
                    : sums[grams.placeOfLevel(level - apart.first()) + (other == level ? count + 1 : places[other])];
        };
    }

    int rank() {
        return size + levels.length;
    }

    private double[] times(double[] matrix, double[] x) {
        double[] product = new double[size];
        for (int a = 0; a < size; a++) {
            if (x[a] != 0) {
                DesignMatrix.addScaled(x[a], matrix, a * size, product, 0, size);
            }
        }
        return product;
    }

    private double form(double[] matrix, double[] x) {
        return Dense.dot(x, times(matrix, x), size);
    }

    /** One for each feature and then the intercept, which is NaN where nothing was estimated. */
    private double[] variances(IntToDoubleFunction ofOther, DoubleSupplier ofIntercept, IntToDoubleFunction ofLevel) {
        double[] variances = new double[width + 1];
        Arrays.fill(variances, Double.NaN);
        IntStream.range(0, size)
                .filter(a -> inverse[a * size + a] > 0)
                .forEach(a -> variances[others[a]] =
                        others[a] == width ? ofIntercept.getAsDouble() : ofOther.applyAsDouble(a));
        IntStream.range(0, levels.length).parallel().forEach(l -> variances[levels[l]] = ofLevel.applyAsDouble(l));
        return variances;
    }

    double[] classical() {
        return variances(
                a -> inverse[a * size + a],
                () -> form(inverse, intercept),
                l -> inversePivots[l] + form(inverse, u[l]));
    }

    /**
     * It needs only G, the levels' rows of M V, and Q = V' M V.
     *
     * @param coupled whether M has entries between different levels
     */
    double[] sandwich(Meat meat, boolean coupled) {
        double[][] g = new double[levels.length][];
        IntStream.range(0, levels.length).parallel().forEach(l -> {
            g[l] = Arrays.stream(others).mapToDouble(j -> meat.at(levels[l], j)).toArray();
            for (int k = coupled ? 0 : l; k < (coupled ? levels.length : l + 1); k++) {
                DesignMatrix.addScaled(-meat.at(levels[l], levels[k]), u[k], 0, g[l], 0, size);
            }
        });
        double[] q = new double[size * size];
        IntStream.range(0, size).parallel().forEach(a -> {
            for (int c = 0; c < size; c++) {
                q[a * size + c] = meat.at(others[a], others[c]);
            }
            for (int l = 0; l < levels.length; l++) {
                DesignMatrix.addScaled(-meat.at(levels[l], others[a]), u[l], 0, q, a * size, size);
                DesignMatrix.addScaled(-u[l][a], g[l], 0, q, a * size, size);
            }
        });
        double[] diagonal = diagonalOfSandwich(q);
        return variances(a -> diagonal[a], () -> form(q, times(inverse, intercept)), l -> {
            double[] w = times(inverse, u[l]);
            return inversePivots[l] * (inversePivots[l] * meat.at(levels[l], levels[l]) - 2 * Dense.dot(g[l], w, size))
                    + form(q, w);
        });
    }

    /** Of inverse(S) Q inverse(S), by matrix products on a panel of its columns at a time. */
    private double[] diagonalOfSandwich(double[] q) {
        double[] diagonal = new double[size];
        IntStream.range(0, (size + PANEL - 1) / PANEL).parallel().forEach(k -> {
            int columns = Math.min(PANEL, size - k * PANEL);
            double[] product = new double[size * columns];
            Kernels.blas()
                    .dgemm(
                            "N",
                            "N",
                            size,
                            columns,
                            size,
                            1,
                            q,
                            0,
                            size,
                            inverse,
                            k * PANEL * size,
                            size,
                            0,
                            product,
                            0,
                            size);
            for (int i = 0; i < product.length; i++) {
                diagonal[k * PANEL + i / size] += product[i] * inverse[k * PANEL * size + i];
            }
        });
        return diagonal;
    }
}
