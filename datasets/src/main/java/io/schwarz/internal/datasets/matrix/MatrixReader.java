package io.schwarz.internal.datasets.matrix;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.ByteScanner;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.Numbers;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses the Matrix Market format. A file with no header that begins with a number is a column of numbers. */
final class MatrixReader {
    /** The entries are parsed in parallel, in splits of about so many bytes. */
    private static final int SPLIT = 1 << 20;

    /** The first line, in lower case. */
    static final Pattern HEADER = Pattern.compile(
            "%+\\s*matrixmarket\\s+matrix\\s+(coordinate|array)\\s+(real|double|integer|pattern|complex)\\s+(general|symmetric|skew-symmetric|hermitian)\\b.*");

    private interface EntryReader {
        void read(MatrixReader split) throws IOException;
    }

    private final String name;
    private final ByteScanner in;
    private final boolean infinite;
    private final Triplets stored = new Triplets(); // those above the diagonal, mirrored
    private final Triplets entries = new Triplets();
    private int mirror;
    private boolean above;
    private boolean below;

    /** Values may be {@code infinite}, if they are bounds. */
    MatrixReader(String name, InputStream in, boolean infinite) {
        this.name = name;
        this.in = new ByteScanner(name, in);
        this.infinite = infinite;
    }

    /**
     * Reads the matrix. With {@code inSplits} it parses in parallel, and returns nothing at any fault, since only a
     * reading in order can name the line.
     */
    Optional<MatrixFile> read(boolean inSplits) throws IOException {
        if (!in.hasMore()) {
            throw new InputException(name + " is empty.");
        }
        if (!in.nextIs('%')) {
            return Optional.of(bareColumn());
        }
        Matcher header = HEADER.matcher(in.nextLine().toLowerCase(Locale.ROOT));
        if (!header.matches()) {
            throw notMatrixMarket();
        }
        if (header.group(2).equals("complex")) {
            throw new InputException(name + " holds complex numbers, but only real ones can be minimised over.");
        }
        mirror = header.group(3).equals("general") ? 0 : header.group(3).startsWith("skew") ? -1 : 1;
        boolean array = header.group(1).equals("array");
        skipComments();
        int rows = size();
        int columns = size();
        if (mirror != 0 && rows != columns) {
            throw in.error("a " + header.group(3) + " matrix must be square.");
        }
        long count = !array ? in.nextLong() : mirror == 0 ? (long) rows * columns : rows * (rows + (long) mirror) / 2;
        if (count < 0 || count > 1_000_000_000) {
            throw in.error("a matrix may have up to 1,000,000,000 entries, but this one claims " + count + ".");
        }
        in.endLine();
        Memory.require(
                name + ", with " + Numbers.count(Math.max(rows, columns), rows < columns ? "column" : "row") + " and "
                        + count + " entries,",
                24.0 * Math.max(rows, columns) + 40.0 * count);
        boolean pattern = header.group(2).equals("pattern");
        String format = header.group(1) + " " + header.group(2) + " " + header.group(3);
        if (inSplits && array && columns == 1 && mirror == 0) {
            return readSplits(split -> split.entries.add(split.entries.size(), 0, split.value()), count)
                    .map(lists -> new MatrixFile(name, Triplets.toColumn(lists), 1, rows, format));
        }
        if (inSplits && !array) {
            return readSplits(split -> split.readEntry(pattern, rows, columns), count)
                    .map(lists -> new MatrixFile(
                            name,
                            Triplets.toRows(lists, rows),
                            columns,
                            lists.stream().mapToLong(Triplets::size).sum(),
                            format));
        }
        readEntries(array, pattern, rows, columns, count);
        return Optional.of(new MatrixFile(
                name, entries.toRows(rows), columns, array ? (long) rows * columns : entries.size(), format));
    }

    private Optional<List<Triplets>> readSplits(EntryReader reader, long count) throws IOException {
        List<Triplets> lists = new ArrayList<>();
        long lines = 0;
        for (List<MatrixReader> splits = nextSplits(); !splits.isEmpty(); splits = nextSplits()) {
            lines += splits.parallelStream()
                    .mapToLong(split -> split.readLines(reader))
                    .sum();
            for (MatrixReader split : splits) {
                above |= split.above;
                below |= split.below;
                lists.add(split.entries);
            }
            if (lines > count || (above && below)) {
                return Optional.empty();
            }
        }
        return lines == count ? Optional.of(lists) : Optional.empty();
    }

