package io.schwarz.internal.datasets.table;

import java.math.BigDecimal;

/** Reads the cells of a column of ids, which keep all their digits. A double could not hold those. */
final class IdCells {
    private static final double EXACT = 0x1p53;

    private IdCells() {}

    /** Whether the bytes are a long as Java writes it. */
    static boolean isWhole(byte[] bytes, int from, int to) {
        int first = from < to && bytes[from] == '-' ? from + 1 : from;
        if (first == to || to - first > 19 || (bytes[first] == '0' && to - from > 1)) {
            return false;
        }
        for (int at = first; at < to; at++) {
            if (bytes[at] < '0' || bytes[at] > '9') {
                return false;
            }
        }
        // Nineteen digits that overflow come out with the wrong sign.
        return to - first < 19 || whole(bytes, from, to) < 0 == first > from;
    }

    static long whole(byte[] bytes, int from, int to) {
        boolean negative = bytes[from] == '-';
        long value = 0;
        for (int at = negative ? from + 1 : from; at < to; at++) {
            value = 10 * value + bytes[at] - '0';
        }
        return negative ? -value : value;
    }

    /** The text of a typed number that is no integer type. A whole one loses its fraction, as pandas' float ids should, and NaN is empty. */
    static String spelling(Number value) {
        if (value instanceof BigDecimal decimal) {
            return decimal.stripTrailingZeros().toPlainString();
        }
        double number = value.doubleValue();
        return Double.isNaN(number)
                ? ""
                : number == Math.rint(number) && Math.abs(number) <= EXACT
                        ? Long.toString((long) number)
                        : value.toString();
    }
}
