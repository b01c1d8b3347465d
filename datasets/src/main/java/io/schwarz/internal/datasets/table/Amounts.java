package io.schwarz.internal.datasets.table;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Numbers as people write them: with thousands separators, a currency or a per cent sign, or in the brackets of
 * accounts. The patterns are public because the stored pipeline reads by them too.
 */
public final class Amounts {
    private static final String CURRENCY =
            "(?:[A-Z]{0,2}\\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|BRL|SEK|NOK|DKK|PLN|CZK|Rs\\.?|kr\\.?|z\u0142|K\u010d)";

    /** Characters that stand for the plainer ones of {@link #PLAIN_SIGNS}. */
    public static final String SIGNS = "\u2212\u2019";

    public static final String PLAIN_SIGNS = "-'";

    /** Its group {@link #DIGITS} is the number itself. */
    public static final String DECORATED = "^(?=[^()]*$|\\([^()+-]*\\)$)(?:\\(|[-+](?![^\\d]*[-+]))?(" + CURRENCY
            + "?) ?[-+]?" + "([\\d.,](?:[\\d.,' ]*[\\d.,])?(?:[eE][-+]?\\d+)?) ?(" + CURRENCY + "|%|)\\)?$";

    public static final int DIGITS = 2;

    /** That group where the decimal mark is a point. Thousands come in threes, or in India's twos. */
    public static final String POINTED =
            "^(?:(?:\\d+|[1-9]\\d{0,2}(?:(?:,\\d{3}){1,9}|(?:[ ']\\d{3}){1,9})|[1-9]\\d?(?:,\\d\\d){1,9},\\d{3})(?:\\.\\d*)?|\\.\\d+)(?:[eE][-+]?\\d+)?$";

    public static final String SEPARATORS = "[, ']";
    public static final String NEGATIVE = "^[^\\d]*[-(]";

    private static final Pattern WHOLE = Pattern.compile(DECORATED);
    private static final Pattern NUMBER = Pattern.compile(POINTED);

    /** What a text is worth if the decimal mark is a point, and if it is a comma. One of the two may be NaN. */
    record Amount(double withPoint, double withComma) {}

    private Amounts() {}

    static @Nullable Amount of(String written) {
        String text = written;
        for (int k = 0; k < SIGNS.length(); k++) {
            text = text.replace(SIGNS.charAt(k), PLAIN_SIGNS.charAt(k));
        }
        Matcher parts = WHOLE.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        String before = text.substring(0, parts.start(DIGITS));
        boolean percent = parts.group(DIGITS + 1).equals("%");
        double divisor = (before.contains("-") || before.contains("(") ? -1 : 1) * (percent ? 100 : 1);
        String digits = parts.group(DIGITS);
        Amount amount = new Amount(
                pointed(digits) / divisor,
                pointed(digits.replace('.', ';').replace(',', '.').replace(';', ',')) / divisor);
        return Double.isNaN(amount.withPoint) && Double.isNaN(amount.withComma) ? null : amount;
    }

    /** The letters and currency signs of an amount, but for that of an exponent. */
    static Optional<String> currency(String amount) {
        StringBuilder signs = new StringBuilder();
        for (int i = 0; i < amount.length(); i++) {
            char sign = amount.charAt(i);
            boolean exponent = (sign == 'e' || sign == 'E') && i + 1 < amount.length() && amount.charAt(i + 1) <= '9';
            if ((Character.isLetter(sign) && !exponent) || Character.getType(sign) == Character.CURRENCY_SYMBOL) {
                signs.append(sign);
            }
        }
        return signs.isEmpty() ? Optional.empty() : Optional.of(signs.toString());
    }

    private static double pointed(String digits) {
        return NUMBER.matcher(digits).matches()
                ? Cells.number(digits.replace(",", "").replace(" ", "").replace("'", ""), false)
                : Double.NaN;
    }
}
