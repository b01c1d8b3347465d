package io.schwarz.internal.solvers.models.regression.rows;

import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.rows.SparseRow;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.models.regression.family.Batch;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Sums of weight * curvature * x x' over the rows, on some features and then the intercept. A lower triangle is packed
 * row by row, with the entries of all the matrices side by side.
 *
 * @param features rising
 * @param levels a category that is not among the features, if there is one output. Each level's row follows the triangle: its
 *     entries for the features and the intercept, and then its diagonal entry.
 */
public record GramMatrices(int[] features, Kind kind, int outputs, Levels levels) implements Serializable {
    /** From so many levels, a category is worth its own rows. */
    private static final int MANY_LEVELS = 64;

    public GramMatrices(int[] features, Kind kind, int outputs) {
        this(features, kind, outputs, Levels.NONE);
    }

    /** The whole Hessian on some features, with the levels of a category apart if many of them are among those. */
    public static GramMatrices exact(int[] features, int outputs, Levels category) {
        int[] others = Arrays.stream(features).filter(j -> !category.has(j)).toArray();
        return outputs == 1 && features.length - others.length >= MANY_LEVELS
                ? new GramMatrices(others, Kind.PAIRS, 1, category)
                : new GramMatrices(features, Kind.PAIRS, outputs);
    }
    /** Which curvatures there are. With one output they are all the same. */
    public enum Kind {
        /** p_k p_l for each class k above l. The Hessian is their Laplacian, which no cancellation can make indefinite. */
        PAIRS,
        /** Each output's own curvature. */
        OUTPUTS,
        /** The sum of those. */
        SHARED
    }

    private int count() {
        return kind == Kind.SHARED || outputs == 1 ? 1 : kind == Kind.OUTPUTS ? outputs : outputs * (outputs - 1) / 2;
    }

    public int length() {
        return placeOfLevel(levels.count());
    }

    int placeOfLevel(int level) {
        return place(features.length + 1, 0) + level * (features.length + 2);
    }

    /** The full Hessian on the first so many features, of which the last may be the intercept. The matrices end the sums. */
    public double[][] hessian(double[] sums, int size) {
        double[][] h = new double[size * outputs][size * outputs];
        int first = sums.length - length();
        for (int a = 0; a < size; a++) {
            for (int b = 0; b < size; b++) {
                int at = first + place(Math.max(a, b), Math.min(a, b));
                if (outputs == 1) {
                    h[a][b] = sums[at];
                } else {
                    addLaplacian(sums, at, h, a * outputs, b * outputs);
                }
            }
        }
        return h;
    }

    private void addLaplacian(double[] links, int first, double[][] h, int row, int column) {
        for (int k = 1, at = first; k < outputs; k++) {
            for (int l = 0; l < k; l++, at++) {
                h[row + k][column + k] += links[at];
                h[row + l][column + l] += links[at];
                h[row + k][column + l] = -links[at];
                h[row + l][column + k] = -links[at];
            }
        }
    }

    /** Where the entries begin in a row at or below the column. */
    public int place(int row, int column) {
        return (row * (row + 1) / 2 + column) * count();
    }

    /** Adds a partition's rows to the sums, a batch at a time. */
    public final class Accumulator {
        public final double[] sums = new double[length()];
        private final int count = count();
        private final int size = features.length + 1;
        private final int[] columns; // of each feature, or -1 if the partition lacks it
        private final int[] positions; // of each column among the features, or -1; or -2 - its level
        private final double[] factors = new double[Batch.ROWS * count];
        private final SparseRow entries = new SparseRow();
        private final int[] found = new int[size];
        private final double[] values = new double[size];
        private double[] scaled = {};
        private double[] product = {};

        public Accumulator(RowPartition rows) {
            columns = Arrays.stream(features)
                    .map(j -> Math.max(-1, Arrays.binarySearch(rows.features(), j)))
                    .toArray();
            positions = new int[rows.features().length];
            Arrays.setAll(
                    positions, c -> levels.has(rows.features()[c]) ? -2 - (rows.features()[c] - levels.first()) : -1);
            IntStream.range(0, columns.length).filter(a -> columns[a] >= 0).forEach(a -> positions[columns[a]] = a);
        }

