package io.schwarz.internal.datasets.table;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The type of a column, inferred from its own cells. */
enum ColumnType {
    NUMBER(Encoding.Kind.NUMBER),
    BOOLEAN(Encoding.Kind.BOOLEAN),
    DATE(Encoding.Kind.DATE),
    CATEGORY(Encoding.Kind.TEXT),
    VECTOR(Encoding.Kind.VECTOR),
    /** Numbers that count or identify the rows. */
    SERIAL(Encoding.Kind.NUMBER),
    /** Phrases, of which many are new. */
    FREE_TEXT(Encoding.Kind.TEXT),
    /** A new text in nearly every row. */
    IDENTIFIER(Encoding.Kind.TEXT),
    /** Numbers or dates with something else among them. */
    MIXED(Encoding.Kind.TEXT);

    private static final Pattern ID = Pattern.compile("(?i:(.*[^a-z])?(id|index|key))|.*[a-z](Id|ID)");
    private static final int FEWEST_NAMES = 10;
    static final double NEARLY_ALL = 0.8;

    /** Words in up to this fraction of the cells are taken for typing errors. */
    private static final double STRAY = 0.05;

    /** Free text has more than this ratio of distinct values to cells, and {@link #PHRASE} words a value on average. */
    private static final double MANY = 0.3;

    private static final int PHRASE = 4;

    final Encoding.Kind kind;

    ColumnType(Encoding.Kind kind) {
        this.kind = kind;
    }

    /** Whether its whole numbers may be codes, and have not all been listed. */
    static boolean needsListing(ColumnProfile column) {
        return !column.listed
                && column.quantities.isFull()
                && (2 * column.wordCount() >= column.present()
                        || column.count(Token.Form.PADDED) > 0
                        || (column.run.areWhole() && isNamedAsId(column) && !column.run.countRows()));
    }

    static boolean isNamedAsId(ColumnProfile column) {
        return ID.matcher(column.name).matches();
    }

    /** The user may have said that it is {@code categorical}, or that its numbers are quantities: {@code numeric}. */
    static ColumnType of(ColumnProfile column, boolean categorical, boolean numeric) {
        long dates = column.count(Token.Form.DATE);
        if (column.vectors > 0) {
            return VECTOR;
        }
        if (categorical) {
            return CATEGORY;
        }
        if (column.wordCount() == 0 && dates == 0) {
            return numeric ? NUMBER : ofNumbers(column);
        }
        if (dates == column.present()) {
            return DATE;
        }
        if (column.count(Token.Form.WORD) + dates == 0 && column.run.areBits() && hasOneAlphabet(column)) {
            return BOOLEAN;
        }
        if (isMixed(column)) {
            return areMostlyDistinct(column.words) && column.wordCount() > MANY * column.present() ? IDENTIFIER : MIXED;
        }
        Vocabulary texts = column.texts();
        return areMostlyDistinct(texts) ? IDENTIFIER : isProse(texts) ? FREE_TEXT : CATEGORY;
    }

    private static ColumnType ofNumbers(ColumnProfile column) {
        if (hasCodesWithPoint(column)) {
            return CATEGORY;
        }
        boolean padded =
                column.count(Token.Form.PADDED) > 0 && column.count(Token.Form.AMOUNT) == 0 && column.run.areWhole();
        boolean named = isNamedAsId(column) && column.run.areWhole();
        if (column.run.countRows() || ((padded || named) && areMostlyDistinct(column.quantities))) {
            return SERIAL;
        }
        return padded ? CATEGORY : column.run.areBits() && column.present() > 0 ? BOOLEAN : NUMBER;
    }

    /**
     * Whether its numbers are codes such as 003.1 and 003.10. Measurements that are padded to a fixed width have many values,
     * and the same number of decimals in all.
     */
    static boolean hasCodesWithPoint(ColumnProfile column) {
        if (!column.has(ColumnProfile.Sign.PADDED) || column.run.areWhole() || column.count(Token.Form.AMOUNT) > 0) {
            return false;
        }
        Set<String> texts = column.quantities.uses().keySet();
        long lengths = texts.stream()
                .map(text -> text.contains(".") ? text.length() - text.indexOf('.') : 0)
                .distinct()
                .count();
        return texts.stream().anyMatch(Token::isCodeWithPoint)
                && !areMostlyDistinct(column.quantities)
                && (lengths > 1 || texts.size() <= ColumnProfile.NUMBERS_AMONG_WORDS);
    }

    /** T beside Y, or F beside N, are categories. */
    private static boolean hasOneAlphabet(ColumnProfile column) {
        return column.words.uses().keySet().stream()
                        .map(text -> CategoryNormaliser.spaced(text).toLowerCase(Locale.ROOT))
                        .filter(text -> text.length() == 1)
                        .map(text -> Token.TRUTHS.indexOf(text) / 2)
                        .distinct()
                        .count()
                <= 1;
    }

    /** Numbers may be categories if they are fewer than the words, or codes, or a few amounts beside a common word. */
    private static boolean isMixed(ColumnProfile column) {
        if (column.wordCount() > 0 && hasCodesWithPoint(column)) {
            return false;
        }
        if (column.listed
                ? column.quantities.uses().size() > ColumnProfile.NUMBERS_AMONG_WORDS
                        && !column.run.areWhole()
                        && column.count(Token.Form.NUMBER) > ColumnProfile.NUMBERS_AMONG_WORDS
                : column.quantities.isFull()) {
            return true;
        }
        boolean codes = column.count(Token.Form.PADDED) > 0 && column.run.areWhole() && column.wordCount() > 0;
        boolean bands = column.wordCount() > STRAY * column.present()
                && 2 * column.count(Token.Form.NUMBER) <= column.present();
        return !codes && !bands && 2 * column.wordCount() < column.present();
    }

    private static boolean areMostlyDistinct(Vocabulary texts) {
        return texts.isFull() ? !texts.repeats : texts.uses().size() >= FEWEST_NAMES && texts.novelty() > NEARLY_ALL;
    }

    private static boolean isProse(Vocabulary texts) {
        return texts.uses().size() >= FEWEST_NAMES
                && texts.novelty() > MANY
                && texts.uses().keySet().stream()
                                .mapToInt(text -> text.split(" ").length)
                                .average()
                                .orElse(0)
                        >= PHRASE;
    }
}
