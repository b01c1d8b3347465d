package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * A cursor over the records of a text file. A record is a line, or several if a quoted field holds line breaks. Blank
 * lines are skipped. {@link Csv} and {@link Libsvm} parse what is in a record.
 */
final class Records {
    /** Adds the current record to a sheet as a row, unless it holds no data. There is one for each format. */
    interface Parser {
        void parse(Records record);
    }

    private static final int MAX_BYTES = 1 << 26;

    private final String file;
    private final InputStream in;
    private final boolean quotes;
    private final byte[] buffer = new byte[1 << 16];
    private byte[] record = new byte[256];
    private int position;
    private int limit;
    private boolean doubled; // whether a quote within quotes has been seen doubled
    private boolean endedInLineFeed; // whether the last line ended in a line feed

    /**
     * Whether quotes within quotes are escaped by a backslash. This is detected at the first \" that cannot close a
     * field. Such escapes are rewritten as doubled quotes.
     */
    boolean backslashes;

    /** The current record is {@code bytes[from]} up to {@code bytes[to]}, until the cursor moves. */
    byte[] bytes = buffer;

    int from;
    int to;
    /** The bytes read so far, the next line, and the line on which the last record began. */
    long offset;

    long nextLine;
    long line;

    Records(String file, InputStream in, boolean quotes, long offset, long firstLine) {
        this.file = file;
        this.in = in;
        this.quotes = quotes;
        this.offset = offset;
        this.nextLine = firstLine;
    }

    /** Moves past the next line feed. */
    void align() throws IOException {
        int next = read();
        while (next >= 0 && next != '\n') {
            next = read();
        }
    }

    /** Moves to the next record that begins before the offset {@code end}, and returns false if there is none. */
    boolean advance(long end) throws IOException {
        while (offset < end && peek() >= 0) {
            line = nextLine;
            if (!takeLine()) {
                to = readRecord();
                from = 0;
                bytes = record;
            }
            if (!isBlank()) {
                return true;
            }
        }
        return false;
    }

    /** Old DOS programs end a file with Ctrl-Z, which counts as blank too. */
    private boolean isBlank() {
        for (int at = from; at < to; at++) {
            if (bytes[at] > ' ') {
                return false;
            }
        }
        return from == to || text().isBlank() || text().equals("\u001a");
    }

    /** Whether a byte is a space or a control character. */
    static boolean isSpace(byte character) {
        return (character & 0xff) <= ' ';
    }

    String text() {
        return text(from, to);
    }

    /** A range of {@link #bytes} as text. */
    String text(int first, int last) {
        return Decoding.text(Arrays.copyOfRange(bytes, first, last));
    }

    /** An error in the current record. */
    InputException error(String message) {
        return new InputException(file + ", line " + line + ": " + message);
    }

    /**
     * Whether a reader that starts inside the last record, and skips to the next line feed, lands on the next record.
     */
    boolean isAligned() throws IOException {
        return peek() < 0 || (nextLine == line + 1 && endedInLineFeed);
    }

    /**
     * Selects the next line within the buffer, without a copy. It fails if the line has a quote or is not all there.
     */
    private boolean takeLine() {
        int at = position;
        while (at < limit - 1
                && (buffer[at] > '"' || (buffer[at] != '\n' && buffer[at] != '\r' && buffer[at] != '"'))) {
            at++;
        }
        if (at >= limit - 1 || buffer[at] == '"') {
            return false;
        }
        bytes = buffer;
        from = position;
        to = at;
        position = at + (buffer[at] == '\r' && buffer[at + 1] == '\n' ? 2 : 1);
        endedInLineFeed = buffer[position - 1] == '\n';
        offset += position - from;
        nextLine++;
        return true;
    }

    private int readRecord() throws IOException {
        int length = 0;
        boolean quoted = false;
        boolean mayOpen = quotes; // at a field's start, or after a closing quote
        for (int next = read(); next >= 0; next = read()) {
            if (next == '\n' || next == '\r') {
                endedInLineFeed = next == '\n' || peek() == '\n';
                next = next == '\r' && endedInLineFeed ? read() : '\n';
                nextLine++;
                if (!quoted) {
                    return length;
                }
            } else if (next == '\\' && quoted && isEscape()) {
                next = read();
                length = next == '"' ? append(length, next, true) : length; // CsvFields expects a doubled quote
            } else if (next == '"' && (quoted || mayOpen)) {
                doubled |= quoted && peek() == '"';
                quoted = !quoted;
                mayOpen = true;
            } else if (quotes) {
                mayOpen = Dialect.DELIMITERS.indexOf(next) >= 0 || (mayOpen && next == ' ');
            }
            length = append(length, next, quoted);
        }
        if (quoted) {
            throw error("a quote is never closed. Is the file cut off?");
        }
        return length;
    }

    private int append(int length, int next, boolean quoted) {
        if (length == record.length) {
            if (length >= MAX_BYTES) {
                throw error("the row is longer than 64 MB" + (quoted ? ". Close its quote." : "."));
            }
            record = Arrays.copyOf(record, 2 * length);
        }
        record[length] = (byte) next;
        return length + 1;
    }

    /**
     * Whether the backslash that was read takes the next character literally. One that ends a Windows path does not.
     */
    private boolean isEscape() throws IOException {
        if (!backslashes && !doubled && peek() == '"') {
            backslashes = peek(1) == '"' ? endsField(peek(2)) : !endsField(peek(1));
        }
        return backslashes && (peek() == '"' || peek() == '\\');
    }

    private static boolean endsField(int next) {
        return next < 0 || next == '\r' || next == '\n' || Dialect.DELIMITERS.indexOf(next) >= 0;
    }

    private int peek() throws IOException {
        return peek(0);
    }

    private int peek(int ahead) throws IOException {
        if (position + ahead >= limit) {
            System.arraycopy(buffer, position, buffer, 0, limit - position);
            limit -= position;
            position = 0;
            limit += in.readNBytes(buffer, limit, buffer.length - limit);
        }
        return position + ahead < limit ? buffer[position + ahead] & 0xff : -1;
    }

    private int read() throws IOException {
        int next = peek();
        position += next < 0 ? 0 : 1;
        offset += next < 0 ? 0 : 1;
        return next;
    }
}
