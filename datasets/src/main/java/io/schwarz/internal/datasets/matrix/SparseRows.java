package io.schwarz.internal.datasets.matrix;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A sparse matrix in compressed row (CSR) form. Two are equal if their arrays are. */
public record SparseRows(int[] start, int[] columns, double[] values) implements Serializable {
    public int rows() {
        return start.length - 1;
    }

    /** The product of one row with a vector. */
    public double times(int row, double[] x) {
        int[] places = columns;
        double[] entries = values;
        double sum = 0;
        for (int e = start[row], end = start[row + 1]; e < end; e++) {
            sum += entries[e] * x[places[e]];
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
        SparseRows transpose = new SparseRows(new int[width + 1], new int[columns.length], new double[columns.length]);
        for (int column : columns) {
            transpose.start[column + 1]++;
        }
        Buckets.accumulate(transpose.start);
        int[] next = Arrays.copyOf(transpose.start, width);
        for (int row = 0; row < rows(); row++) {
            for (int e = start[row]; e < start[row + 1]; e++) {
                transpose.columns[next[columns[e]]] = row;
                transpose.values[next[columns[e]]++] = values[e];
            }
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

    /** An entry of a matrix whose rows are sorted. In a full row it takes no search. */
    public double get(int row, int column) {
        int guess = start[row] + column;
        int at = guess < start[row + 1] && columns[guess] == column
                ? guess
                : Arrays.binarySearch(columns, start[row], start[row + 1], column);
        return at < 0 ? 0 : values[at];
    }

    public double[] diagonal() {
        double[] diagonal = new double[rows()];
        IntStream all = IntStream.range(0, diagonal.length);
        (values.length < 1_000_000 ? all : all.parallel()).forEach(row -> {
            for (int e = start[row], end = start[row + 1]; e < end; e++) {
                if (columns[e] == row) {
                    diagonal[row] += values[e];
                }
            }
        });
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

    /** The sum over j of a_ij^2 x_j, for row i. */
    public double squaresTimes(int row, double[] x) {
        double sum = 0;
        for (int e = start[row]; e < start[row + 1]; e++) {
            sum += values[e] * values[e] * x[columns[e]];
        }
        return sum;
    }

    /** The sum over j of |a_ij x_j|, for row i. */
    public double sizesTimes(int row, double[] x) {
        double sum = 0;
        for (int e = start[row]; e < start[row + 1]; e++) {
            sum += Math.abs(values[e] * x[columns[e]]);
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

    /** Whether a square matrix is large and full enough for dense kernels to be faster. */
    public boolean isDense() {
        return rows() >= 100 && values.length >= 0.25 * rows() * rows();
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

    /** A matrix with this many rows and no entries. */
    public static SparseRows empty(int rows) {
        return new SparseRows(new int[rows + 1], new int[0], new double[0]);
    }

    public static SparseRows identity(int size) {
        double[] ones = new double[size];
        Arrays.fill(ones, 1);
        return diagonalOf(ones);
    }

    public static SparseRows diagonalOf(double[] entries) {
        return new SparseRows(
                IntStream.rangeClosed(0, entries.length).toArray(),
                IntStream.range(0, entries.length).toArray(),
                entries);
    }

    /** The product with a vector. */
    public double[] times(double[] x) {
        double[] product = new double[rows()];
        Arrays.setAll(product, row -> times(row, x));
        return product;
    }

    private boolean isSorted() {
        for (int row = 0; row < rows(); row++) {
            for (int e = start[row] + 1; e < start[row + 1]; e++) {
                if (columns[e] <= columns[e - 1]) {
                    return false;
                }
            }
        }
        return true;
    }

    /** The same matrix with each row by rising column. Repeated entries add. */
    public SparseRows sorted() {
        if (isSorted()) {
            return this;
        }
        SparseRows all = transposed(width()).transposed(rows());
        int size = 0;
        for (int row = 0; row < rows(); row++) {
            int first = size;
            for (int e = start[row]; e < start[row + 1]; e++) {
                if (size > first && all.columns[size - 1] == all.columns[e]) {
                    all.values[size - 1] += all.values[e];
                } else {
                    all.columns[size] = all.columns[e];
                    all.values[size++] = all.values[e];
                }
            }
            all.start[row + 1] = size;
        }
        return all.trimmed();
    }

    /** This matrix plus a multiple of another. Both are sorted, and so is the sum. */
    public SparseRows plus(double factor, SparseRows other) {
        int most = Math.addExact(columns.length, other.columns.length);
        SparseRows sum = new SparseRows(new int[start.length], new int[most], new double[most]);
        int size = 0;
        for (int row = 0; row < rows(); sum.start[++row] = size) {
            for (int e = start[row], f = other.start[row]; e < start[row + 1] || f < other.start[row + 1]; size++) {
                int own = e < start[row + 1] ? columns[e] : Integer.MAX_VALUE;
                int theirs = f < other.start[row + 1] ? other.columns[f] : Integer.MAX_VALUE;
                sum.columns[size] = Math.min(own, theirs);
                sum.values[size] = (own <= theirs ? values[e++] : 0) + (theirs <= own ? factor * other.values[f++] : 0);
            }
        }
        return sum.trimmed();
    }

    /** diag(ofRows) A diag(ofColumns). Null leaves the rows unscaled. */
    public SparseRows scaled(double @Nullable [] ofRows, double[] ofColumns) {
        double[] products = new double[values.length];
        for (int row = 0; row < rows(); row++) {
            for (int e = start[row]; e < start[row + 1]; e++) {
                products[e] = values[e] * ((ofRows == null ? 1 : ofRows[row]) * ofColumns[columns[e]]);
            }
        }
        return new SparseRows(start, columns, products);
    }

    /** The chosen rows, with their columns renumbered. A column whose new number is negative is left out. */
    public SparseRows rows(int[] chosen, IntUnaryOperator numbers) {
        int most = Arrays.stream(chosen).map(row -> start[row + 1] - start[row]).sum();
        SparseRows part = new SparseRows(new int[chosen.length + 1], new int[most], new double[most]);
        int size = 0;
        for (int k = 0; k < chosen.length; part.start[++k] = size) {
            for (int e = start[chosen[k]]; e < start[chosen[k] + 1]; e++) {
                part.columns[size] = numbers.applyAsInt(columns[e]);
                part.values[size] = values[e];
                size += part.columns[size] < 0 ? 0 : 1;
            }
        }
        return part.trimmed();
    }

    private SparseRows trimmed() {
        int size = start[rows()];
        return size == columns.length
                ? this
                : new SparseRows(start, Arrays.copyOf(columns, size), Arrays.copyOf(values, size));
    }
}
