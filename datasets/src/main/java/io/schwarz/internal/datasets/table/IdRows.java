package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Ids;
import io.schwarz.internal.datasets.io.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Consecutive rows of a table that begin with one or two ids, and go on with numbers. An id that is a whole number in its plain spelling is
 * its own key, however the table holds it. So 12 in one table meets "12" in another, but 012 is a text of its own.
 *
 * @param keys those of each row's ids, row after row
 * @param textKeys the keys of the ids that are no such number, and {@code texts} those ids
 * @param types how each id's column is held
 */
public record IdRows(long[] keys, double[][] columns, long[] textKeys, String[] texts, List<Ids.Type> types)
        implements Serializable {
    /** What a column of numbers may hold. */
    public enum Rule {
        FINITE,
        NOT_NEGATIVE,
        /** It may be infinite. */
        BOUND
    }

    /** The columns of a table to read, and the rule of each that holds numbers. */
    public record Layout(Heading heading, List<Integer> ids, List<Integer> numbers, List<Rule> rules)
            implements Serializable {
        public Sheet.Wanted wanted() {
            BitSet exact = new BitSet();
            ids.forEach(exact::set);
            BitSet read = (BitSet) exact.clone();
            numbers.forEach(read::set);
            return new Sheet.Wanted(heading, read, new BitSet(), read, exact);
        }
    }

    public int rows() {
        return keys.length / types.size();
    }

    public static IdRows of(Sheet sheet, Layout layout) {
        int width = layout.ids.size();
        long[] keys = new long[sheet.rows() * width];
        Map<Long, String> texts = new LinkedHashMap<>();
        long[] keyOfToken = new long[sheet.tokens().length];
        BitSet seen = new BitSet();
        List<Ids.Type> types = new ArrayList<>();
        for (int k = 0; k < width; k++) {
            int column = layout.ids.get(k);
            Ids.Type type = sheet.idType(column);
            for (int row = 0; row < sheet.rows(); row++) {
                long cell = sheet.cell(row, column);
                if (!Sheet.isWholeId(cell)) {
                    int code = Sheet.code(cell);
                    if (code < 0 || !seen.get(code)) {
                        long key = key(text(sheet, layout, row, column), texts);
                        keyOfToken[code] = key;
                        seen.set(code);
                        type = texts.containsKey(keyOfToken[code]) ? Ids.Type.TEXT : type;
                    }
                    cell = keyOfToken[code];
                }
                keys[row * width + k] = cell;
            }
            types.add(type);
        }
        double[][] columns = new double[layout.numbers.size()][];
        Arrays.setAll(columns, c -> numbers(sheet, layout, layout.numbers.get(c), layout.rules.get(c)));
        return new IdRows(
                keys,
                columns,
                texts.keySet().stream().mapToLong(key -> key).toArray(),
                texts.values().toArray(String[]::new),
                types);
    }

    private static String text(Sheet sheet, Layout layout, int row, int column) {
        long cell = sheet.cell(row, column);
        if (Sheet.isVector(cell)) {
            throw error(sheet, layout, row, column, "a list cannot be an id. Give a whole number or a text.");
        }
        if (sheet.isMissing(cell)) {
            String text = sheet.token(cell).text();
            throw error(
                    sheet,
                    layout,
                    row,
                    column,
                    text.isEmpty()
                            ? "it is empty or null. Drop the row, unless you know its true value."
                            : "'" + text
                                    + "' is a missing value. Drop the row, or give option `na` other spellings if it is an id.");
        }
        return sheet.token(cell).text();
    }

    private static long key(String text, Map<Long, String> texts) {
        if (text.length() == 19
                && text.startsWith("922")
                && text.matches("\\d+")
                && text.compareTo(Long.toString(Long.MAX_VALUE)) <= 0) {
            return Long.parseLong(
                    text); // a sheet keeps a few whole numbers as text, because their bits look like a code
        }
        long key = LevelKeys.hash(text);
        String other = texts.put(key, text);
        requireSame(other == null ? text : other, text);
        return key;
    }

    /** Refuses two texts that have one key. */
    public static void requireSame(String first, String second) {
        if (!first.equals(second)) {
            throw new InputException(
                    "The ids '" + first + "' and '" + second + "' have the same 64-bit hash. Change one of them.");
        }
    }

    private static double[] numbers(Sheet sheet, Layout layout, int column, Rule rule) {
        double[] values = new double[sheet.rows()];
        for (int row = 0; row < values.length; row++) {
            long cell = sheet.cell(row, column);
            values[row] = Sheet.isNumber(cell) ? Double.longBitsToDouble(cell) : number(sheet, layout, row, column);
            if (rule != Rule.BOUND && Double.isInfinite(values[row])) {
                throw error(sheet, layout, row, column, "it is infinite. Give a finite number.");
            }
            if (rule == Rule.NOT_NEGATIVE && values[row] < 0) {
                throw error(
                        sheet,
                        layout,
                        row,
                        column,
                        Numbers.brief(values[row]) + " is negative, so the problem is not convex. Give at least 0.");
            }
        }
        return values;
    }

    private static double number(Sheet sheet, Layout layout, int row, int column) {
        Token token = sheet.token(sheet.cell(row, column));
        if (token.form() == Token.Form.MISSING) {
            throw error(
                    sheet, layout, row, column, "it is empty or null. Drop the row, unless you know its true value.");
        }
        if (!token.isNumeric()) {
            throw error(sheet, layout, row, column, "'" + token.text() + "' is not a number.");
        }
        Boolean asked = layout.heading.conventions().decimalComma();
        boolean comma = asked != null ? asked : layout.heading.decimalComma();
        double value = comma ? token.turned() : token.usual();
        if (Double.isNaN(value)
                || (asked == null
                        && !comma
                        && token.isDoubtful()
                        && token.text().contains(","))) {
            throw error(
                    sheet,
                    layout,
                    row,
                    column,
                    "the decimal mark of '" + token.text()
                            + "' is in doubt. Write all numbers alike, and give option `decimal`.");
        }
        return value;
    }

    /** It names the row by its ids, since only a text file has lines. */
    private static InputException error(Sheet sheet, Layout layout, int row, int column, String message) {
        String ids = layout.ids.stream()
                .filter(id ->
                        id != column && (Sheet.isWholeId(sheet.cell(row, id)) || !sheet.isMissing(sheet.cell(row, id))))
                .map(id -> {
                    long cell = sheet.cell(row, id);
                    return layout.heading.columns().get(id) + " "
                            + Ids.shown(
                                    cell,
                                    Sheet.isWholeId(cell)
                                            ? null
                                            : sheet.token(cell).text());
                })
                .collect(Collectors.joining(" and "));
        return new InputException(
                sheet.place(row) + ", column '" + layout.heading.columns().get(column) + "'"
                        + (ids.isEmpty() ? "" : ", in the row of " + ids) + ": " + message);
    }

    /** Rows whose ids are all whole numbers. */
    public static IdRows numbered(int width, long[] keys, double[]... columns) {
        return new IdRows(keys, columns, new long[0], new String[0], Collections.nCopies(width, Ids.Type.LONG));
    }
}
