package io.schwarz.internal.datasets.io;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.stream.IntStream;

/** Reads decimal numbers straight from bytes, correctly rounded. */
public final class Decimals {
    /**
     * A double holds any integer of so many digits exactly, and the powers of ten up to there. Their quotient is
     * therefore correctly rounded.
     */
    private static final int EXACT_DIGITS = 15;

    private static final double[] POWERS = IntStream.rangeClosed(0, EXACT_DIGITS)
            .mapToDouble(i -> Double.parseDouble("1e" + i))
            .toArray();

    private Decimals() {}

    /**
     * The number that a range holds, as a sign, digits with a point, and an exponent; or NaN if it holds anything else.
     */
    public static double parse(byte[] text, int from, int to) {
        int first = from < to && (text[from] == '-' || text[from] == '+') ? from + 1 : from;
        long whole = 0;
        int point = -1;
        int at = first;
        for (; at < to; at++) {
            int digit = text[at] - '0';
            if (digit >= 0 && digit <= 9) {
                whole = 10 * whole + digit;
            } else if (text[at] == '.' && point < 0) {
                point = at;
            } else {
                break;
            }
        }
        int digits = at - first - (point < 0 ? 0 : 1);
        if (digits == 0 || (at < to && !isExponent(text, at, to))) {
            return Double.NaN;
        }
        if (at < to || digits > EXACT_DIGITS) {
            return JavaDoubleParser.parseDouble(text, from, to - from);
        }
        double size = point < 0 ? whole : whole / POWERS[to - 1 - point];
        return text[from] == '-' ? -size : size;
    }

    private static boolean isExponent(byte[] text, int from, int to) {
        int first = from + 1 < to && (text[from + 1] == '-' || text[from + 1] == '+') ? from + 2 : from + 1;
        int at = first;
        while (at < to && text[at] >= '0' && text[at] <= '9') {
            at++;
        }
        return (text[from] == 'e' || text[from] == 'E') && at == to && to > first;
    }
}
