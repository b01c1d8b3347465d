package io.schwarz.internal.datasets.table;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/**
 * A summary of one column's cells: how many have each form, their distinct texts, and examples for messages. The
 * profiles of consecutive parts of a table can be merged.
 */
final class ColumnProfile implements Serializable {
    /** A profile lists so many distinct texts. A column with more needs a {@link Dictionary}. */
    static final int MOST_LISTED = 10_000;

    static final int NUMBERS_AMONG_WORDS = 50;
    private static final long serialVersionUID = 1;
    private static final int QUOTED = 40;

    /**
     * The kinds of cell of which the first is kept as an example. {@code ONLY_USUAL} and {@code ONLY_TURNED} cells can
     * be read in just one of the two conventions of a {@link Token}, and {@code DOUBTFUL} ones in both, with different
     * values. {@code HUNDREDS} and {@code THOUSANDS} are unambiguous values from 100 and from 1000. A {@code SHORT_YEAR} is
     * a date whose century is a guess.
     */
    enum Sign {
        MISSING,
        NUMBER,
        DATE,
        WORD,
        ONLY_USUAL,
        ONLY_TURNED,
        DOUBTFUL,
        HUNDREDS,
        THOUSANDS,
        PADDED,
        SHORT_YEAR
    }

    /** A cell's file and line, and its text, for a message. */
    record Example(String place, String text) implements Serializable {}

    final String name;

    /**
     * Whether its distinct numbers are collected up to {@link #MOST_LISTED}, because they may be codes. Otherwise
     * only {@link #NUMBERS_AMONG_WORDS} of them are.
     */
    final boolean listed;

    Vocabulary words = new Vocabulary(MOST_LISTED);
    Vocabulary quantities;
    final Vocabulary gaps = new Vocabulary(NUMBERS_AMONG_WORDS);
    final Set<String> currencies = new TreeSet<>();
    final NumberSummary run = new NumberSummary();
    final Map<Sign, Example> examples = new EnumMap<>(Sign.class);
    long vectors;

    /** Whether the label jumps about from each of its whole numbers to the next. See {@link Roughness}. */
    boolean rough;

    private final long[] forms = new long[Token.Form.values().length];

    /** How much the sum of the values grows if they are read with a decimal comma, or with the day first. */
    private double turnedExcess;

    private int leastIndex = Integer.MAX_VALUE;
    private int greatestIndex = -1;
    private int vectorSize = -1;

    ColumnProfile(String name, boolean listed) {
        this.name = name;
        this.listed = listed;
        quantities = new Vocabulary(listed ? MOST_LISTED : NUMBERS_AMONG_WORDS);
    }

    long count(Token.Form form) {
        return forms[form.ordinal()];
    }

    long numbers() {
        return count(Token.Form.NUMBER) + count(Token.Form.PADDED) + count(Token.Form.AMOUNT);
    }

    long wordCount() {
        return count(Token.Form.WORD) + count(Token.Form.TRUTH);
    }

    long present() {
        return numbers() + count(Token.Form.DATE) + wordCount();
    }

    double mean(boolean turned) {
        return present() == 0 ? 0 : (run.sum + (turned ? turnedExcess : 0)) / present();
    }

    /** Adds a cell that was stored as a number, without its text. */
    void add(Sheet sheet, int row, long cell) {
        forms[Token.Form.NUMBER.ordinal()]++;
        run.add(Double.longBitsToDouble(cell));
        if (listed && !quantities.isFull()) {
            quantities.add(sheet.token(cell).text(), new Vocabulary.Use(1, sheet.place(row)));
        }
    }

