package io.schwarz.internal.datasets.table;

import com.univocity.parsers.csv.CsvParser;
import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The records of a text table that begin in a range of a file's bytes, so that parts can be read side by side.
 *
 * @param firstLine the number of the first line that begins in the range, or 0 if the ranges have not been measured
 */
public record TextPart(String file, long from, long to, long firstLine) implements Serializable {
    private static final long BYTES = 24 << 20;

    /** Where a part's first record begins and its last one ends, and how many lines lie between. */
    public record Extent(long begins, long ends, long lines) implements Serializable {}

    /** Judges a table by the first records of a file. */
    public static Dialect sniff(Location file, Set<String> named) {
        try (InputStream in = Decoding.open(file)) {
            Records records = new Records(file.toString(), in, true, 0, 1);
            List<String> sample = new ArrayList<>();
            for (String next = records.next(1 << 19);
                    next != null && sample.size() < 500;
                    next = records.next(1 << 19)) {
                if (!sample.isEmpty() || !next.matches("sep=.")) {
                    sample.add(next);
                }
            }
            if (sample.isEmpty()) {
                throw new InputException(file + " is empty.");
            }
            return Dialect.of(file.toString(), sample, named);
        } catch (IOException e) {
            throw Decoding.unreadable(file, e);
        }
    }

    /** A file's ranges, whose lines are not yet numbered. A packed or transcoded file is one. */
    public static List<TextPart> of(Location file) {
        try {
            long length = file.length();
            if (length <= BYTES || !Decoding.isPlain(file)) {
                return List.of(whole(file.toString()));
            }
            long count = (length + BYTES - 1) / BYTES;
            return IntStream.range(0, (int) count)
                    .mapToObj(i -> new TextPart(file.toString(), i * length / count, (i + 1) * length / count, 0))
                    .toList();
        } catch (IOException e) {
            throw Decoding.unreadable(file, e);
        }
    }

    /** All of a file as one part. */
    public static TextPart whole(String file) {
        return new TextPart(file, 0, Long.MAX_VALUE, 1);
    }

    /**
     * Numbers the lines of a file's parts. Each has taken its first line for a record's start. That is so if it begins
     * where the part before ends; if one does not, a quoted line break was in the way, and the file is read whole.
     */
    public static List<TextPart> numbered(List<TextPart> parts, List<Extent> extents) {
        List<TextPart> numbered = new ArrayList<>();
        long line = 1;
        for (int i = 0; i < parts.size(); i++) {
            if (extents.get(i).lines < 0 || (i > 0 && extents.get(i).begins != extents.get(i - 1).ends)) {
                return List.of(whole(parts.get(0).file));
            }
            numbered.add(new TextPart(parts.get(i).file, parts.get(i).from, parts.get(i).to, line));
            line += extents.get(i).lines;
        }
        return numbered;
    }

    public Extent measure(Location location, Dialect dialect) throws IOException {
        try (InputStream in = open(location)) {
            Records records = records(in, dialect);
            long begins = records.offset;
            boolean more = true;
            while (more) {
                more = records.advance(to);
            }
            return new Extent(begins, records.offset, records.nextLine - firstLine);
        } catch (InputException e) {
            return new Extent(0, 0, -1); // reading the whole file will tell whether the fault is real, and its line
        }
    }

    private InputStream open(Location location) throws IOException {
        if (to == Long.MAX_VALUE) {
            return Decoding.open(location);
        }
        InputStream in = location.open();
        in.skipNBytes(Math.max(0, from - 1));
        return in;
    }

    private Records records(InputStream in, Dialect dialect) throws IOException {
        Records records = new Records(file, in, dialect.delimiter() != 0, Math.max(0, from - 1), firstLine);
        if (from > 0) {
            records.align();
        }
        return records;
    }

    /** The rows, read as they are asked for. The stream must be closed. */
    public Stream<TableRow> rows(Location location, Dialect dialect) {
        try {
            InputStream in = open(location);
            Records records = records(in, dialect);
            CsvParser parser = Dialect.parser(dialect.delimiter() == 0 ? ',' : dialect.delimiter());
            return Stream.generate(() -> next(records, location))
                    .takeWhile(text -> !text.isEmpty())
                    .dropWhile(text -> from == 0 && text.matches("sep=."))
                    .skip(from == 0 ? dialect.skipped() : 0)
                    .map(text -> row(text, records.line, dialect, parser))
                    .filter(Objects::nonNull)
                    .onClose(() -> close(in, location));
        } catch (IOException e) {
            throw Decoding.unreadable(location, e);
        }
    }

    private @Nullable TableRow row(String text, long line, Dialect dialect, CsvParser parser) {
        if (text.isEmpty() || text.equals(dialect.header())) {
            return null; // parts that were joined repeat it
        }
        return dialect.delimiter() == 0
                ? Libsvm.parse(file, line, text)
                : dialect.row(file, line, parser.parseLine(text));
    }

    /**
     * The same rows in sheets. A range that has not been measured trusts that a record begins with its first line, and fails
     * if it finds that the next range must not.
     */
    public Stream<Sheet> sheets(Location location, Dialect dialect, Sheet.Wanted wanted) {
        try {
            InputStream in = open(location);
            Records records = records(in, dialect);
            SheetBuilder builder = new SheetBuilder(file, wanted);
            PlainRecords plain = new PlainRecords(dialect, builder);
            CsvParser parser = Dialect.parser(dialect.delimiter() == 0 ? ',' : dialect.delimiter());
            boolean[] begun = {from > 0};
            return builder.sheets(() -> {
                        try {
                            if (!begun[0]) {
                                begun[0] = true;
                                skipPreamble(records, dialect, builder, parser);
                            }
                            if (!advance(records)) {
                                return false;
                            }
                            if (plain.add(records.bytes, records.from, records.to)) {
                                builder.endRow(records.line);
                            } else {
                                add(records, dialect, builder, parser);
                            }
                            return true;
                        } catch (IOException e) {
                            throw Decoding.unreadable(location, e);
                        }
                    })
                    .onClose(() -> close(in, location));
        } catch (IOException e) {
            throw Decoding.unreadable(location, e);
        }
    }

    private void add(Records records, Dialect dialect, SheetBuilder builder, CsvParser parser) {
        TableRow row = row(records.text(), records.line, dialect, parser);
        if (row != null) {
            builder.add(row);
        }
    }

    private void skipPreamble(Records records, Dialect dialect, SheetBuilder builder, CsvParser parser)
            throws IOException {
        String text = records.next(to);
        while (text != null && text.matches("sep=.")) {
            text = records.next(to);
        }
        if (text != null && dialect.skipped() == 0) {
            add(records, dialect, builder, parser);
        }
        for (int skipped = 1; skipped < dialect.skipped(); skipped++) {
            records.next(to);
        }
    }

    private boolean advance(Records records) throws IOException {
        boolean more = records.advance(to);
        if (!more && firstLine == 0 && records.nextLine > 0 && !records.isAligned()) {
            throw new InputException(file + " cannot be split at byte " + to + ".");
        }
        return more;
    }

    private String next(Records records, Location location) {
        try {
            return Objects.requireNonNullElse(records.next(to), "");
        } catch (IOException e) {
            throw Decoding.unreadable(location, e);
        }
    }

    private static void close(InputStream in, Location location) {
        try {
            in.close();
        } catch (IOException e) {
            throw Decoding.unreadable(location, e);
        }
    }
}