        /** Adds a batch that has been evaluated. */
        public void add(DesignMatrix x, Batch batch, double[] weights) {
            boolean dense = x.block.isDense() && levels.count() == 0;
            for (int i = 0; i < x.size; i++) {
                if (outputs == 1) {
                    factors[i] = weights[i] * batch.curvatures[i];
                } else {
                    weighClasses(batch, i, weights[i]);
                }
                if (!dense && weights[i] > 0) {
                    entries.read(x.block, x.rows[i]);
                    addSparse(i * count);
                }
            }
            for (int matrix = 0; matrix < count && dense; matrix++) {
                addDense(x, matrix);
            }
        }

        private void weighClasses(Batch batch, int i, double weight) {
            int first = i * outputs;
            int label = (int) batch.responses[i];
            factors[i * count] = 0;
            for (int k = 0, at = i * count; k < outputs; k++) {
                if (kind == Kind.PAIRS) {
                    double p = weight * ((k == label ? 1 : 0) - batch.residuals[first + k]);
                    for (int l = 0; l < k; l++) {
                        factors[at++] = p * ((l == label ? 1 : 0) - batch.residuals[first + l]);
                    }
                } else if (kind == Kind.OUTPUTS) {
                    factors[at + k] = weight * batch.curvatures[first + k];
                } else {
                    factors[at] += weight * batch.curvatures[first + k];
                }
            }
        }

        private void addDense(DesignMatrix x, int matrix) {
            int stride = Kernels.padded(size);
            if (scaled.length == 0) {
                scaled = new double[(Batch.ROWS + 1) * stride];
                product = new double[stride * stride];
            }
            for (int i = 0; i < x.size; i++) {
                scale(x.block.values(), x.block.start()[x.rows[i]], Math.sqrt(factors[i * count + matrix]), i * stride);
            }
            Kernels.fastestGram(scaled, 0, stride, size, size, x.size, product);
            for (int a = 0, at = matrix; a < size; a++) {
                for (int b = 0; b <= a; b++, at += count) {
                    sums[at] += product[b * stride + a];
                }
            }
        }

        private void scale(double[] x, int first, double root, int at) {
            for (int a = 0; a < columns.length; a++) {
                scaled[at + a] = columns[a] < 0 ? 0 : root * x[first + columns[a]];
            }
            scaled[at + columns.length] = root;
        }

        /** Sorts the row's entries among the features by insertion, and adds the product of each pair. */
        private void addSparse(int at) {
            int length = 0;
            int level = -1;
            for (int e = 0; e < entries.length; e++) {
                int position = positions[entries.columns[e]];
                level = position < -1 ? -2 - position : level;
                if (position >= 0) {
                    int k = length++;
                    for (; k > 0 && found[k - 1] > position; k--) {
                        found[k] = found[k - 1];
                        values[k] = values[k - 1];
                    }
                    found[k] = position;
                    values[k] = entries.values[e];
                }
            }
            found[length] = size - 1;
            values[length] = 1;
            if (level >= 0) {
                int first = placeOfLevel(level);
                for (int j = 0; j <= length; j++) {
                    sums[first + found[j]] += factors[at] * values[j];
                }
                sums[first + size] += factors[at];
            }
            for (int i = 0; i <= length; i++) {
                int first = found[i] * (found[i] + 1) / 2;
                if (count == 1) {
                    double factor = factors[at] * values[i];
                    for (int j = 0; j <= i; j++) {
                        sums[first + found[j]] += factor * values[j];
                    }
                } else {
                    for (int j = 0; j <= i; j++) {
                        DesignMatrix.addScaled(
                                values[i] * values[j], factors, at, sums, (first + found[j]) * count, count);
                    }
                }
            }
        }
    }
}
