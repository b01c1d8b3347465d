package io.schwarz.internal.datasets.matrix;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import java.util.Arrays;

/** The entries of a matrix, in any order. */
public final class Triplets {
    private final IntList rows = new IntList();
    private final IntList columns = new IntList();
    private final DoubleList values = new DoubleList();

    public void add(int row, int column, double value) {
        rows.add(row);
        columns.add(column);
        values.add(value);
    }

    /** The matrix with so many rows, each by rising column. Repeated entries add. */
    public SparseRows toRows(int count) {
        int[] columnOf = columns.toArray();
        int[] byColumn = Buckets.invert(
                        columnOf, 1, Arrays.stream(columnOf).max().orElse(-1) + 1)
                .items();
        Buckets byRow = Buckets.invert(Arrays.stream(byColumn).map(rows::get).toArray(), 1, count);
        int[] start = new int[count + 1];
        int[] sorted = new int[byColumn.length];
        double[] sums = new double[byColumn.length];
        int size = 0;
        for (int row = 0; row < count; row++) {
            for (int k = byRow.start()[row]; k < byRow.start()[row + 1]; k++) {
                int entry = byColumn[byRow.items()[k]];
                if (size == start[row] || sorted[size - 1] != columnOf[entry]) {
                    sorted[size++] = columnOf[entry];
                }
                sums[size - 1] += values.get(entry);
            }
            start[row + 1] = size;
        }
        return size == sums.length
                ? new SparseRows(start, sorted, sums)
                : new SparseRows(start, Arrays.copyOf(sorted, size), Arrays.copyOf(sums, size));
    }
}