    private List<MatrixReader> nextSplits() throws IOException {
        List<MatrixReader> splits = new ArrayList<>();
        while (splits.size() < 4 * Runtime.getRuntime().availableProcessors() && in.hasMore()) {
            MatrixReader split = new MatrixReader(name, new ByteArrayInputStream(in.nextLines(SPLIT)), infinite);
            split.mirror = mirror;
            splits.add(split);
        }
        return splits;
    }

    /** Returns how many entries a split holds. After a fault, it returns more than any file may have. */
    private long readLines(EntryReader reader) {
        try {
            long lines = 0;
            for (; skipComments(); lines++) {
                reader.read(this);
            }
            return lines;
        } catch (IOException | InputException fault) {
            return Integer.MAX_VALUE;
        }
    }

    private void readEntry(boolean pattern, int rows, int columns) throws IOException {
        add(in.nextIndex("row", rows), in.onLine().nextIndex("column", columns), pattern ? 1 : onLineValue());
        in.endLine();
    }

    private InputException notMatrixMarket() {
        return new InputException(
                name
                        + " is not a Matrix Market file. Its first line must be like '%%MatrixMarket matrix coordinate real symmetric'.");
    }

    private MatrixFile bareColumn() throws IOException {
        if (!in.nextIsAmong("0123456789+-.iI")) {
            throw notMatrixMarket();
        }
        while (in.hasMore()) {
            entries.add(entries.size(), 0, value());
            if (!in.atLineEnd()) {
                throw notMatrixMarket();
            }
        }
        return new MatrixFile(name, entries.toRows(entries.size()), 1, entries.size(), "list");
    }

    private int size() throws IOException {
        long size = in.nextLong();
        if (size < 0 || size > 1_000_000_000) {
            throw in.error("a matrix may have up to 1,000,000,000 rows and columns, but this one claims " + size + ".");
        }
        return (int) size;
    }

    /** Says whether anything else follows. */
    private boolean skipComments() throws IOException {
        while (in.nextIs('%')) {
            in.nextLine();
        }
        return in.hasMore();
    }

    private void readEntries(boolean array, boolean pattern, int rows, int columns, long count) throws IOException {
        int row = mirror < 0 ? 1 : 0;
        int column = 0;
        for (long done = 0; done < count; done++) {
            if (!skipComments()) {
                throw new InputException(name + ": the file is cut off after " + done + " of the " + count
                        + " entries that it declares. Copy or export it again.");
            }
            if (array) {
                add(row++, column, value());
                column += row == rows ? 1 : 0;
                row = row < rows ? row : mirror == 0 ? 0 : column + (mirror < 0 ? 1 : 0);
            } else {
                readEntry(pattern, rows, columns);
            }
        }
        if (skipComments()) {
            throw in.error("there are more entries than the " + count + " that the file declares. Correct that count.");
        }
        if (above && below) {
            refuseBothTriangles(rows);
        }
    }

    private double onLineValue() throws IOException {
        in.onLine();
        return value();
    }

    private double value() throws IOException {
        return infinite ? in.nextBound() : in.nextFinite();
    }

    private void add(int row, int column, double value) {
        entries.add(row, column, value);
        if (mirror != 0 && row != column) {
            entries.add(column, row, mirror * value);
            above |= row < column;
            below |= row > column;
            if (row < column) {
                stored.add(column, row, 1);
            }
        }
    }

    /** Mirroring a file that holds both triangles would double it. */
    private void refuseBothTriangles(int rows) {
        SparseRows all = entries.ones().toRows(rows);
        SparseRows upper = stored.toRows(rows);
        for (int i = 0; i < rows; i++) {
            for (int e = upper.start()[i]; e < upper.start()[i + 1]; e++) {
                int j = upper.columns()[e];
                if (all.values()[Arrays.binarySearch(all.columns(), all.start()[i], all.start()[i + 1], j)]
                        > upper.values()[e]) {
                    throw new InputException(name + " says that it holds one triangle, but has both (" + (i + 1) + ", "
                            + (j + 1) + ") and (" + (j + 1) + ", " + (i + 1) + "). Say general in its header.");
                }
            }
        }
    }
}
