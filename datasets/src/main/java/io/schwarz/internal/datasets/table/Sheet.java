package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.rows.RowBlock;
import java.io.Serializable;
import java.util.BitSet;

/**
 * Some rows of a table as they were parsed, before it is known what the columns mean. A cell is the bits of a finite
 * number, or else a code: {@link #MISSING}, the place of a text, or the complement of the place of a vector.
 *
 * @param slots the place of each column in a row, or -1 if it was not wanted
 * @param texts the distinct texts of each column, one after the other
 * @param values the number that each text spells, or NaN
 */
public record Sheet(
        String file,
        long[] lines,
        int[] slots,
        int stride,
        long[] cells,
        String[] texts,
        double[] values,
        Vectors vectors)
        implements Serializable {
    static final int MISSING = 0;
    private static final long CODED = 0x7ff8L << 48;

    /**
     * Which columns to read.
     *
     * @param spelled those whose numbers keep their spelling, however many they are
     */
    public record Wanted(int columns, BitSet read, BitSet spelled, boolean decimalComma) implements Serializable {}

    /** Cells that hold many numbers. A size of -1 is open, and then the indices are as they were written. */
    public record Vectors(int[] sizes, int[] start, int[] indices, double[] values) implements Serializable {}

    int rows() {
        return lines.length;
    }

    long cell(int row, int column) {
        return cells[row * stride + slots[column]];
    }

    static boolean isNumber(long cell) {
        return (cell & CODED) != CODED;
    }

    static long coded(int code) {
        return CODED | (code & 0xffffffffL);
    }

    static int code(long cell) {
        return (int) cell;
    }

    static boolean isMissing(long cell) {
        return cell == coded(MISSING);
    }

    static boolean isVector(long cell) {
        return !isNumber(cell) && code(cell) < 0;
    }

    /** The number in a cell, or NaN. */
    double number(long cell) {
        return isNumber(cell) ? Double.longBitsToDouble(cell) : code(cell) < 0 ? Double.NaN : values[code(cell)];
    }

    String text(long cell) {
        return isNumber(cell) ? Numbers.exact(number(cell)) : code(cell) < 0 ? "a vector" : texts[code(cell)];
    }

    double finite(int row, String column, double value) {
        if (Double.isInfinite(value)) {
            throw error(row, column, RowBlock.INFINITE_VALUE);
        }
        return value;
    }

    String place(int row) {
        return lines[row] > 0 ? file + ", line " + lines[row] : file;
    }

    InputException error(int row, String column, String message) {
        return new InputException(place(row) + ", column '" + column + "': " + message);
    }
}
