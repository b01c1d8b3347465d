package io.schwarz.internal.datasets.table;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether 1,234 is a thousand, and whether 01/02/2024 is in January. The user's option comes first, then the
 * other cells of the column, and then the other columns. A result of true means a decimal comma, or the day first.
 */
final class Ambiguity {
    /** So many distinct numbers with three digits after their mark, and none with fewer, are not a coincidence. */
    private static final int TELLING = 30;

    private Ambiguity() {}

    /** Whether a column's own cells have decimal commas, or the day first; or null if they do not tell. */
    static @Nullable Boolean own(ColumnProfile column) {
        return column.has(ColumnProfile.Sign.ONLY_TURNED) == column.has(ColumnProfile.Sign.ONLY_USUAL)
                ? null
                : column.has(ColumnProfile.Sign.ONLY_TURNED);
    }

    /** The error message for a column that is written in both conventions, or null. */
    static @Nullable String conflict(ColumnProfile column) {
        if (!column.has(ColumnProfile.Sign.ONLY_TURNED) || !column.has(ColumnProfile.Sign.ONLY_USUAL)) {
            return null;
        }
        ColumnProfile.Example usual = column.example(ColumnProfile.Sign.ONLY_USUAL);
        return column.cite(ColumnProfile.Sign.ONLY_TURNED)
                + (isDate(column)
                        ? " has the day first, but '" + usual.text() + "' the month"
                        : " has a decimal comma, but '" + usual.text() + "' a point")
                + " (" + usual.place() + "). Write them alike.";
    }

    static boolean isDate(ColumnProfile column) {
        return column.count(Token.Form.DATE) > 0;
    }

    /**
     * The user's choice, or else the column's own convention, or else the one on which all other columns of its kind
     * agree. It is null if none of them decides.
     */
    static @Nullable Boolean settled(ColumnProfile column, List<ColumnProfile> others, Conventions conventions) {
        Boolean said = isDate(column) ? conventions.dayFirst() : conventions.decimalComma();
        if (said != null || own(column) != null) {
            return said != null ? said : own(column);
        }
        List<Boolean> told = others.stream()
                .filter(other -> isDate(other) == isDate(column))
                .map(Ambiguity::own)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        return told.size() == 1 ? told.get(0) : null;
    }

    /** One column for each convention that some of these show, which is all that {@link #settled} needs of them. */
    static List<ColumnProfile> telling(Stream<ColumnProfile> columns) {
        Map<String, ColumnProfile> examples = new TreeMap<>();
        columns.filter(column -> own(column) != null)
                .forEach(column -> examples.putIfAbsent(isDate(column) + " " + own(column), column));
        return List.copyOf(examples.values());
    }

    /**
     * Guesses whether ambiguous numbers have a decimal comma, and warns unless they are ordinary decimals with a point.
     * The mark is probably a thousands separator if the column has unmarked values from 100 to 999 and none above.
     */
    static boolean guess(ColumnProfile column, char delimiter, Consumer<String> warnings) {
        boolean comma = column.example(ColumnProfile.Sign.DOUBTFUL).text().contains(",");
        boolean grouped = column.has(ColumnProfile.Sign.HUNDREDS)
                && !column.has(ColumnProfile.Sign.THOUSANDS)
                && column.quantities.uses().size() >= TELLING;
        boolean separates = delimiter == ';' ? grouped : comma && !column.has(ColumnProfile.Sign.THOUSANDS);
        if (comma || grouped || delimiter == ';') {
            warnings.accept(column.cite(ColumnProfile.Sign.DOUBTFUL) + " is ambiguous, and no other cell tells. Its "
                    + (comma ? "comma" : "point") + " is read as "
                    + (separates ? "a thousands separator" : "the decimal mark") + "; if it is not, give --decimal "
                    + (comma != separates ? "point." : "comma."));
        }
        return comma != separates;
    }
}
