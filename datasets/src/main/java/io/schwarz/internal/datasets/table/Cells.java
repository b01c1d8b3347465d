package io.schwarz.internal.datasets.table;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads numbers and missing values from text. */
public final class Cells {
    private static final Set<String> MISSING = Set.of("na", "nan", "null", "n/a", "#n/a", "?");
    private static final double[] POWERS = IntStream.range(0, 23)
            .mapToDouble(i -> Double.parseDouble("1e" + i))
            .toArray();
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
    private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?inf(inity)?");

    private Cells() {}

    public static boolean isMissing(@Nullable String text) {
        return text == null
                || text.isEmpty()
                || (text.length() <= 4 && text.charAt(0) != '0' && MISSING.contains(text.toLowerCase(Locale.ROOT)));
    }

    /** The number in a cell, or NaN if it is none. */
    public static double number(Object cell, boolean decimalComma) {
        if (cell instanceof Number number) {
            return number.doubleValue();
        }
        String text = cell.toString();
        if (decimalComma && text.indexOf('.') >= 0) {
            return Double.NaN; // it could be a thousands separator
        }
        return number(decimalComma ? text.replace(',', '.') : text, 0, text.length());
    }

    /** The number in a part of a text, or NaN. Up to 15 digits and a power of ten make one exact division. */
    static double number(String text, int from, int to) {
        int first = from < to && text.charAt(from) == '-' ? from + 1 : from;
        long digits = 0;
        int point = -1;
        int at = first;
        for (; at < to && to - first <= 15; at++) {
            char c = text.charAt(at);
            if (c == '.' && point < 0 && to - first > 1) {
                point = at;
            } else if (c >= '0' && c <= '9') {
                digits = 10 * digits + (c - '0');
            } else {
                break;
            }
        }
        if (at == to && to > first) {
            return (first > from ? -digits : digits) / POWERS[point < 0 ? 0 : to - 1 - point];
        }
        String part = text.substring(from, to).replace('\u2212', '-');
        if (NUMBER.matcher(part).matches()) {
            return com.fasterxml.jackson.core.io.NumberInput.parseDouble(part, true);
        }
        return !INFINITY.matcher(part).matches()
                ? Double.NaN
                : part.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }

    /** A cell of a CSV file that we write. Text that a spreadsheet would take for a formula gets an apostrophe. */
    public static String escaped(String text) {
        boolean formula = !text.isEmpty()
                && "=+-@\t\r".indexOf(text.charAt(0)) >= 0
                && !NUMBER.matcher(text).matches();
        String safe = formula ? "'" + text : text;
        return safe.chars().anyMatch(c -> ",\"\r\n;\t".indexOf(c) >= 0) ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }
}