    /**
     * Adds a text that occurs {@code count} times in a sheet, first in this row. The caller has already added its
     * values to {@link #run}.
     */
    void add(Sheet sheet, int row, Token token, int count) {
        forms[token.form().ordinal()] += count;
        boolean quantity = token.isQuantity();
        Vocabulary vocabulary = quantity ? quantities : token.form() == Token.Form.MISSING ? gaps : words;
        if (!vocabulary.isFull()) {
            vocabulary.add(token.text(), new Vocabulary.Use(count, sheet.place(row)));
        }
        if (token.form() == Token.Form.PADDED) {
            remember(Sign.PADDED, sheet, row, token.text());
        }
        if (token.form() == Token.Form.DATE && !has(Sign.SHORT_YEAR) && Dates.lacksCentury(token)) {
            remember(Sign.SHORT_YEAR, sheet, row, token.text());
        }
        if (token.form() == Token.Form.AMOUNT) {
            Amounts.currency(token.text()).ifPresent(currencies::add);
        }
        remember(
                vocabulary == gaps ? Sign.MISSING : !quantity ? Sign.WORD : token.isNumeric() ? Sign.NUMBER : Sign.DATE,
                sheet,
                row,
                token.text());
        if (quantity) {
            double size = Math.abs(sheet.finite(row, name, token.value(false)));
            turnedExcess += count * (token.value(true) - token.value(false));
            if (token.usual() != token.turned()) {
                remember(
                        token.isDoubtful()
                                ? Sign.DOUBTFUL
                                : Double.isNaN(token.usual()) ? Sign.ONLY_TURNED : Sign.ONLY_USUAL,
                        sheet,
                        row,
                        token.text());
            } else if (size >= 100) {
                remember(size < 1000 ? Sign.HUNDREDS : Sign.THOUSANDS, sheet, row, token.text());
            }
        }
    }

    private void remember(Sign sign, Sheet sheet, int row, String text) {
        if (!examples.containsKey(sign)) {
            examples.put(
                    sign,
                    new Example(sheet.place(row), text.length() > QUOTED ? text.substring(0, QUOTED) + "..." : text));
        }
    }

    boolean has(Sign sign) {
        return examples.containsKey(sign);
    }

    Example example(Sign sign) {
        return Objects.requireNonNull(examples.get(sign));
    }

    /** The start of a message about the first such cell. */
    String cite(Sign sign) {
        return example(sign).place + ", column '" + name + "': '" + example(sign).text + "'";
    }

    /** Adds a vector, and returns whether it has a missing value. */
    boolean addVector(Sheet sheet, int row, int vector) {
        Sheet.Vectors all = sheet.vectors();
        int size = all.sizes()[vector];
        if (vectors++ > 0 && size != vectorSize) {
            throw sheet.error(row, name, "a vector has " + size + " entries, but others have " + vectorSize + ".");
        }
        vectorSize = size;
        boolean lacks = false;
        for (int e = all.start()[vector]; e < all.start()[vector + 1]; e++) {
            leastIndex = Math.min(leastIndex, all.indices()[e]);
            greatestIndex = Math.max(greatestIndex, all.indices()[e]);
            lacks |= Double.isNaN(sheet.finite(row, name, all.values()[e]));
        }
        if (lacks) {
            forms[Token.Form.MISSING.ordinal()]++;
            remember(Sign.MISSING, sheet, row, "");
        }
        return lacks;
    }

    void merge(ColumnProfile later) {
        Arrays.setAll(forms, form -> forms[form] + later.forms[form]);
        later.examples.forEach(examples::putIfAbsent);
        words.addAll(later.words);
        quantities.addAll(later.quantities);
        gaps.addAll(later.gaps);
        currencies.addAll(later.currencies);
        run.merge(later.run);
        vectors += later.vectors;
        rough |= later.rough;
        turnedExcess += later.turnedExcess;
        leastIndex = Math.min(leastIndex, later.leastIndex);
        greatestIndex = Math.max(greatestIndex, later.greatestIndex);
        vectorSize = Math.max(vectorSize, later.vectorSize);
    }

    /** Its distinct words, numbers and dates together, as far as they were collected. */
    Vocabulary texts() {
        return words.union(quantities);
    }

    void complete(Dictionary all) {
        words = all.words;
        quantities = all.quantities;
    }

    /** The index of a vector's first entry: 1 in LIBSVM, unless a 0 occurs. */
    int base() {
        return vectorSize < 0 && leastIndex > 0 ? 1 : 0;
    }

    /** How many features the column stands for before any text is encoded. */
    long width() {
        return vectors == 0 ? 1 : vectorSize >= 0 ? vectorSize : Math.max(0, greatestIndex + 1L - base());
    }
}
