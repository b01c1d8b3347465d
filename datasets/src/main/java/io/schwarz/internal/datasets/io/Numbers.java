package io.schwarz.internal.datasets.io;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers in messages, the same under any locale. */
public final class Numbers {
    private Numbers() {}

    /** At most six digits, with no trailing zeros. */
    public static String brief(double value) {
        return rounded(value, 6);
    }

    /** At most so many digits, with no trailing zeros, and an exponent only where it is shorter to read. */
    public static String rounded(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal number = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
        int exponent = number.precision() - number.scale() - 1;
        return exponent >= -4 && exponent < Math.max(6, number.precision() + 2)
                ? number.toPlainString()
                : number.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
    }

    /** A point (x, y, z), without z where that is 0. */
    public static String point(double[] xyz) {
        return "(" + brief(xyz[0]) + ", " + brief(xyz[1]) + (xyz[2] == 0 ? "" : ", " + brief(xyz[2])) + ")";
    }

    /** A count with its noun, such as "1 cell" or "1,024 cells". */
    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    /** The shortest text that reads back as the same double. */
    public static String exact(double value) {
        return com.fasterxml.jackson.core.io.NumberOutput.toString(value, true);
    }
}
