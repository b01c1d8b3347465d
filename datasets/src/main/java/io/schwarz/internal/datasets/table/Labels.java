package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** The classes of a table. */
record Labels(List<Vocabulary.Value> classes, boolean numeric, boolean tooMany) {
    private static final int MAX_CLASSES = 2000;
    private static final int MOST_FRACTIONS = 20;
    private static final int RARE = 2;
    private static final int NAMED = 5;
    private static final int FEWEST_COUNTS = 5;

    /** The highest third of a count's values has at most this share of the rows. */
    private static final double TAIL = 0.12;

    /** Among so many numbers for each word, the words are slips. */
    private static final int NUMBERS_TO_A_SLIP = 20;

    static Labels of(ColumnProfile column, Heading heading) {
        Vocabulary texts = column.texts();
        List<Vocabulary.Value> numbers = texts.numbers(heading.decimalComma());
        List<Vocabulary.Value> classes =
                numbers != null ? numbers : texts.values(heading.conventions().folding());
        boolean fractions = column.wordCount() == 0
                && !Ambiguity.isDate(column)
                && (!column.run.areWhole() || column.count(Token.Form.AMOUNT) > 0);
        return new Labels(
                classes,
                numbers != null,
                classes.size() > MAX_CLASSES || (fractions && classes.size() > MOST_FRACTIONS));
    }

    List<String> names() {
        return classes.stream().map(Vocabulary.Value::name).toList();
    }

    /** Whether the classes are whole numbers whose frequencies rise to one peak and then taper off, as those of counts do. */
    boolean areCounts() {
        if (!numeric
                || classes.size() < FEWEST_COUNTS
                || !names().stream().allMatch(name -> name.matches("\\d{1,6}(\\.0+)?"))) {
            return false;
        }
        long[] rows = classes.stream().mapToLong(value -> value.use().count()).toArray();
        long peak = Arrays.stream(rows).max().orElseThrow();
        long lowest = Long.MAX_VALUE;
        // The last class may collect all higher counts.
        for (int k = 0; k < rows.length - 1; k++) {
            lowest = rows[k] == peak || lowest < Long.MAX_VALUE ? Math.min(lowest, rows[k]) : lowest;
            if (rows[k] - lowest > 4 * Math.sqrt((double) rows[k] + lowest)) {
                return false;
            }
        }
        return Arrays.stream(rows, rows.length - rows.length / 3, rows.length).sum()
                < TAIL * Arrays.stream(rows).sum();
    }

    void check(String table, ColumnProfile column, Consumer<String> warnings) {
        if (tooMany) {
            throw new InputException(
                    table + ", column '" + column.name + "': it has "
                            + (classes.size() > MAX_CLASSES ? "thousands of" : classes.size())
                            + " different values, like a regression target, but no --family says so. Give one such as --family gaussian or --family poisson, or name another --label.");
        }
        if (column.wordCount() > 0 && column.numbers() > NUMBERS_TO_A_SLIP * column.wordCount()) {
            throw new InputException(column.cite(ColumnProfile.Sign.WORD)
                    + " stands among numbers. Correct it, or leave the cell empty if the label is missing.");
        }
        List<String> rare = classes.stream()
                .filter(value -> value.use().count() <= RARE)
                .map(value -> "'" + value.name() + "' (" + value.use().place() + ")")
                .toList();
        if (!rare.isEmpty() && rare.size() < classes.size()) {
            warnings.accept((rare.size() == 1 ? "A class has" : rare.size() + " classes have")
                    + " only one or two rows, and may be a slip: "
                    + String.join(", ", rare.subList(0, Math.min(NAMED, rare.size())))
                    + (rare.size() > NAMED ? ", ..." : "."));
        }
    }
}
