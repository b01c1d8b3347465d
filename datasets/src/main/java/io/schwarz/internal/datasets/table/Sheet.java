package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Ids;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.rows.RowBlock;
import java.io.Serializable;
import java.util.BitSet;

/**
 * Consecutive rows of a table as they were parsed, before it is known what the columns mean. Each cell is one long: the
 * bits of a finite double, or else a NaN whose low 32 bits are a code. A code k of 0 or more stands for {@code
 * tokens[k]}, and a negative one for vector {@code ~k}.
 *
 * @param lines each row's line in the file, or 0 where that is unknown
 * @param slots the position of each column within a row, or -1 if the column was not read
 * @param stride the number of cells in a row
 * @param tokens the distinct texts of every column
 * @param idTypes for each position that holds ids, how the table held them
 */
public record Sheet(
        String file,
        long[] lines,
        int[] slots,
        int stride,
        long[] cells,
        Token[] tokens,
        Vectors vectors,
        Ids.Type[] idTypes)
        implements Serializable {
    private static final long CODED = 0x7ff8L << 48;

    /**
     * Which columns to read.
     *
     * @param spelled the columns in which every number keeps its text. The others keep it only for their first few.
     * @param modelled the columns that a model reads, as opposed to those that are only copied
     * @param ids the columns whose cells are whole numbers as they are, in place of doubles, or else codes
     */
    public record Wanted(Heading heading, BitSet read, BitSet spelled, BitSet modelled, BitSet ids)
            implements Serializable {
        public Wanted(Heading heading, BitSet read, BitSet spelled) {
            this(heading, read, spelled, read, new BitSet());
        }

        /** The format of models whose reading a column gets. */
        int format(String column) {
            return modelled.get(heading.find(column)) ? heading.conventions().format() : Encoding.FORMAT;
        }
    }

    /**
     * The cells that hold sparse vectors, in compressed row form. A size of -1 means that the file gives none, as in
     * LIBSVM. The indices are then as they were written, counted from 0 or from 1.
     */
    public record Vectors(int[] sizes, int[] start, int[] indices, double[] values) implements Serializable {}

    public int rows() {
        return lines.length;
    }

    long cell(int row, int column) {
        return cells[row * stride + slots[column]];
    }

    static boolean isNumber(long cell) {
        return (cell & CODED) != CODED;
    }

    /** Whether a cell of a column of ids is a whole number. The few whose bits would be a code are kept as text. */
    static boolean isWholeId(long cell) {
        return cell >>> 32 != CODED >>> 32;
    }

    Ids.Type idType(int column) {
        return idTypes[slots[column]];
    }

    static long coded(int code) {
        return CODED | (code & 0xffffffffL);
    }

    static int code(long cell) {
        return (int) cell;
    }

    boolean isMissing(long cell) {
        return !isNumber(cell) && code(cell) >= 0 && tokens[code(cell)].form() == Token.Form.MISSING;
    }

    static boolean isVector(long cell) {
        return !isNumber(cell) && code(cell) < 0;
    }

    /** Any cell as a token. */
    Token token(long cell) {
        if (!isNumber(cell)) {
            return code(cell) < 0 ? new Token("a vector", Token.Form.WORD, Double.NaN) : tokens[code(cell)];
        }
        double value = Double.longBitsToDouble(cell);
        return new Token(
                value == (long) value ? Long.toString((long) value) : Numbers.exact(value), Token.Form.NUMBER, value);
    }

    /** A cell of a spelled column, as it was written. */
    public String text(int row, int column) {
        if (isVector(cell(row, column))) {
            throw new InputException(place(row) + ": a vector cannot be copied. Leave its column out of --keep.");
        }
        return token(cell(row, column)).text();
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
