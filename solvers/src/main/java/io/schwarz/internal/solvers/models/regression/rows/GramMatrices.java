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
 */
public record GramMatrices(int[] features, Kind kind, int outputs) implements Serializable {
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
        return place(features.length + 1, 0);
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
        private final int[] positions; // of each column among the features, or -1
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
            Arrays.fill(positions, -1);
            IntStream.range(0, columns.length).filter(a -> columns[a] >= 0).forEach(a -> positions[columns[a]] = a);
        }

        /** Adds a batch that has been evaluated. */
        public void add(DesignMatrix x, Batch batch, double[] weights) {
            for (int i = 0; i < x.size; i++) {
                if (outputs == 1) {
                    factors[i] = weights[i] * batch.curvatures[i];
                } else {
                    weighClasses(batch, i, weights[i]);
                }
                if (!x.block.isDense() && weights[i] > 0) {
                    entries.read(x.block, x.rows[i]);
                    addSparse(i * count);
                }
            }
            for (int matrix = 0; matrix < count && x.block.isDense(); matrix++) {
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
            for (int e = 0; e < entries.length; e++) {
                int position = positions[entries.columns[e]];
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
