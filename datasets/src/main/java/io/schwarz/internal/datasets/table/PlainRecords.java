package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.io.Decimals;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** Parses the usual records straight from their bytes. It leaves any other, and every fault, to the parsers of text. */
final class PlainRecords {
    private final Dialect dialect;
    private final SheetBuilder sheet;
    private final int shift;
    private final int[] bounds;
    private final List<byte[]> headers;

    PlainRecords(Dialect dialect, SheetBuilder sheet) {
        this.dialect = dialect;
        this.sheet = sheet;
        shift = dialect.indexed() ? 1 : 0;
        bounds = new int[2 * (shift + dialect.columns().size())];
        headers = List.of(
                dialect.header().getBytes(StandardCharsets.UTF_8),
                dialect.header().getBytes(Charset.forName("windows-1252")));
    }

    /** Adds a record's cells, unless it says that the record is not plain. */
    boolean add(byte[] bytes, int from, int to) {
        if (dialect.delimiter() == 0) {
            return addLibsvm(bytes, from, to);
        }
        if (isHeader(0, bytes, from, to) || isHeader(1, bytes, from, to) || !split(bytes, from, to)) {
            return false;
        }
        for (int field = shift; 2 * field < bounds.length; field++) {
            sheet.text(field - shift, bytes, bounds[2 * field], bounds[2 * field + 1]);
        }
        return true;
    }

    private boolean isHeader(int spelling, byte[] bytes, int from, int to) {
        byte[] header = headers.get(spelling);
        return header.length == to - from && Arrays.equals(header, 0, header.length, bytes, from, to);
    }

    /** Finds the fields. Quotes may enclose a whole field, but no other quote, and no line break. */
    private boolean split(byte[] bytes, int from, int to) {
        byte delimiter = (byte) dialect.delimiter();
        int at = from;
        boolean filled = false;
        for (int k = 0; k < bounds.length; k += 2, at++) {
            if (at > to) {
                return false;
            }
            boolean quoted = at < to && bytes[at] == '"';
            int first = quoted ? ++at : at;
            byte closing = quoted ? (byte) '"' : delimiter;
            while (at < to && bytes[at] != closing && bytes[at] != '"' && bytes[at] != '\n') {
                at++;
            }
            int end = at;
            at += quoted && at < to && bytes[at] == '"' ? 1 : 0;
            if ((quoted && at == end) || (at < to && bytes[at] != delimiter)) {
                return false;
            }
            while (first < end && isSpace(bytes[first])) {
                first++;
            }
            while (first < end && isSpace(bytes[end - 1])) {
                end--;
            }
            bounds[k] = first;
            bounds[k + 1] = end;
            filled |= first < end;
        }
        return filled && at >= to && bounds.length > 2;
    }

    private static boolean isSpace(byte character) {
        return (character & 0xff) <= ' ';
    }

    /** A label, and INDEX:VALUE by rising index. */
    private boolean addLibsvm(byte[] bytes, int from, int to) {
        int labelEnd = from;
        while (labelEnd < to && bytes[labelEnd] > ' ' && bytes[labelEnd] != ':' && bytes[labelEnd] != '#') {
            labelEnd++;
        }
        if (labelEnd == from || (labelEnd < to && !isSpace(bytes[labelEnd])) || !addEntries(bytes, labelEnd, to)) {
            sheet.dropEntries();
            return false;
        }
        sheet.text(0, bytes, from, labelEnd);
        sheet.vector(1, -1);
        return true;
    }

    private boolean addEntries(byte[] bytes, int from, int to) {
        int last = -1;
        for (int at = from; at < to; at++) {
            if (isSpace(bytes[at])) {
                continue;
            }
            int first = at;
            int index = 0;
            for (; at < to && bytes[at] >= '0' && bytes[at] <= '9'; at++) {
                index = 10 * index + bytes[at] - '0';
            }
            if (at == first || at - first > 9 || at == to || bytes[at] != ':' || index <= last) {
                return false;
            }
            first = ++at;
            while (at < to && !isSpace(bytes[at])) {
                at++;
            }
            double value = Decimals.parse(bytes, first, at);
            if (Double.isNaN(value)) {
                return false;
            }
            sheet.entry(index, value);
            last = index;
        }
        return true;
    }
}
