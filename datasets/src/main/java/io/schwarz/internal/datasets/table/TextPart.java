package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
    private static final int SAMPLE_BYTES = 1 << 19;
    private static final int SAMPLE_RECORDS = 500;

    /** Where a part's first record begins and its last one ends, and how many lines lie between. */
    public record Extent(long begins, long ends, long lines) implements Serializable {}

    /** A file's first records, and whether they escape quotes by backslashes. */
    private record Sample(List<String> records, boolean backslashes) {
        static Sample of(Location location, InputStream source) throws IOException {
            String file = location.toString();
            InputStream in = new BufferedInputStream(source);
            in.mark(ForeignFormat.HEAD);
            ForeignFormat.refuse(location, in.readNBytes(ForeignFormat.HEAD));
            in.reset();
            Records records = new Records(file, in, true, 0, 1);
            List<String> sample = new ArrayList<>();
            while (sample.size() < SAMPLE_RECORDS && records.advance(SAMPLE_BYTES)) {
                if (!sample.isEmpty() || !isHint(records.text())) {
                    sample.add(records.text().replaceFirst("^\ufeff", ""));
                }
            }
            return new Sample(sample, records.backslashes);
        }
    }

    /** Excel's line that names the delimiter. */
    private static boolean isHint(String record) {
        return record.matches("sep=.");
    }

    /** Detects the dialect from the first records of a file. It is null if the file has none. */
    public static @Nullable Dialect sniff(Location file, Conventions conventions) {
        Sample sample = Decoding.read(file, in -> Sample.of(file, in));
        return sample.records.isEmpty()
                ? null
                : Dialect.of(
                        file.toString(), sample.records, sample.backslashes, conventions.named(), conventions.header());
    }

    /** A file's ranges, whose lines are not yet numbered. A compressed or UTF-16 file is a single range. */
    public static List<TextPart> of(Location file) {
        long length = SheetStream.checked(file, file::length);
        if (length <= BYTES || !SheetStream.checked(file, () -> Decoding.isPlain(file))) {
            return List.of(whole(file.toString()));
        }
        long count = (length + BYTES - 1) / BYTES;
        return IntStream.range(0, (int) count)
                .mapToObj(i -> new TextPart(file.toString(), i * length / count, (i + 1) * length / count, 0))
                .toList();
    }

    /** All of a file as one part. */
    public static TextPart whole(String file) {
        return new TextPart(file, 0, Long.MAX_VALUE, 1);
    }

    /**
     * Numbers the lines of a file's parts. Each part has assumed that its first line begins a record, which is true if
     * the previous part ends there. If one does not, a quoted line break spans the boundary, and the file becomes one
     * part.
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

    /** Scans the range for its records, without parsing them. */
    public Extent measure(Location location, Dialect dialect) {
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
        } catch (IOException e) {
            throw Decoding.unreadable(location, e);
        }
    }

    private InputStream open(Location location) throws IOException {
        return to == Long.MAX_VALUE ? Decoding.open(location) : location.open(Math.max(0, from - 1), to);
    }

    private Records records(InputStream in, Dialect dialect) throws IOException {
        Records records = new Records(file, in, dialect.delimiter() != 0, Math.max(0, from - 1), firstLine);
        records.backslashes = dialect.backslashes();
        if (from > 0) {
            records.align();
        }
        return records;
    }

    /** The dialect of a further file of a table, given the dialect of its first file. */
    public static Dialect later(Location file, Dialect first) {
        return Decoding.read(file, in -> later(file, in, first));
    }

    private static Dialect later(Location file, InputStream in, Dialect first) throws IOException {
        Sample sample = Sample.of(file, in);
        return sample.records.isEmpty()
                ? first
                : first.forLaterPart(file.toString(), sample.records, sample.backslashes);
    }

    /**
     * The rows as a lazy stream of sheets, which must be closed. A range that has not been measured assumes that its
     * first line begins a record, and fails if it finds that this is false for the next range.
     *
     * @param own whether the dialect is this file's own, and not that of the table's first file
     * @param folders the values that the file's path gives to some columns
     */
    public Stream<Sheet> sheets(
            Location location, Dialect given, boolean own, Map<String, String> folders, Sheet.Wanted wanted) {
        return SheetStream.stream(location, () -> new BufferedInputStream(open(location)), in -> {
            in.mark(own ? 0 : Integer.MAX_VALUE);
            Dialect dialect = own ? given : later(location, in, given);
            in.reset();
            in.mark(0);
            Records records = records(in, dialect);
            SheetBuilder builder = new SheetBuilder(file, wanted, dialect.columns(), folders);
            Records.Parser parser = dialect.parser(builder);
            if (from == 0 && skipPreamble(records, dialect)) {
                parser.parse(records);
            }
            return new SheetStream.Rows(builder, () -> {
                boolean more = advance(records);
                if (more) {
                    parser.parse(records);
                }
                return more;
            });
        });
    }

    /** Moves to the first record after any hint, title and header, and returns false if there is none. */
    private boolean skipPreamble(Records records, Dialect dialect) throws IOException {
        boolean more = records.advance(to);
        while (more && isHint(records.text())) {
            more = records.advance(to);
        }
        for (int skipped = 0; skipped < dialect.skipped(); skipped++) {
            more = records.advance(to);
        }
        return more;
    }

    private boolean advance(Records records) throws IOException {
        boolean more = records.advance(to);
        if (!more && firstLine == 0 && records.nextLine > 0 && !records.isAligned()) {
            throw new InputException(file + " cannot be split at byte " + to + ".");
        }
        return more;
    }
}
