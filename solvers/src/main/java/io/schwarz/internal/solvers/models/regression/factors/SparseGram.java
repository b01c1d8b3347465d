package io.schwarz.internal.solvers.models.regression.factors;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.matrix.SparseRows;
import java.util.Arrays;
import java.util.List;

/** A sparse symmetric matrix that is summed entry by entry. Each row of its lower triangle is a small hash table, but for a few leading columns. */
public final class SparseGram {
    private static final int[] NO_COLUMNS = {0};

    /** By slot, a column plus 1, or 0 where the slot is empty. */
    private final int[][] columns;

    private final double[][] values;
    private final int[] counts;
    private final double[] diagonal;

    private final int leading;

    /** Row by row, the entries of the leading columns. */
    private final double[] dense;

    public SparseGram(int size) {
        this(size, 0);
    }

    /** So many leading columns are held in full, which is faster for those that most rows have. */
    public SparseGram(int size, int leading) {
        this.leading = leading;
        dense = new double[Math.multiplyExact(size, leading)];
        columns = new int[size][];
        values = new double[size][];
        counts = new int[size];
        diagonal = new double[size];
        Arrays.fill(columns, NO_COLUMNS);
    }

    /** Adds to an entry, and to its mirror image. */
    public void add(int a, int b, double value) {
        if (a == b) {
            diagonal[a] += value;
        } else if (Math.min(a, b) < leading) {
            dense[Math.max(a, b) * leading + Math.min(a, b)] += value;
        } else {
            addBelow(Math.max(a, b), Math.min(a, b) + 1, value);
        }
    }

    /** Adds an edge's Laplacian. */
    public void addEdge(int a, int b, double weight) {
        diagonal[a] += weight;
        diagonal[b] += weight;
        add(a, b, -weight);
    }

    /** Adds weight * x x' for a vector with so many entries, in places that differ. It sorts them by their places. */
    public void addOuter(int[] places, double[] x, int length, double weight) {
        for (int a = 1; a < length; a++) {
            int place = places[a];
            double value = x[a];
            int b = a;
            for (; b > 0 && places[b - 1] > place; b--) {
                places[b] = places[b - 1];
                x[b] = x[b - 1];
            }
            places[b] = place;
            x[b] = value;
        }
        for (int a = 0; a < length; a++) {
            addRow(places, x, a, weight * x[a]);
        }
    }

    private void addRow(int[] places, double[] x, int last, double factor) {
        int row = places[last];
        int[] keys = columns[row];
        double[] sums = values[row];
        diagonal[row] += factor * x[last];
        int b = 0;
        for (int first = row * leading; b < last && places[b] < leading; b++) {
            dense[first + places[b]] += factor * x[b];
        }
        for (; b < last; b++) {
            int key = places[b] + 1;
            int slot = slot(keys, key);
            if (keys[slot] == key) {
                sums[slot] += factor * x[b];
            } else {
                insert(row, key, factor * x[b]);
                keys = columns[row];
                sums = values[row];
            }
        }
    }

    private void addBelow(int row, int key, double value) {
        int[] keys = columns[row];
        int slot = slot(keys, key);
        if (keys[slot] == key) {
            values[row][slot] += value;
        } else {
            insert(row, key, value);
        }
    }

    /** Fibonacci hashing spreads consecutive keys evenly, so they rarely collide. */
    private static int slot(int[] keys, int key) {
        int mask = keys.length - 1;
        int slot = (key * 0x9E3779B9 >>> Integer.numberOfLeadingZeros(mask)) & mask;
        while (keys[slot] != key && keys[slot] != 0) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private void insert(int row, int key, double value) {
        int[] old = columns[row];
        if (2 * ++counts[row] > old.length) {
            int[] keys = new int[Math.max(8, 2 * old.length)];
            double[] moved = new double[keys.length];
            for (int e = 0; e < old.length; e++) {
                if (old[e] != 0) {
                    int slot = slot(keys, old[e]);
                    keys[slot] = old[e];
                    moved[slot] = values[row][e];
                }
            }
            columns[row] = keys;
            values[row] = moved;
        }
        int slot = slot(columns[row], key);
        columns[row][slot] = key;
        values[row][slot] = value;
    }

    /** The lower triangle, with each row's diagonal entry first. */
    public SparseRows lower() {
        int[] start = new int[counts.length + 1];
        for (int row = 0; row < counts.length; row++) {
            start[row + 1] = Math.addExact(start[row], counts[row] + 1);
            for (int column = 0; column < leading; column++) {
                start[row + 1] += dense[row * leading + column] == 0 ? 0 : 1;
            }
        }
        SparseRows lower = new SparseRows(start, new int[start[counts.length]], new double[start[counts.length]]);
        for (int row = 0, at = 0; row < counts.length; row++) {
            lower.columns()[at] = row;
            lower.values()[at++] = diagonal[row];
            for (int column = 0; column < leading; column++) {
                if (dense[row * leading + column] != 0) {
                    lower.columns()[at] = column;
                    lower.values()[at++] = dense[row * leading + column];
                }
            }
            int[] keys = columns[row];
            for (int e = 0; e < keys.length; e++) {
                if (keys[e] != 0) {
                    lower.columns()[at] = keys[e] - 1;
                    lower.values()[at++] = values[row][e];
                }
            }
        }
        return lower;
    }

    /** The sum of some lower triangles, in their order. */
    public static SparseRows sum(List<SparseRows> terms) {
        if (terms.size() == 1) {
            return terms.get(0);
        }
        int size = terms.get(0).rows();
        int[] start = new int[size + 1];
        IntList columns = new IntList(terms.get(0).columns().length);
        DoubleList values = new DoubleList(terms.get(0).columns().length);
        double[] sums = new double[size];
        int[] seenIn = new int[size];
        for (int row = 0; row < size; row++) {
            for (SparseRows term : terms) {
                for (int e = term.start()[row]; e < term.start()[row + 1]; e++) {
                    int column = term.columns()[e];
                    if (seenIn[column] != row + 1) {
                        seenIn[column] = row + 1;
                        sums[column] = 0;
                        columns.add(column);
                    }
                    sums[column] += term.values()[e];
                }
            }
            start[row + 1] = columns.size();
            for (int e = start[row]; e < start[row + 1]; e++) {
                values.add(sums[columns.get(e)]);
            }
        }
        return new SparseRows(start, columns.toArray(), values.toArray());
    }

    /** The product with x of the matrix that has this lower triangle, whose rows begin with their diagonal entries. */
    public static double[] times(SparseRows lower, double[] x) {
        int[] start = lower.start();
        int[] columns = lower.columns();
        double[] values = lower.values();
        double[] product = new double[x.length];
        for (int row = 0; row < x.length; row++) {
            double own = x[row];
            double sum = values[start[row]] * own;
            for (int e = start[row] + 1, end = start[row + 1]; e < end; e++) {
                sum += values[e] * x[columns[e]];
                product[columns[e]] += values[e] * own;
            }
            product[row] = sum;
        }
        return product;
    }
}
