package io.schwarz.internal.solvers.linear.multigrid;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A sparse accumulator: one row of a sparse product while it is being summed, as in Gustavson's algorithm. */
final class RowSum {
    /** Each thread has scratch memory as wide as the matrix, so their number is limited. */
    private static final int THREADS = Math.min(8, Runtime.getRuntime().availableProcessors());

    private final double[] sums;
    private final boolean[] seen;
    private final int[] columns;
    private int size;

    /** Adds one row to an empty sum. */
    interface RowMaker {
        void add(int row, RowSum sum);
    }

    /** The entries of finished rows. */
    private static final class Rows {
        private int[] columns;
        private double[] values;
        private int size;

        Rows(int capacity) {
            columns = new int[capacity];
            values = new double[capacity];
        }

        void copyTo(SparseRows matrix, int at) {
            System.arraycopy(columns, 0, matrix.columns(), at, size);
            System.arraycopy(values, 0, matrix.values(), at, size);
        }
    }

    RowSum(int width) {
        sums = new double[width];
        seen = new boolean[width];
        columns = new int[width + 1];
    }

    /** Builds a matrix row by row, in parallel. {@code entries} is an estimate of its size. */
    static SparseRows rows(int rows, int width, long entries, Supplier<RowMaker> makers) {
        int count = Math.min(THREADS, Stripes.count(entries));
        int[] start = new int[rows + 1];
        List<Rows> parts = IntStream.range(0, count)
                .parallel()
                .mapToObj(k -> {
                    RowMaker maker = makers.get();
                    RowSum sum = new RowSum(width);
                    Rows made = new Rows((int) (entries / count));
                    for (int row = Stripes.first(k, count, rows), end = Stripes.first(k + 1, count, rows);
                            row < end;
                            row++) {
                        maker.add(row, sum);
                        start[row + 1] = sum.moveTo(made);
                    }
                    return made;
                })
                .toList();
        Buckets.accumulate(start);
        SparseRows matrix = new SparseRows(start, new int[start[rows]], new double[start[rows]]);
        IntStream.range(0, count)
                .parallel()
                .forEach(k -> parts.get(k).copyTo(matrix, start[Stripes.first(k, count, rows)]));
        return matrix;
    }

    /** A branch on whether the column is new would be unpredictable, so the column is always written. */
    void add(int column, double value) {
        columns[size] = column;
        size += seen[column] ? 0 : 1;
        seen[column] = true;
        sums[column] += value;
    }

    void addRow(SparseRows matrix, int row, double factor) {
        int[] places = matrix.columns();
        double[] values = matrix.values();
        int count = size;
        for (int e = matrix.start()[row], end = matrix.start()[row + 1]; e < end; e++) {
            int column = places[e];
            columns[count] = column;
            count += seen[column] ? 0 : 1;
            seen[column] = true;
            sums[column] += factor * values[e];
        }
        size = count;
    }

    /** Adds this row times a matrix to another sum, and empties this one. */
    void moveTimes(SparseRows matrix, RowSum product) {
        for (int k = 0; k < size; k++) {
            product.addRow(matrix, columns[k], take(columns[k]));
        }
        size = 0;
    }

    /** Appends this row, empties it, and returns its length. */
    private int moveTo(Rows rows) {
        int length = size;
        if (rows.size + length > rows.columns.length) {
            rows.columns = Arrays.copyOf(rows.columns, rows.size + rows.size / 2 + length);
            rows.values = Arrays.copyOf(rows.values, rows.columns.length);
        }
        for (int k = 0; k < length; k++) {
            rows.columns[rows.size + k] = columns[k];
            rows.values[rows.size + k] = take(columns[k]);
        }
        rows.size += length;
        size = 0;
        return length;
    }

    private double take(int column) {
        double value = sums[column];
        sums[column] = 0;
        seen[column] = false;
        return value;
    }
}
