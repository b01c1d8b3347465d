package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.kernel.Kernels;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Sums of weight * curvature * x x' over the rows, on some features and then the intercept. A lower triangle is packed
 * row by row, with the entries of all the sums side by side.
 *
 * @param features rising
 * @param thinning of dense rows, one run in so many stands for all
 */
record Grams(int[] features, Kind kind, int outputs, int thinning) implements Serializable {
    Grams(int[] features, Kind kind, int outputs) {
        this(features, kind, outputs, 1);
    }

    /** Which curvatures there are. */
    enum Kind {
        /** p_k p_l for each k above l. The Hessian is their Laplacian, which no cancellation can make indefinite. */
        PAIRS,
        /** p_k (1 - p_k) for each output. */
        OUTPUTS,
        /** The sum of those. */
        SHARED
    }

    int count() {
        return kind == Kind.SHARED || outputs == 1 ? 1 : kind == Kind.OUTPUTS ? outputs : outputs * (outputs - 1) / 2;
    }

    int length() {
        return place(features.length + 1, 0);
    }

    /** Where the entries begin in a row at or below the column. */
    int place(int row, int column) {
        return (row * (row + 1) / 2 + column) * count();
    }

    /** Adds a partition's rows to the sums, a run at a time. */
    final class Summing {
        final double[] sums = new double[length()];
        private final int count = count();
        private final int size = features.length + 1;
        private final int[] columns; // of each feature, or -1 if the partition lacks it
        private final int[] positions; // of each column among the features, or -1
        private final double[] weights = new double[RowWork.RUN * count];
        private final int[] found = new int[size];
        private final double[] values = new double[size];
        private final boolean[] skipped = new boolean[RowWork.RUN];
        private int runs;
        private double[] scaled = {};
        private double[] product = {};

        Summing(RowPartition rows) {
            columns = Arrays.stream(features)
                    .map(j -> Math.max(-1, Arrays.binarySearch(rows.features(), j)))
                    .toArray();
            positions = new int[rows.features().length];
            Arrays.fill(positions, -1);
            IntStream.range(0, columns.length).filter(a -> columns[a] >= 0).forEach(a -> positions[columns[a]] = a);
        }

        /** Notes the curvatures of a row of the run. */
        void weigh(int row, Softmax softmax, double weight) {
            double[] p = softmax.p;
            skipped[row] = weight == 0;
            if (outputs == 1) {
                weights[row] = weight * p[0] * p[1];
            } else if (kind == Kind.PAIRS) {
                for (int k = 1, at = row * count; k < outputs; k++) {
                    for (int l = 0; l < k; l++) {
                        weights[at++] = weight * p[k] * p[l];
                    }
                }
            } else {
                weights[row * count] = 0;
                for (int k = 0; k < outputs; k++) {
                    double curvature = weight * p[k] * softmax.others(k);
                    weights[row * count + k % count] = count == 1 ? weights[row] + curvature : curvature;
                }
            }
        }

        void add(RowBlock block, int from, int to) {
            boolean taken = runs++ % thinning == 0;
            for (int t = 0; t < count && block.isDense() && taken; t++) {
                addDense(block, from, to, t);
            }
            for (int row = from; row < to && !block.isDense(); row++) {
                if (!skipped[row - from]) {
                    addSparse(block, row, (row - from) * count);
                }
            }
        }

        private void addDense(RowBlock block, int from, int to, int t) {
            int stride = Kernels.padded(size);
            if (scaled.length == 0) {
                scaled = new double[(RowWork.RUN + 1) * stride];
                product = new double[stride * stride];
            }
            for (int row = from; row < to; row++) {
                scale(
                        block.values(),
                        block.start()[row],
                        Math.sqrt(thinning * weights[(row - from) * count + t]),
                        (row - from) * stride);
            }
            Kernels.fastestGram(scaled, 0, stride, size, size, to - from, product);
            for (int a = 0, at = t; a < size; a++) {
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

        private void addSparse(RowBlock block, int row, int at) {
            int length = 0;
            for (int e = block.start()[row]; e < block.start()[row + 1]; e++) {
                int position = positions[block.columns()[e]];
                if (position >= 0) {
                    int k = length++;
                    for (; k > 0 && found[k - 1] > position; k--) {
                        found[k] = found[k - 1];
                        values[k] = values[k - 1];
                    }
                    found[k] = position;
                    values[k] = block.values()[e];
                }
            }
            found[length] = size - 1;
            values[length] = 1;
            for (int i = 0; i <= length; i++) {
                int first = found[i] * (found[i] + 1) / 2;
                if (count == 1) {
                    double factor = weights[at] * values[i];
                    for (int j = 0; j <= i; j++) {
                        sums[first + found[j]] += factor * values[j];
                    }
                } else {
                    for (int j = 0; j <= i; j++) {
                        Products.addScaled(values[i] * values[j], weights, at, sums, (first + found[j]) * count, count);
                    }
                }
            }
        }
    }
}
