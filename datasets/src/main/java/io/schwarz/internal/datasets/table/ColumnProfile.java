package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.rows.RowBlock;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one column holds. */
final class ColumnProfile implements Serializable {
    static final int MAX_CATEGORIES = 10_000;
    private static final long serialVersionUID = 1;

    final String name;
    long numbers;
    long words;
    long vectors;
    long missing;
    double sum;
    /** The distinct texts, until there are too many. */
    final Set<String> distinctWords = new HashSet<>();

    final Set<String> distinctNumbers = new HashSet<>();
    final int numberLimit;
    String firstWord = "";
    String firstMissing = "";
    int leastIndex = Integer.MAX_VALUE;
    int greatestIndex = -1;
    int vectorSize = -1;

    /** The numbers of a label are all kept; of a feature, only as many as might be categories among words. */
    ColumnProfile(String name, boolean label) {
        this.name = name;
        this.numberLimit = label ? MAX_CATEGORIES : 50;
    }

    /** Says whether the value is missing. */
    boolean add(TableRow row, @Nullable Object cell, boolean decimalComma) {
        if (cell == null || (cell instanceof TableRow.Sparse vector && !addVector(row, vector))) {
            firstMissing = missing++ == 0 ? row.place() : firstMissing;
            return true;
        }
        if (cell instanceof TableRow.Sparse) {
            return false;
        }
        double value = Cells.number(cell, decimalComma);
        if (Double.isNaN(value)) {
            firstWord = words++ == 0 ? row.place() + ", column '" + name + "': '" + cell + "'" : firstWord;
            keep(distinctWords, cell, MAX_CATEGORIES);
        } else {
            numbers++;
            sum += finite(row, name, value);
            keep(distinctNumbers, cell, numberLimit);
        }
        return false;
    }

    static double finite(TableRow row, String column, double value) {
        if (Double.isInfinite(value)) {
            throw row.error(column, RowBlock.INFINITE_VALUE);
        }
        return value;
    }

    private boolean addVector(TableRow row, TableRow.Sparse vector) {
        if (vectors++ > 0 && vector.size() != vectorSize) {
            throw row.error(name, "a vector has " + vector.size() + " entries, but others have " + vectorSize + ".");
        }
        vectorSize = vector.size();
        boolean complete = true;
        for (int e = 0; e < vector.indices().length; e++) {
            leastIndex = Math.min(leastIndex, vector.indices()[e]);
            greatestIndex = Math.max(greatestIndex, vector.indices()[e]);
            complete &= !Double.isNaN(finite(row, name, vector.values()[e]));
        }
        return complete;
    }

    private static void keep(Set<String> texts, Object cell, int limit) {
        if (texts.size() <= limit) {
            texts.add(cell.toString());
        }
    }

    void merge(ColumnProfile later) {
        firstWord = words > 0 ? firstWord : later.firstWord;
        firstMissing = missing > 0 ? firstMissing : later.firstMissing;
        numbers += later.numbers;
        words += later.words;
        vectors += later.vectors;
        missing += later.missing;
        sum += later.sum;
        later.distinctWords.forEach(text -> keep(distinctWords, text, MAX_CATEGORIES));
        later.distinctNumbers.forEach(text -> keep(distinctNumbers, text, numberLimit));
        leastIndex = Math.min(leastIndex, later.leastIndex);
        greatestIndex = Math.max(greatestIndex, later.greatestIndex);
        vectorSize = Math.max(vectorSize, later.vectorSize);
    }

    /** The index of a vector's first entry: 1 in LIBSVM, unless a 0 occurs. */
    int base() {
        return vectorSize < 0 && leastIndex > 0 ? 1 : 0;
    }

    /** How many features the column stands for before any text is encoded. */
    long width() {
        return vectors == 0 ? 1 : vectorSize >= 0 ? vectorSize : Math.max(0, greatestIndex + 1L - base());
    }

    /** The distinct values: by size if all are numbers, each in its shortest spelling, and else by code point. */
    List<String> sortedValues(boolean decimalComma) {
        if (words > 0) {
            return Stream.concat(distinctWords.stream(), distinctNumbers.stream())
                    .sorted((a, b) -> Arrays.compare(
                            a.codePoints().toArray(), b.codePoints().toArray()))
                    .toList();
        }
        Map<Double, String> byValue = new TreeMap<>();
        distinctNumbers.stream()
                .sorted(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
                .forEach(text -> byValue.putIfAbsent(
                        Cells.number(text, decimalComma) + 0.0, decimalComma ? text.replace(',', '.') : text));
        return List.copyOf(byValue.values());
    }
}
