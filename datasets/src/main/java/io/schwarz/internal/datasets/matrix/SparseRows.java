package io.schwarz.internal.datasets.matrix;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** A sparse matrix, row by row. Two are equal if their entries are. */
public record SparseRows(int[] start, int[] columns, double[] values) implements Serializable {
    public int rows() {
        return start.length - 1;
    }

    /** The product of one row with a vector. */
    public double times(int row, double[] x) {
        double sum = 0;
        for (int e = start[row]; e < start[row + 1]; e++) {
            sum += values[e] * x[columns[e]];
        }
        return sum;
    }

    /** Adds a multiple of one row to the part of an array that begins at {@code offset}. */
    public void addRow(int row, double factor, double[] target, int offset) {
        for (int e = start[row]; e < start[row + 1]; e++) {
            target[offset + columns[e]] += factor * values[e];
        }
    }

    /** The transpose, which has {@code width} rows. */
    public SparseRows transposed(int width) {
        int[] rowOf = new int[columns.length];
        for (int row = 0; row < rows(); row++) {
            Arrays.fill(rowOf, start[row], start[row + 1], row);
        }
        Buckets byColumn = Buckets.invert(columns, 1, width);
        SparseRows transpose = new SparseRows(byColumn.start(), new int[columns.length], new double[columns.length]);
        for (int e = 0; e < columns.length; e++) {
            transpose.columns[e] = rowOf[byColumn.items()[e]];
            transpose.values[e] = values[byColumn.items()[e]];
        }
        return transpose;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof SparseRows matrix
                && Arrays.equals(start, matrix.start)
                && Arrays.equals(columns, matrix.columns)
                && Arrays.equals(values, matrix.values);
    }

    @Override
    public int hashCode() {
        return columns.length == 0 ? 0 : 31 * columns.length + Double.hashCode(values[columns.length / 2]);
    }

    /** One more than the last column that has an entry. */
    public int width() {
        return Arrays.stream(columns).max().orElse(-1) + 1;
    }

    public double[] diagonal() {
        double[] diagonal = new double[rows()];
        for (int row = 0; row < diagonal.length; row++) {
            for (int e = start[row]; e < start[row + 1]; e++) {
                diagonal[row] += columns[e] == row ? values[e] : 0;
            }
        }
        return diagonal;
    }

    /** The product of two matrices. */
    public SparseRows times(SparseRows other) {
        int[] productStart = new int[start.length];
        IntList productColumns = new IntList();
        DoubleList productValues = new DoubleList();
        double[] sums = new double[other.width()];
        int[] seenIn = new int[sums.length];
        for (int row = 0; row < rows(); row++) {
            for (int e = start[row]; e < start[row + 1]; e++) {
                for (int k = other.start[columns[e]]; k < other.start[columns[e] + 1]; k++) {
                    if (seenIn[other.columns[k]] != row + 1) {
                        seenIn[other.columns[k]] = row + 1;
                        productColumns.add(other.columns[k]);
                    }
                    sums[other.columns[k]] += values[e] * other.values[k];
                }
            }
            productStart[row + 1] = productColumns.size();
            for (int e = productStart[row]; e < productStart[row + 1]; e++) {
                productValues.add(sums[productColumns.get(e)]);
                sums[productColumns.get(e)] = 0;
            }
        }
        return new SparseRows(productStart, productColumns.toArray(), productValues.toArray());
    }

    /** The sum of a row's squared entries, weighted by a vector. */
    public double squaresTimes(int row, double[] x) {
        double sum = 0;
        for (int e = start[row]; e < start[row + 1]; e++) {
            sum += values[e] * values[e] * x[columns[e]];
        }
        return sum;
    }

    /** Matrices one below the other. */
    public static SparseRows stacked(List<SparseRows> matrices) {
        IntList start = new IntList();
        start.add(0);
        for (SparseRows matrix : matrices) {
            int offset = start.get(start.size() - 1);
            Arrays.stream(matrix.start).skip(1).forEach(end -> start.add(offset + end));
        }
        return new SparseRows(
                start.toArray(),
                matrices.stream()
                        .flatMapToInt(matrix -> Arrays.stream(matrix.columns))
                        .toArray(),
                matrices.stream()
                        .flatMapToDouble(matrix -> Arrays.stream(matrix.values))
                        .toArray());
    }

    public SparseRows withoutZeros() {
        int kept = 0;
        for (double value : values) {
            kept += value == 0 ? 0 : 1;
        }
        if (kept == values.length) {
            return this;
        }
        SparseRows matrix = new SparseRows(new int[start.length], new int[kept], new double[kept]);
        for (int row = 0, at = 0; row < rows(); matrix.start[++row] = at) {
            for (int e = start[row]; e < start[row + 1]; e++) {
                if (values[e] != 0) {
                    matrix.columns[at] = columns[e];
                    matrix.values[at++] = values[e];
                }
            }
        }
        return matrix;
    }
}
