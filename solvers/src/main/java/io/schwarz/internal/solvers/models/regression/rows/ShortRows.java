package io.schwarz.internal.solvers.models.regression.rows;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.family.Batch;
import java.util.Arrays;

/**
 * Adds the outer products of a batch of rows that have a few entries each, as a table of numbers and categories has. A loop over
 * one row's pairs would be too short to run fast. So the k-th entries of all rows form a slot, and each pair of slots is one long
 * loop. Two slots that each hold one feature throughout need only a dot product.
 */
final class ShortRows {
    private static final int MOST_ENTRIES = 24;

    private final GramMatrices grams;
    private final int intercept;
    private final int[][] positions = new int[MOST_ENTRIES + 1][Batch.ROWS];
    private final int[][] starts = new int[MOST_ENTRIES + 1][Batch.ROWS];
    private final double[][] values = new double[MOST_ENTRIES + 1][Batch.ROWS];
    private final boolean[] uniform = new boolean[MOST_ENTRIES + 1];
    private final double[] scaled = new double[Batch.ROWS];

    /** Where each row's level begins among the sums, or -1. */
    private final int[] levels = new int[Batch.ROWS];

    ShortRows(GramMatrices grams) {
        this.grams = grams;
        intercept = grams.features().length;
    }

    /**
     * Adds a batch of a sparse block and returns true, unless its rows are long, or so uneven that most slots would be empty.
     *
     * @param places that of each column among the features, or -1 if it is none, or -2 - its level
     */
    boolean add(DesignMatrix x, int[] places, double[] factors, double[] sums) {
        int[] start = x.block.start();
        int longest = 0;
        int total = 0;
        for (int i = 0; i < x.size; i++) {
            longest = Math.max(longest, start[x.rows[i] + 1] - start[x.rows[i]]);
            total += start[x.rows[i] + 1] - start[x.rows[i]];
        }
        int slots = longest + x.categories;
        if (slots > MOST_ENTRIES || slots * x.size > 1.5 * (total + (x.categories + 1) * x.size)) {
            return false;
        }
        Arrays.fill(levels, -1);
        int used = 0;
        for (int k = 0; k <= slots; k++) {
            if (k < longest) {
                readNumbers(x, k, places, used);
            } else if (k < slots) {
                readCodes(x, k - longest, places, used);
            } else {
                Arrays.fill(positions[used], intercept);
                Arrays.fill(values[used], 1);
            }
            used += finish(used, x.size) ? 1 : 0;
        }
        for (int a = 0; a < used; a++) {
            addProducts(a, x.size, factors, sums);
        }
        for (int i = 0; i < x.size && grams.levels().count() > 0; i++) {
            if (levels[i] >= 0) {
                sums[levels[i] + intercept + 1] += factors[i];
            }
        }
        return true;
    }

    private void readNumbers(DesignMatrix x, int k, int[] places, int slot) {
        int[] start = x.block.start();
        int[] columns = x.block.columns();
        double[] numbers = x.block.values();
        for (int i = 0; i < x.size; i++) {
            int e = start[x.rows[i]] + k;
            boolean there = e < start[x.rows[i] + 1];
            positions[slot][i] = there ? places[columns[e]] : -1;
            values[slot][i] = there ? numbers[e] : 0;
        }
    }

    private void readCodes(DesignMatrix x, int category, int[] places, int slot) {
        int[] codes = x.block.codes();
        int[] own = positions[slot];
        for (int i = 0; i < x.size; i++) {
            int code = codes[x.rows[i] * x.categories + category];
            own[i] = code == RowBlock.NO_LEVEL ? -1 : places[code];
        }
        Arrays.fill(values[slot], 1);
    }

    /** An entry that is no feature becomes a 0 at the intercept. Returns whether any is left. */
    private boolean finish(int slot, int size) {
        int[] own = positions[slot];
        int empty = 0;
        int differences = 0;
        for (int i = 0; i < size; i++) {
            if (own[i] < 0) {
                levels[i] = own[i] == -1 ? levels[i] : grams.placeOfLevel(-2 - own[i]);
                own[i] = intercept;
                values[slot][i] = 0;
                empty++;
            }
            starts[slot][i] = own[i] * (own[i] + 1) >>> 1;
            differences |= own[i] ^ own[0];
        }
        uniform[slot] = differences == 0;
        return empty < size;
    }

    /** Of one slot with itself, with the earlier ones, and with the level. A pair's place in the lower triangle is the later of its two. */
    private void addProducts(int a, int size, double[] factors, double[] sums) {
        int[] columns = positions[a];
        int[] rows = starts[a];
        for (int i = 0; i < size; i++) {
            scaled[i] = factors[i] * values[a][i];
        }
        for (int b = 0; b <= a; b++) {
            if (uniform[a] && uniform[b]) {
                sums[Math.max(rows[0] + positions[b][0], starts[b][0] + columns[0])] +=
                        Dense.dot(scaled, values[b], size);
            } else {
                scatter(rows, columns, starts[b], positions[b], values[b], size, sums);
            }
        }
        for (int i = 0; i < size && grams.levels().count() > 0; i++) {
            if (levels[i] >= 0) {
                sums[levels[i] + columns[i]] += scaled[i];
            }
        }
    }

    private void scatter(
            int[] rows, int[] columns, int[] otherRows, int[] otherColumns, double[] others, int size, double[] sums) {
        double[] own = scaled;
        for (int i = 0; i < size; i++) {
            sums[Math.max(rows[i] + otherColumns[i], otherRows[i] + columns[i])] += own[i] * others[i];
        }
    }
}
