package io.schwarz.internal.datasets.table;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Dates and times as days since 1970, in UTC where they name an offset. Every form is first rewritten as ISO's. The
 * patterns are public because the stored pipeline reads by them too.
 */
public final class Dates {
    public static final String MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec";

    /** Year, month, day, hour, minute, second, am or pm, and the offset's sign, hours and minutes. In lower case. */
    public static final String ISO =
            "^(\\d{4})-(\\d\\d?|[a-z]{3})-(\\d\\d?)(?:(?:t|,? )([01]?\\d|2[0-4]):([0-5]\\d)(?::([0-6]\\d(?:\\.\\d+)?))?"
                    + "(?: ?([ap])m)? ?(?:z|utc|gmt)?(?:([-+])(\\d\\d):?(\\d\\d)?)?)?$";

    private static final String MONTH =
            "(" + MONTHS.replace(' ', '|') + ")(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\\.?";
    private static final Pattern STAMP = Pattern.compile(ISO);
    private static final Pattern SHORT_YEAR =
            Pattern.compile("\\d\\d?(?:[-/.]\\d\\d?[-/.]|\\.?[- /]?\\p{Alpha}+\\.?,?[- /]?)\\d\\d(?!\\d)");

    /** Years of two digits run from here unless the user says otherwise, as in POSIX. */
    static final int FIRST_YEAR = 1969;

    /** By their first year, the rewrites with the month first and those with the day first. */
    private static final Map<Integer, List<List<Rewrite>>> REWRITES = new ConcurrentHashMap<>();

    /** A step towards ISO's form. */
    public record Rewrite(Pattern pattern, String replacement) {
        Rewrite(String pattern, String replacement) {
            this(Pattern.compile(pattern), replacement);
        }
    }

    private Dates() {}

    public static List<Rewrite> rewrites(boolean dayFirst, @Nullable Integer firstYear) {
        return REWRITES.computeIfAbsent(
                        Objects.requireNonNullElse(firstYear, FIRST_YEAR),
                        year -> List.of(inOrder("~$4-$1-$3", year), inOrder("~$4-$3-$1", year)))
                .get(dayFirst ? 1 : 0);
    }

    /** A tilde marks a year that may lack its century. 1.2.10 is a version. */
    private static List<Rewrite> inOrder(String order, int firstYear) {
        int tens = firstYear % 100 / 10;
        String fromFirst = tens + "[" + firstYear % 10 + "-9]" + (tens < 9 ? "|[" + (tens + 1) + "-9]\\d" : "");
        return List.of(
                new Rewrite("^(\\d{4})[/.](\\d\\d?)[/.]", "$1-$2-"),
                new Rewrite("^(\\d\\d?)([-/])(\\d\\d?)\\2(\\d{4}|(?<=/)\\d\\d)", order),
                new Rewrite(
                        "^(?=\\d\\d\\.\\d\\d\\.|[\\d.]{4,6}\\d{4})(\\d\\d?)\\.(\\d\\d?)\\.(\\d{4}|\\d\\d)",
                        "~$3-$2-$1"),
                new Rewrite("^(\\d\\d?)\\.?[- /]?" + MONTH + ",?[- /]?(\\d{4}|\\d\\d)", "~$3-$2-$1"),
                new Rewrite("^" + MONTH + " (\\d\\d?)(?:st|nd|rd|th)?,? (\\d{4})", "$3-$1-$2"),
                new Rewrite("^~(?=(" + fromFirst + ")-)", Integer.toString(firstYear / 100)),
                new Rewrite("^~(?=\\d\\d-)", Integer.toString(firstYear / 100 + 1)),
                new Rewrite("^~", ""),
                new Rewrite("^(?=\\d\\d?:\\d\\d)", "1970-01-01 "));
    }

    static int year(double days) {
        return LocalDate.ofEpochDay((long) Math.floor(days)).getYear();
    }

    /** Whether a date has a year of two digits whose century is in doubt. All programs put 00 to 29 after 2000. */
    static boolean lacksCentury(Token date) {
        return SHORT_YEAR.matcher(date.text()).lookingAt()
                && (year(date.value(false)) < 2000 || year(date.value(false)) > 2029);
    }

    /** The days if the month comes first, and if the day does; or null if it is no date either way. */
    static double @Nullable [] of(String written, @Nullable Integer firstYear) {
        String text = written.toLowerCase(Locale.ROOT);
        double iso = days(text);
        if (!Double.isNaN(iso)) {
            return new double[] {iso, iso};
        }
        boolean either = Character.isDigit(text.charAt(0));
        if (!either && (text.length() < 3 || !MONTHS.contains(text.substring(0, 3)))) {
            return null;
        }
        double[] both = {
            days(rewritten(text, rewrites(false, firstYear))), days(rewritten(text, rewrites(true, firstYear)))
        };
        return Double.isNaN(both[0]) && Double.isNaN(both[1]) ? null : both;
    }

    private static String rewritten(String written, List<Rewrite> rewrites) {
        String text = written;
        for (Rewrite rewrite : rewrites) {
            Matcher start = rewrite.pattern.matcher(text);
            text = start.lookingAt() ? start.replaceFirst(rewrite.replacement) : text;
        }
        return text;
    }

    private static double days(String text) {
        Matcher parts = STAMP.matcher(text);
        if (!parts.matches()) {
            return Double.NaN;
        }
        int year = (int) number(parts, 1);
        int month = parts.group(2).length() == 3 ? (MONTHS.indexOf(parts.group(2)) + 4) / 4 : (int) number(parts, 2);
        int day = (int) number(parts, 3);
        if (month < 1 || month > 12 || !YearMonth.of(year, month).isValidDay(day)) {
            return Double.NaN;
        }
        double hour = parts.group(7) == null
                ? number(parts, 4)
                : number(parts, 4) % 12 + (parts.group(7).equals("p") ? 12 : 0);
        double offset = ("-".equals(parts.group(8)) ? -1 : 1) * (60 * number(parts, 9) + number(parts, 10));
        return LocalDate.of(year, month, day).toEpochDay()
                + (60 * (60 * hour + number(parts, 5) - offset) + number(parts, 6)) / 86_400;
    }

    private static double number(Matcher parts, int group) {
        return parts.group(group) == null ? 0 : Cells.number(parts.group(group), false);
    }
}
