package io.schwarz.internal.datasets.table;

import java.io.Serializable;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Normalises the spellings of a category. Two texts are the same category if they have the same key.
 *
 * @param literal whether texts are compared exactly, as in a model of format 1
 * @param unpadded whether leading zeros are ignored, as when a spreadsheet has dropped them
 */
public record CategoryNormaliser(boolean literal, boolean keepCase, boolean unpadded) implements Serializable {
    public static final String SPACES = "[\\h\\v\\x00-\\x1f\\u200b\\ufeff]+";

    /** A whole number with the .0 that a column of doubles gives it. Group 1 is the number. */
    public static final String WHOLE = "^(-?\\d+)\\.0$";

    public static final String PADDED = "^0+(\\d+)$";

    private static final Pattern ANY_SPACES = Pattern.compile(SPACES);
    private static final Pattern POINT_ZERO = Pattern.compile(WHOLE);
    private static final Pattern ZEROS = Pattern.compile(PADDED);

    /** The text with one plain space for each run of spaces, and none at its ends. */
    static String spaced(String text) {
        for (int at = 0; at < text.length(); at++) {
            if (text.charAt(at) <= ' ' || text.charAt(at) > '~') {
                return ANY_SPACES.matcher(text).replaceAll(" ").trim();
            }
        }
        return text;
    }

    public String key(String text) {
        return literal ? text : keyAsItIs(Normalizer.normalize(text, Normalizer.Form.NFC));
    }

    /** The key of a text, without Unicode normalisation. Single letters, such as a and A, keep their case. */
    public String keyAsItIs(String text) {
        String key = spaced(text);
        key = key.endsWith(".0") ? POINT_ZERO.matcher(key).replaceFirst("$1") : key;
        key = unpadded && key.startsWith("0") ? ZEROS.matcher(key).replaceFirst("$1") : key;
        return keepCase || key.codePointCount(0, key.length()) == 1 ? key : key.toLowerCase(Locale.ROOT);
    }

    /**
     * A normalisation that ignores leading zeros, if some of these categories have them and all remain distinct without
     * them. Otherwise this one.
     */
    CategoryNormaliser among(List<String> categories) {
        CategoryNormaliser blind = new CategoryNormaliser(literal, keepCase, true);
        return categories.stream().anyMatch(ZEROS.asMatchPredicate())
                        && categories.stream().map(blind::key).distinct().count() == categories.size()
                ? blind
                : this;
    }
}
