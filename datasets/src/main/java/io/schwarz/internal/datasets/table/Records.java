package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The records of a text: its lines, joined where a quoted field holds a line break. Blank lines are skipped. */
final class Records {
    private static final int MAX_BYTES = 1 << 26;

    private final String file;
    private final InputStream in;
    private final boolean quotes;
    private final byte[] buffer = new byte[1 << 16];
    private byte[] record = new byte[256];
    private int position;
    private int limit;
    private boolean doubled; // whether a quote within quotes has been seen doubled
    private boolean fed; // whether the last line ended in a line feed

    /** Whether a quote within quotes has a backslash before it. It is found out by the first that cannot close a field. */
    boolean backslashes;

    /** The last record, until the next is read. */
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

    /** The next record that begins before the offset {@code end}, or null. */
    @Nullable
    String next(long end) throws IOException {
        while (advance(end)) {
            String text = text();
            if (!text.isEmpty()) {
                return text;
            }
        }
        return null;
    }

    /** Moves to the next record that begins before the offset {@code end}, blank or not, if there is one. */
    boolean advance(long end) throws IOException {
        if (offset >= end || peek() < 0) {
            return false;
        }
        line = nextLine;
        if (!takeLine()) {
            to = readRecord();
            from = 0;
            bytes = record;
        }
        return true;
    }

    /** The record as text, which is empty if it is blank. */
    String text() {
        String text = Decoding.text(Arrays.copyOfRange(bytes, from, to));
        return text.isBlank() || text.equals("\u001a") ? "" : text;
    }

    /** Whether a reader that began within the last record would find its end, and no earlier one. */
    boolean isAligned() throws IOException {
        return peek() < 0 || (nextLine == line + 1 && fed);
    }

    /** Takes a record in place, if it is a line without quotes that ends within the buffer. */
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
        fed = buffer[position - 1] == '\n';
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
                fed = next == '\n' || peek() == '\n';
                next = next == '\r' && fed ? read() : '\n';
                nextLine++;
                if (!quoted) {
                    return length;
                }
            } else if (next == '\\' && quoted && isEscape()) {
                next = read();
                length = next == '"' ? append(length, next, true) : length; // as the parser expects it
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
            throw new InputException(file + ", line " + line + ": a quote is never closed. Is the file cut off?");
        }
        return length;
    }

    private int append(int length, int next, boolean quoted) {
        if (length == record.length) {
            if (length >= MAX_BYTES) {
                throw new InputException(file + ", line " + line + ": the row is longer than 64 MB"
                        + (quoted ? ". Close its quote." : "."));
            }
            record = Arrays.copyOf(record, 2 * length);
        }
        record[length] = (byte) next;
        return length + 1;
    }

    /** Whether the backslash that was read takes the next character literally. One that ends a Windows path does not. */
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
