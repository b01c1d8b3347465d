package io.schwarz.internal.datasets.matrix;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.LongList;
import io.schwarz.internal.datasets.io.ByteScanner;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.LineRange;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.Memory;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;

/**
 * The entries of a coordinate Matrix Market file whose lines begin in a range of its bytes, so that tasks can read a matrix that no process
 * could hold.
 *
 * @param size the matrix's rows, which are as many as its columns
 * @param declared the entries of the whole file
 */
public record MatrixRange(int size, long declared, boolean pattern, boolean symmetric, LineRange lines)
        implements Serializable {

    /** The heap that an entry of a linear system needs. */
    private static final double ENTRY_BYTES = 80;

    /** Entries by their rows and columns, counted from 1. */
    public record Entries(long[] ends, double[] values) {}

    /** The ranges of a square coordinate file, and none for any other. A compressed file is one range. */
    public static List<MatrixRange> of(Location file) {
        return Decoding.read(file, source -> {
            ByteScanner in = new ByteScanner(file.toString(), source);
            Matcher header =
                    MatrixReader.HEADER.matcher(in.hasMore() ? in.nextLine().toLowerCase(Locale.ROOT) : "");
            if (!header.matches()
                    || !header.group(1).equals("coordinate")
                    || header.group(2).equals("complex")
                    || header.group(3).startsWith("skew")) {
                return List.of();
            }
            skipComments(in);
            long rows = in.nextLong();
            if (rows != in.nextLong() || rows < 1 || rows > Integer.MAX_VALUE) {
                return List.of();
            }
            long declared = in.nextLong();
            return LineRange.of(file).stream()
                    .map(lines -> new MatrixRange(
                            (int) rows,
                            declared,
                            header.group(2).equals("pattern"),
                            !header.group(3).equals("general"),
                            lines))
                    .toList();
        });
    }

    /** Whether a file that can be read in ranges is too large to be read and solved in a share of this process's heap. A small file that claims so is not. */
    public static boolean exceedsDriver(Location file, double share) {
        if (!MatrixFile.describes(file) || LineRange.isShort(file)) {
            return false;
        }
        return of(file).stream()
                .limit(1)
                .anyMatch(range -> range.size <= 2 * range.declared
                        && !Memory.holds(ENTRY_BYTES * range.declared * (range.symmetric ? 2 : 1) / share));
    }

    private static boolean skipComments(ByteScanner in) throws IOException {
        while (in.nextIs('%')) {
            in.skipLine();
        }
        return in.hasMore();
    }

    public Entries read(Location file) {
        return lines.read(file, in -> {
            if (lines.from() == 0 && skipComments(in)) {
                in.skipLine();
            }
            LongList ends = new LongList();
            DoubleList values = new DoubleList();
            while (skipComments(in)) {
                ends.add(1L + in.nextIndex("row", size));
                ends.add(1L + in.onLine().nextIndex("column", size));
                values.add(pattern ? 1 : in.onLine().nextFinite());
                in.endLine();
            }
            return new Entries(ends.toArray(), values.toArray());
        });
    }
}
