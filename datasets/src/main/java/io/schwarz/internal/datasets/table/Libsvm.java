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
    private int lastIndex;

    /** Whether the indices of this line have risen so far, in which case none is repeated. */
    private boolean rising;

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
        lastIndex = -1;
        rising = true;
        int at = addPlainEntries(bytes, record.from, end);
        while (at < end && bytes[at] != '#') {
            int first = at;
            int colon = -1;
            for (; at < end && !Records.isSpace(bytes[at]) && bytes[at] != '#'; at++) {
                colon = bytes[at] == ':' ? at : colon;
            }
            if (colon < 0 && labelTo == 0) {
                labelFrom = first;
                labelTo = at;
            } else if (!isQueryId(bytes, first, at)) {
                add(index(record, first, colon, at), value(record, first, colon, at));
            }
            at = addPlainEntries(bytes, at, end);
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

    /**
     * The hot loop. It adds entries while they are a few digits, a colon and a plain decimal, and returns where the
     * first other word begins.
     */
    private int addPlainEntries(byte[] bytes, int from, int end) {
        for (int at = from; at < end; at++) {
            if (Records.isSpace(bytes[at])) {
                continue;
            }
            int first = at;
            int index = 0;
            for (; at < end && bytes[at] >= '0' && bytes[at] <= '9'; at++) {
                index = 10 * index + bytes[at] - '0';
            }
            if (at == first || at - first > INDEX_DIGITS || at == end || bytes[at] != ':') {
                return first;
            }
            int valueFrom = ++at;
            while (at < end && !Records.isSpace(bytes[at])) {
                at++;
            }
            double value = Decimals.parse(bytes, valueFrom, at);
            if (Double.isNaN(value)) {
                return first;
            }
            add(index, value);
        }
        return end;
    }

    private void add(int index, double value) {
        sheet.entry(index, value);
        if (index <= lastIndex) {
            rising = false;
        }
        lastIndex = index;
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
