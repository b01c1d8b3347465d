package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a text table is written, as its first records show.
 *
 * @param delimiter between the fields, or 0 for LIBSVM
 * @param skipped the records before the data: any title, and the header
 * @param header the header's record, or empty if there is none
 * @param indexed whether each row begins with an unnamed index, which is no column
 * @param backslashes whether a quote within quotes has a backslash before it, as Spark writes it
 * @param doubt what may be the cause of any error in the table, as a sentence; or nothing
 */
public record Dialect(
        char delimiter,
        boolean decimalComma,
        int skipped,
        String header,
        boolean indexed,
        boolean backslashes,
        List<String> columns,
        String doubt)
        implements Serializable {
    /** Of two that fit a table equally well, the earlier wins. */
    static final String DELIMITERS = "\t;,|";

    /** Detects the dialect from the first records. A row that holds one of the {@code named} columns is the header. */
    static Dialect of(
            String file, List<String> records, boolean backslashes, Set<String> named, @Nullable Boolean hasHeader) {

        if (Libsvm.describes(records)) {
            return new Dialect('\0', false, 0, "", false, false, Libsvm.COLUMNS, "");
        }
        char delimiter = DELIMITERS
                .chars()
                .mapToObj(candidate -> (char) candidate)
                .max(Comparator.comparingLong(candidate -> agreement(split(records, candidate))))
                .orElseThrow();
        List<List<String>> rows = split(records, delimiter);
        int width = usualWidth(rows);
        if (width < 2 && records.stream().anyMatch(record -> record.contains(" ") || record.indexOf(0) >= 0)) {
            throw new InputException(
                    file
                            + " is not a table that can be read: CSV with commas, semicolons, tabs or bars, LIBSVM, or Parquet.");
        }
        ColumnNames.requireFew(file, width);
        int first = 0;
        while (first < rows.size() - 1 && isTitle(rows.get(first), rows.get(first + 1), width)) {
            first++;
        }
        List<List<String>> below = withoutRepeats(rows.get(first), rows.subList(first + 1, rows.size()));
        boolean comma = hasDecimalCommas(below.isEmpty() ? rows : below, delimiter);
        List<String> top = rows.get(first);
        if (hasHeader != null ? !hasHeader : !isHeader(top, below, named) && !isNumbered(file, top, below, named)) {
            return new Dialect(
                    delimiter,
                    comma,
                    first,
                    "",
                    false,
                    backslashes,
                    IntStream.rangeClosed(1, width).mapToObj(Integer::toString).toList(),
                    "");
        }
        boolean unnamed = top.size() > 1 && (top.get(0).isEmpty() || top.get(0).equals("Unnamed: 0"));
        List<String> names = top.subList(unnamed ? 1 : 0, top.size());
        String doubt = isSecondHeader(below)
                ? file
                        + " seems to have a header of two rows, since the row below its first has words where the others have numbers. Keep one row of names. As it stands: "
                : "";
        return new Dialect(
                delimiter,
                comma,
                first + 1,
                records.get(first),
                unnamed || top.size() == width - 1,
                backslashes,
                distinct(doubt + file, names),
                doubt);
    }

    /** Files that were concatenated repeat their header now and then. A row that is frequent is data. */
    private static List<List<String>> withoutRepeats(List<String> top, List<List<String>> below) {
        List<List<String>> others =
                below.stream().filter(row -> !row.equals(top)).toList();
        return others.size() >= 3 * (below.size() - others.size()) ? others : below;
    }

    /** Whether the first of these rows holds no number, and has a word above most of the columns of numbers. */
    private static boolean isSecondHeader(List<List<String>> rows) {
        if (rows.size() < 3 || rows.get(0).stream().anyMatch(Dialect::isQuantity)) {
            return false;
        }
        List<String> first = rows.get(0);
        List<List<String>> next = rows.subList(1, Math.min(rows.size(), 6));
        int[] numbers = IntStream.range(0, first.size())
                .filter(i -> next.stream().allMatch(row -> i < row.size() && isQuantity(row.get(i))))
                .toArray();
        long words = Arrays.stream(numbers)
                .filter(i -> !Cells.isMissing(first.get(i)))
                .count();
        return words > 0 && 2 * words >= numbers.length;
    }

    private static List<String> distinct(String file, List<String> names) {
        int count = names.size();
        while (count > 1 && names.get(count - 1).isEmpty()) {
            count--; // a delimiter at the end of every line
        }
        Set<String> seen = new LinkedHashSet<>();
        for (int i = 0; i < count; i++) {
            if (!seen.add(names.get(i).isEmpty() ? Integer.toString(i + 1) : names.get(i))) {
                throw new InputException(file + ": two columns are called '" + names.get(i) + "'. Rename one.");
            }
        }
        return List.copyOf(seen);
    }

    private static List<List<String>> split(List<String> records, char delimiter) {
        return records.stream()
                .map(record -> CsvFields.split(record, delimiter))
                .toList();
    }

    private static int usualWidth(List<List<String>> rows) {
        Map<Integer, Long> counts = rows.stream().collect(Collectors.groupingBy(List::size, Collectors.counting()));
        return Collections.max(
                        counts.entrySet(),
                        Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .getKey();
    }

    private static long agreement(List<List<String>> rows) {
        int width = usualWidth(rows);
        return width < 2 ? 0 : rows.stream().filter(row -> row.size() == width).count();
    }

    /**
     * Whether a row is a title above the table: it is short, or a spreadsheet has padded it with empty fields. R's
     * header has no field for the row names, so it is one field short without being a title.
     */
    private static boolean isTitle(List<String> row, List<String> next, int width) {
        boolean shortHeader =
                row.size() == width - 1 && row.size() > 1 && next.stream().anyMatch(cell -> isNumber(cell, false));
        long filled = row.stream().filter(cell -> !cell.isEmpty()).count();
        boolean padded = width > 2 && filled <= 1 && !isNumber(row.get(0), false);
        return padded
                || (row.size() < width
                        && !shortHeader
                        && row.stream().noneMatch(cell -> isNumber(cell, false) && filled > 2));
    }

    /** 1,234 alone could be a thousand, unless semicolons separate the fields. */
    private static boolean hasDecimalCommas(List<List<String>> rows, char delimiter) {
        List<String> cells = rows.stream().flatMap(List::stream).toList();
        Pattern sure = Pattern.compile(
                delimiter == ';'
                        ? "[-+]?\\d*,\\d+([eE][-+]?\\d+)?"
                        : "[-+]?(0,\\d+|\\d+,(\\d\\d?|\\d{4,}))([eE][-+]?\\d+)?");
        return cells.stream().anyMatch(cell -> sure.matcher(cell).matches())
                && cells.stream().noneMatch(cell -> cell.contains(".") && isNumber(cell, false));
    }

    private static boolean isHeader(List<String> top, List<List<String>> below, Set<String> named) {
        boolean allWords = true;
        for (int i = 0; i < top.size(); i++) {
            int column = i;
            String cell = top.get(i);
            boolean word = !isQuantity(cell) && !Cells.isMissing(cell);
            List<String> others = below.stream()
                    .filter(row -> row.size() > column)
                    .map(row -> row.get(column))
                    .toList();
            boolean overNumbers =
                    2 * others.stream().filter(Dialect::isQuantity).count() > others.size();
            // A named number, such as a year, is no column's position if the table has fewer columns.
            if (named.contains(cell) && Cells.number(cell, false) > top.size()) {
                return true;
            }
            if (!Cells.isMissing(cell)
                    && !isNumber(cell, false)
                    && !others.contains(cell)
                    && ((word && overNumbers)
                            || Roles.LABELS.contains(cell.toLowerCase(Locale.ROOT))
                            || named.contains(cell.toLowerCase(Locale.ROOT)))) {
                return true;
            }
            allWords &= cell.isEmpty() || (word && !others.contains(cell));
        }
        return allWords;
    }

    private static boolean isNumber(String cell, boolean comma) {
        return !Double.isNaN(Cells.number(cell, comma));
    }

    private static boolean isQuantity(String cell) {
        return isNumber(cell, false)
                || (cell.chars().anyMatch(Character::isDigit)
                        && cell.length() <= Token.LONGEST
                        && (Amounts.of(CategoryNormaliser.spaced(cell)) != null || Dates.of(cell, null) != null));
    }

    /** Whether the row is the header that pandas gives to columns without names. It could be data too. */
    private static boolean isNumbered(String file, List<String> top, List<List<String>> below, Set<String> named) {
        int shift = top.get(0).isEmpty() ? 1 : 0;
        if (IntStream.range(shift, top.size()).anyMatch(i -> !top.get(i).equals(Integer.toString(i - shift)))) {
            return false;
        }
        boolean ordinary = top.size() < 3
                || (top.size() == 3
                        && below.stream()
                                .anyMatch(row -> row.size() == 3 && row.get(2).equals(top.get(2))));
        if (!ordinary && !named.contains("0")) {
            throw new InputException(
                    file
                            + ": its first row counts 0, 1, 2, ..., and may be a header or data. Give --header yes or --header no.");
        }
        return named.contains("0");
    }

    /** The dialect of a later part of a table. It has the same columns, in any order, or no header. */
    Dialect forLaterPart(String file, List<String> records, boolean escapes) {
        if (!header.isEmpty()) {
            Set<String> names =
                    columns.stream().map(name -> name.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
            Dialect own =
                    of(file, records, escapes || backslashes, names, records.contains(header) ? Boolean.TRUE : null);
            ColumnNames earlier = new ColumnNames(columns);
            long known =
                    own.columns.stream().filter(name -> earlier.find(name) >= 0).count();
            if (!own.header.isEmpty() && known == columns.size() && known == own.columns.size()) {
                return own;
            }
            if (!own.header.isEmpty() && (known > 0 || records.size() > 1)) {
                throw new InputException(file + " has other columns than the parts before it. "
                        + new ColumnNames(own.columns).listing());
            }
        }
        return new Dialect(delimiter, decimalComma, 0, header, indexed, escapes || backslashes, columns, "");
    }

    /** The parser for records in this dialect. */
    Records.Parser parser(SheetBuilder sheet) {
        return delimiter == 0 ? new Libsvm(sheet) : new Csv(this, sheet);
    }
}
