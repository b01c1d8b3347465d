package io.schwarz.internal.datasets.matrix;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A sparse matrix in coordinate (COO) form, with its entries in any order. */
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
        return toRows(List.of(this), count);
    }

    /** The same of several lists. */
    static SparseRows toRows(List<Triplets> lists, int count) {
        int[] start = new int[count + 1];
        for (Triplets list : lists) {
            for (int e = 0; e < list.size(); e++) {
                start[list.rows.get(e) + 1]++;
            }
        }
        Buckets.accumulate(start);
        int[] next = Arrays.copyOf(start, count);
        SparseRows matrix = new SparseRows(start, new int[start[count]], new double[start[count]]);
        lists.forEach(list -> list.fill(matrix, next));
        return matrix.sorted();
    }

    /** The values of several lists, one below the other. */
    static SparseRows toColumn(List<Triplets> lists) {
        double[] all = lists.stream()
                .flatMapToDouble(list -> Arrays.stream(list.values.toArray()))
                .toArray();
        return new SparseRows(IntStream.rangeClosed(0, all.length).toArray(), new int[all.length], all);
    }

    private void fill(SparseRows matrix, int[] next) {
        for (int e = 0; e < size(); e++) {
            int at = next[rows.get(e)]++;
            matrix.columns()[at] = columns.get(e);
            matrix.values()[at] = values.get(e);
        }
    }

    public int size() {
        return rows.size();
    }

    /** The same places, each with the value 1. */
    Triplets ones() {
        Triplets ones = new Triplets();
        for (int e = 0; e < size(); e++) {
            ones.add(rows.get(e), columns.get(e), 1);
        }
        return ones;
    }
}
