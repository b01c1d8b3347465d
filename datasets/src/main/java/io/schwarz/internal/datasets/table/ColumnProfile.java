package io.schwarz.internal.datasets.table;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What one column holds. */
final class ColumnProfile implements Serializable {
    static final int MAX_CATEGORIES = 10_000;
    static final int NUMBERS_AMONG_WORDS = 50;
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
        this.numberLimit = label ? MAX_CATEGORIES : NUMBERS_AMONG_WORDS;
    }

    /** Takes a cell that is no plain number, and says whether its value is missing. A text may have been {@code seen}. */
    boolean add(Sheet sheet, int row, long cell, boolean[] seen) {
        int code = Sheet.code(cell);
        if (code == Sheet.MISSING || (code < 0 && !addVector(sheet, row, ~code))) {
            firstMissing = missing++ == 0 ? sheet.place(row) : firstMissing;
            return true;
        }
        if (code < 0) {
            return false;
        }
        boolean word = Double.isNaN(sheet.values()[code]);
        if (word) {
            firstWord = words++ == 0
                    ? sheet.place(row) + ", column '" + name + "': '" + sheet.texts()[code] + "'"
                    : firstWord;
        } else {
            add(sheet.finite(row, name, sheet.values()[code]));
        }
        if (!seen[code]) {
            seen[code] = true;
            keep(word ? distinctWords : distinctNumbers, sheet.texts()[code], word ? MAX_CATEGORIES : numberLimit);
        }
        return false;
    }

    void add(double number) {
        numbers++;
        sum += number;
    }

    private boolean addVector(Sheet sheet, int row, int vector) {
        Sheet.Vectors all = sheet.vectors();
        int size = all.sizes()[vector];
        if (vectors++ > 0 && size != vectorSize) {
            throw sheet.error(row, name, "a vector has " + size + " entries, but others have " + vectorSize + ".");
        }
        vectorSize = size;
        boolean complete = true;
        for (int e = all.start()[vector]; e < all.start()[vector + 1]; e++) {
            leastIndex = Math.min(leastIndex, all.indices()[e]);
            greatestIndex = Math.max(greatestIndex, all.indices()[e]);
            complete &= !Double.isNaN(sheet.finite(row, name, all.values()[e]));
        }
        return complete;
    }

    private static void keep(Set<String> texts, String text, int limit) {
        if (texts.size() <= limit) {
            texts.add(text);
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
