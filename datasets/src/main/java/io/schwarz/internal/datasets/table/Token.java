package io.schwarz.internal.datasets.table;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The possible meanings of a cell's text. Numbers such as 1,234 and dates such as 01/02/2024 can be read in two
 * conventions, so a token holds both values until its column decides.
 *
 * @param usual its value with a decimal point, or with the month first; NaN if it cannot be read so
 * @param turned its value with a decimal comma, or with the day first; NaN if it cannot be read so
 */
public record Token(String text, Form form, double usual, double turned) implements Serializable {
    /** The spellings of false and true, in pairs. */
    public static final List<String> TRUTHS = List.of(
            "false",
            "true",
            "no",
            "yes",
            "f",
            "t",
            "n",
            "y",
            "off",
            "on",
            "falsch",
            "wahr",
            "nein",
            "ja",
            "faux",
            "vrai",
            "non",
            "oui",
            "falso",
            "verdadero");

    /** No date or amount is longer. */
    static final int LONGEST = 64;

    private static final Pattern CODE = Pattern.compile("0\\d+\\.\\d+");

    /**
     * {@code PADDED} is digits with a leading zero, as in the postcode 01234 or the diagnosis 003.1. {@code AMOUNT} is a number with a thousands
     * separator, a decimal comma, a currency or a per cent sign. {@code TRUTH} is one of {@link #TRUTHS}.
     */
    enum Form {
        MISSING,
        NUMBER,
        PADDED,
        AMOUNT,
        DATE,
        TRUTH,
        WORD
    }

    Token(String text, Form form, double value) {
        this(text, form, value, value);
    }

    static Token of(String written, Heading heading) {
        Conventions conventions = heading.conventions();
        String text = conventions.literal() ? written : CategoryNormaliser.spaced(written);
        if (conventions.isMissing(text)) {
            return new Token(written, Form.MISSING, Double.NaN);
        }
        double plain = Cells.number(text, conventions.literal() && heading.decimalComma());
        if (conventions.literal()) {
            return new Token(written, Double.isNaN(plain) ? Form.WORD : Form.NUMBER, plain);
        }
        if (conventions.isCurrent() && isCodeWithPoint(text)) {
            return new Token(written, Form.PADDED, plain, Double.NaN);
        }
        if (!Double.isNaN(plain) && text.indexOf('.') < 0) {
            boolean padded =
                    text.length() > 1 && text.charAt(0) == '0' && text.chars().allMatch(Character::isDigit);
            return new Token(written, padded ? Form.PADDED : Form.NUMBER, plain);
        }
        if (text.length() <= LONGEST && text.chars().anyMatch(Character::isDigit)) {
            Amounts.Amount amount = Amounts.of(text);
            if (amount != null) {
                return new Token(
                                written,
                                Double.isNaN(plain) ? Form.AMOUNT : Form.NUMBER,
                                amount.withPoint(),
                                amount.withComma())
                        .under(conventions.decimalComma());
            }
            double[] days = Dates.of(text, conventions.firstYear());
            if (days != null) {
                return new Token(written, Form.DATE, days[0], days[1]).under(conventions.dayFirst());
            }
        }
        int truth = TRUTHS.indexOf(text.toLowerCase(Locale.ROOT));
        return truth >= 0
                ? new Token(written, Form.TRUTH, truth % 2)
                : new Token(written, Double.isNaN(plain) ? Form.WORD : Form.NUMBER, plain);
    }

    static boolean isCodeWithPoint(String text) {
        return text.startsWith("0") && CODE.matcher(text).matches();
    }

    /** The token with only the value in the convention that the user has chosen, if they have chosen one. */
    private Token under(@Nullable Boolean isTurned) {
        return isTurned == null || !isDoubtful() ? this : new Token(text, form, value(isTurned));
    }

    /** Its value in one convention, or in the other if it has only that. */
    double value(boolean isTurned) {
        return Double.isNaN(usual) || (isTurned && !Double.isNaN(turned)) ? turned : usual;
    }

    /** Whether both conventions give it a value, and those differ. */
    boolean isDoubtful() {
        return usual < turned || usual > turned;
    }

    boolean isQuantity() {
        return isNumeric() || form == Form.DATE;
    }

    boolean isNumeric() {
        return form == Form.NUMBER || form == Form.PADDED || form == Form.AMOUNT;
    }
}
