package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.io.Decoding;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A cursor over the fields of one CSV record. It works on bytes, and allocates nothing for a field.
 *
 * <p>Quoting follows RFC 4180, with two allowances for files that people have typed. White space around a value is
 * dropped, inside its quotes as well as outside. A field with text after its closing quote, such as {@code "a"b}, keeps
 * its quotes and ends at the next delimiter.
 */
final class CsvFields {
    /** The current field is {@code bytes[from]} up to {@code bytes[to]}, until the cursor moves. */
    byte[] bytes = {};

    int from;
    int to;

    private final byte delimiter;
    private byte[] record = {};
    private int position;
    private int end;
    private byte[] copy = {};

    CsvFields(char delimiter) {
        this.delimiter = (byte) delimiter;
    }

    /** All fields of a record, as text. */
    static List<String> split(String record, char delimiter) {
        byte[] bytes = record.getBytes(StandardCharsets.UTF_8);
        CsvFields cursor = new CsvFields(delimiter);
        cursor.start(bytes, 0, bytes.length);
        List<String> fields = new ArrayList<>();
        while (cursor.next()) {
            fields.add(Decoding.text(Arrays.copyOfRange(cursor.bytes, cursor.from, cursor.to)));
        }
        return fields;
    }

    /** Places the cursor before the first field of a record. */
    void start(byte[] source, int first, int last) {
        record = source;
        position = first;
        end = last;
    }

    /** Moves to the next field, and returns false if there is none. */
    boolean next() {
        if (position > end) {
            return false;
        }
        int first = skipSpaces(position);
        position = 1 + (first < end && record[first] == '"' ? readQuoted(first) : readPlain(first));
        return true;
    }

    /** Returns the place of the delimiter after the field. */
    private int readPlain(int first) {
        int stop = find(first, delimiter);
        select(record, first, stop);
        return stop;
    }

    /** Returns the place of the delimiter after the field. Only a field with a quote in its value is copied. */
    private int readQuoted(int opening) {
        int first = opening + 1;
        while (first < end && Records.isSpace(record[first])) {
            first++;
        }
        int closing = find(first, '"');
        boolean doubled = false;
        while (closing + 1 < end && record[closing + 1] == '"') {
            doubled = true;
            closing = find(closing + 2, '"');
        }
        int after = skipSpaces(Math.min(closing + 1, end));
        int stop = find(after, delimiter);
        boolean keepsQuotes = after < stop;
        if (!doubled && !keepsQuotes) {
            select(record, first, closing);
            return stop;
        }
        copy = copy.length < stop - opening ? new byte[stop - opening] : copy;
        copy[0] = '"';
        int length = keepsQuotes ? 1 : 0;
        for (int at = first; at < (keepsQuotes ? stop : closing); at++) {
            copy[length++] = record[at];
            at += record[at] == '"' && at < closing ? 1 : 0;
        }
        select(copy, 0, length);
        return stop;
    }

    /** Makes a range the current field, without the white space at its end. */
    private void select(byte[] source, int first, int stop) {
        int last = stop;
        while (first < last && Records.isSpace(source[last - 1])) {
            last--;
        }
        bytes = source;
        from = first;
        to = last;
    }

    /** A tab is not skipped if it is the delimiter. */
    private int skipSpaces(int start) {
        int at = start;
        while (at < end && Records.isSpace(record[at]) && record[at] != delimiter) {
            at++;
        }
        return at;
    }

    /** The first place of a byte from {@code start} on, or else the record's end. */
    private int find(int start, int wanted) {
        int at = start;
        while (at < end && record[at] != wanted) {
            at++;
        }
        return at;
    }
}
