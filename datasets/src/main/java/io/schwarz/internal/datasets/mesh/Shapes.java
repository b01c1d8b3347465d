package io.schwarz.internal.datasets.mesh;

import io.schwarz.InputException;
import java.util.Arrays;
import java.util.Locale;

/** Reads sizes along one to three axes, such as 64 or 8x4x2. */
public final class Shapes {
    private Shapes() {}

    /** The sizes, all positive. An error names the option and its {@code forms}. */
    public static int[] parse(String option, String text, String forms) {
        String plain = text.strip().toLowerCase(Locale.ROOT).replace('\u00d7', 'x');
        if (!plain.matches("0*[1-9]\\d{0,8}(x0*[1-9]\\d{0,8}){0,2}")) {
            throw new InputException(
                    option + " must be " + forms + " with whole numbers from 1 to 999999999, but is '" + text + "'.");
        }
        return Arrays.stream(plain.split("x")).mapToInt(Integer::parseInt).toArray();
    }
}
