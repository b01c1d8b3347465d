package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.io.Decimals;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads numbers and missing values from text. */
public final class Cells {

    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
    private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?inf(inity)?");

    private Cells() {}

    public static boolean isMissing(String text) {
        return text.isEmpty() || Conventions.USUALLY_MISSING.contains(text.toLowerCase(Locale.ROOT));
    }

    /** The plain number in a cell, or NaN if it is none. */
    public static double number(Object cell, boolean decimalComma) {
        if (cell instanceof Number number) {
            return number.doubleValue();
        }
        String text = cell.toString().replace('\u2212', '-');
        if (decimalComma && text.indexOf('.') >= 0) {
            return Double.NaN; // it could be a thousands separator
        }
        byte[] bytes = (decimalComma ? text.replace(',', '.') : text).getBytes(StandardCharsets.ISO_8859_1);
        double value = Decimals.parse(bytes, 0, bytes.length);
        return !Double.isNaN(value) || !INFINITY.matcher(text).matches()
                ? value
                : text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }

    /** The text of a cell that was {@link #escaped}. */
    public static String unescaped(String cell) {
        String text =
                cell.startsWith("\"") ? cell.substring(1, cell.length() - 1).replace("\"\"", "\"") : cell;
        return text.startsWith("'") && escaped(text.substring(1)).equals(cell) ? text.substring(1) : text;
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
