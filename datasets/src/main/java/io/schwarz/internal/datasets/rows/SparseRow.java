package io.schwarz.internal.datasets.rows;

/** One row's entries that are not 0, whichever way its block stores them. It is reused from row to row. */
public final class SparseRow {
    public int length;
    public int[] columns = {};
    public double[] values = {};

    public void read(RowBlock block, int row) {
        int categories = block.categories();
        int most = block.start()[row + 1] - block.start()[row] + categories;
        if (most > columns.length) {
            columns = new int[2 * most];
            values = new double[2 * most];
        }
        int count = 0;
        for (int e = block.start()[row]; e < block.start()[row + 1]; e++) {
            columns[count] = block.column(row, e);
            values[count] = block.values()[e];
            count += values[count] == 0 ? 0 : 1;
        }
        for (int e = row * categories; e < (row + 1) * categories; e++) {
            columns[count] = block.codes()[e];
            values[count] = 1;
            count += columns[count] == RowBlock.NO_LEVEL ? 0 : 1;
        }
        length = count;
    }
}
