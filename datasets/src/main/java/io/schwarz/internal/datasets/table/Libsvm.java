package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decimals;
import java.util.Arrays;
import java.util.List;

/** Parses lines of the form {@code label [qid:n] index:value ... [# comment]} into the rows of a sheet. */
final class Libsvm implements Records.Parser {
    static final List<String> COLUMNS = List.of("label", "features");

    /** An int holds any number of so many digits. */
    private static final int INDEX_DIGITS = 9;

    private static final byte[] QUERY_ID = {'q', 'i', 'd', ':'};

    private final SheetBuilder sheet;

    Libsvm(SheetBuilder sheet) {
        this.sheet = sheet;
    }

    /** Whether a file's first lines have that form. A later line that does not is then reported as bad LIBSVM. */
    static boolean describes(List<String> lines) {
        return lines.stream()
                .map(line -> line.split("#", 2)[0].strip().split("\\s+"))
                .filter(words -> words.length > 1)
                .findFirst()
                .map(words -> !words[0].matches(".*[,;|\"].*")
                        && words[1].matches("(\\d+|qid):[^:;,|]+")
                        && words[words.length - 1].contains(":"))
                .orElse(false);
    }

    /** A line that holds only a comment gives no row. */
    @Override
    public void parse(Records record) {
        byte[] bytes = record.bytes;
        int end = record.to;
        int labelFrom = 0;
        int labelTo = 0;
        int lastIndex = -1;
        boolean rising = true;
        int at = record.from;
        while (at < end && bytes[at] != '#') {
            if (Records.isSpace(bytes[at])) {
                at++;
                continue;
            }
            // Nearly every word is a few digits, a colon and a plain decimal, so that is tried first.
            int first = at;
            int index = 0;
            for (; at < end && bytes[at] >= '0' && bytes[at] <= '9'; at++) {
                index = 10 * index + bytes[at] - '0';
            }
            int colon = at;
            at = endOfWord(bytes, at, end);
            boolean plain = colon > first && colon - first <= INDEX_DIGITS && colon < at && bytes[colon] == ':';
            double value = plain ? Decimals.parse(bytes, colon + 1, at) : Double.NaN;
            if (Double.isNaN(value)) {
                colon = lastColon(bytes, first, at);
                if (colon < 0 && labelTo == 0) {
                    labelFrom = first;
                    labelTo = at;
                    continue;
                }
                if (isQueryId(bytes, first, at)) {
                    continue;
                }
                index = index(record, first, colon, at);
                value = value(record, first, colon, at);
            }
            sheet.entry(index, value);
            rising &= index > lastIndex;
            lastIndex = index;
        }
        if (!rising && sheet.hasRepeatedIndex()) {
            throw record.error("an index occurs twice. Keep one of its values.");
        }
        if (labelTo > 0 || lastIndex >= 0) {
            sheet.text(0, bytes, labelFrom, labelTo);
            sheet.vector(1, -1);
            sheet.endRow(record.line);
        }
    }

    private static int endOfWord(byte[] bytes, int from, int end) {
        int at = from;
        while (at < end && (bytes[at] > '#' || (bytes[at] != '#' && !Records.isSpace(bytes[at])))) {
            at++;
        }
        return at;
    }

    private static int lastColon(byte[] bytes, int from, int to) {
        int colon = -1;
        for (int at = from; at < to; at++) {
            colon = bytes[at] == ':' ? at : colon;
        }
        return colon;
    }

    private static boolean isQueryId(byte[] bytes, int from, int to) {
        return Arrays.equals(bytes, from, Math.min(to, from + QUERY_ID.length), QUERY_ID, 0, QUERY_ID.length);
    }

    /** The index of an entry in any spelling, such as 1e3. */
    private static int index(Records record, int from, int colon, int to) {
        double index = colon < 0 ? Double.NaN : Cells.number(record.text(from, colon), false);
        if (!(index >= 0 && index == (int) index)) {
            throw malformed(record, from, to);
        }
        return (int) index;
    }

    /** The value of an entry in any spelling, such as inf. A missing value is NaN. */
    private static double value(Records record, int from, int colon, int to) {
        String text = record.text(colon + 1, to);
        double value = Cells.number(text, false);
        if (Double.isNaN(value) && (text.isEmpty() || !Cells.isMissing(text))) {
            throw malformed(record, from, to);
        }
        return value;
    }

    private static InputException malformed(Records record, int from, int to) {
        String word = record.text(from, to);
        return record.error("'" + word.substring(0, Math.min(40, word.length()))
                + "' is not INDEX:VALUE, with a whole number from 0 to 2^31 and a number. Correct it.");
    }
}
