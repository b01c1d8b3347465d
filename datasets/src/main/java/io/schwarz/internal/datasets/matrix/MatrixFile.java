package io.schwarz.internal.datasets.matrix;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Ids;
import io.schwarz.internal.datasets.io.Lines;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * A matrix as it was read from a Matrix Market file.
 *
 * @param entries how many entries it has once a stored triangle is mirrored
 */
public record MatrixFile(String name, SparseRows matrix, int columns, long entries, String format, Ids ids)
        implements Serializable {
    /** One whose rows are named by their numbers. */
    public MatrixFile(String name, SparseRows matrix, int columns, long entries, String format) {
        this(name, matrix, columns, entries, format, Ids.NUMBERED);
    }

    /** The number of rows, which for a coordinate file takes only its header. */
    public static int sizeOf(Location file) {
        return MatrixRange.of(file).stream()
                .map(MatrixRange::size)
                .findFirst()
                .orElseGet(() -> read(file).rows());
    }
    /** Whether the file begins as a Matrix Market file does. */
    public static boolean describes(Location file) {
        return Decoding.head(file).matches("(?is)\\s*%+\\s*MatrixMarket\\s.*");
    }

    public static MatrixFile read(Location file) {
        return read(file, false);
    }

    /** Parses in parallel first, and again in order if that meets anything unusual. */
    private static MatrixFile read(Location file, boolean infinite) {
        return Decoding.read(file, in -> new MatrixReader(file.toString(), in, infinite).read(true))
                .or(() -> Decoding.read(file, in -> new MatrixReader(file.toString(), in, infinite).read(false)))
                .orElseThrow();
    }

    /**
     * Reads a row, a column or a bare list of numbers. The reason explains the required length in an error. Only bounds
     * may be infinite.
     */
    public static double[] vector(Location file, int length, String reason, boolean bounds) {
        return vector(file, read(file, bounds), length, reason);
    }

    /** The same, or else the columns of a matrix with so many rows. */
    public static double[][] columns(Location file, int length, String reason, boolean bounds) {
        MatrixFile read = read(file, bounds);
        if (read.rows() != length || read.columns < 2 || bounds) {
            return new double[][] {vector(file, read, length, reason)};
        }
        Memory.require(
                file + ", with " + Numbers.count(read.columns, "column") + ",",
                4.0 * Double.BYTES * length * read.columns);
        SparseRows transpose = read.matrix.transposed(read.columns);
        double[][] columns = new double[read.columns][length];
        IntStream.range(0, columns.length).forEach(c -> transpose.addRow(c, 1, columns[c], 0));
        return columns;
    }

    private static double[] vector(Location file, MatrixFile read, int length, String reason) {
        if (Math.min(read.rows(), read.columns) != 1 || Math.max(read.rows(), read.columns) != length) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "%s is %,d by %,d, but must be a vector of %s: %s.",
                    file,
                    read.rows(),
                    read.columns,
                    Numbers.count(length, "number"),
                    reason));
        }
        double[] vector = new double[length];
        for (int row = 0; row < read.rows(); row++) {
            read.matrix.addRow(row, 1, vector, row);
        }
        return vector;
    }

    /** Writes some columns in the array format. */
    public static void write(double[][] columns, OutputStream out) throws IOException {
        out.write(("%%MatrixMarket matrix array real general\n" + columns[0].length + " " + columns.length + "\n")
                .getBytes(StandardCharsets.US_ASCII));
        for (double[] column : columns) {
            Lines.write(column.length, 1, (row, line) -> line.append(Numbers.exact(column[row])), out);
        }
    }

    public int rows() {
        return matrix.rows();
    }

    /** Whether it equals its transpose to 1e-12 of its largest entry. */
    public boolean isSymmetric() {
        double largest = Arrays.stream(matrix.values()).map(Math::abs).max().orElse(0);
        return rows() == columns
                && Arrays.stream(matrix.plus(-1, matrix.transposed(columns)).values())
                        .allMatch(difference -> Math.abs(difference) <= 1e-12 * largest);
    }

    /** Returns (A + A^T) / 2. The matrix is refused if some |a_ij - a_ji| is above 1e-10 sqrt(|a_ii a_jj|). */
    public SparseRows symmetric() {
        if (rows() != columns) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "%s is %,d by %,d, so it is not symmetric. For a rectangular matrix, give --least-squares.",
                    name,
                    rows(),
                    columns));
        }
        if (format.endsWith(" symmetric")) {
            return matrix.withoutZeros();
        }
        SparseRows difference = matrix.plus(-1, matrix.transposed(columns));
        double[] diagonal = matrix.diagonal();
        for (int i = 0; i < columns; i++) {
            for (int e = difference.start()[i]; e < difference.start()[i + 1]; e++) {
                int j = difference.columns()[e];
                if (Math.abs(difference.values()[e])
                        > 1e-10 * Math.sqrt(Math.abs(diagonal[i])) * Math.sqrt(Math.abs(diagonal[j]))) {
                    throw new InputException(
                            name + " is not symmetric: the entries (" + (i + 1) + ", " + (j + 1) + ") and (" + (j + 1)
                                    + ", " + (i + 1) + ") differ by "
                                    + Numbers.brief(Math.abs(difference.values()[e]))
                                    + ". If it holds one triangle, say symmetric in its header; to solve Ax = b, give --least-squares.");
                }
            }
        }
        return matrix.plus(-0.5, difference).withoutZeros();
    }
}
