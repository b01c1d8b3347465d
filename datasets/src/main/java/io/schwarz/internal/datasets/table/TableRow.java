package io.schwarz.internal.datasets.table;

import org.jspecify.annotations.Nullable;

/**
 * A row of a table. A cell is text, a number, a {@link Sparse} vector, or null where it is missing.
 *
 * @param line its line in the file, or 0 where the format has no lines
 */
public record TableRow(String file, long line, @Nullable Object[] cells) {
    /** A cell that holds many numbers. A {@code size} of -1 is open, and then the indices are as they were written. */
    public record Sparse(int size, int[] indices, double[] values) {}
}
