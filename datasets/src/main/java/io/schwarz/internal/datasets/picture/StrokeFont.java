package io.schwarz.internal.datasets.picture;

import java.awt.geom.Path2D;
import java.util.Map;
import java.util.Objects;

/** The characters of a colour bar as pen strokes, since servers often have no fonts. */
final class StrokeFont {
    /** The width of a character with its spacing, on the grid of the glyphs, where digits are 8 high. */
    static final double ADVANCE = 6.4;

    // M moves, L draws a line and Q a curve. Each point is two digits: x to the right and y down.
    private static final Map<Character, String> GLYPHS = Map.ofEntries(
            Map.entry('0', "M20 Q0004 Q0828 Q4844 Q4020"),
            Map.entry('1', "M02 L20 L28 M08 L48"),
            Map.entry('2', "M01 Q1020 Q4042 Q4408 L48"),
            Map.entry('3', "M01 Q1020 Q4042 Q4414 Q4446 Q4828 Q1807"),
            Map.entry('4', "M38 L30 L06 L46"),
            Map.entry('5', "M40 L00 L03 L23 Q4346 Q4828 Q1807"),
            Map.entry('6', "M30 Q0005 Q0828 Q4846 Q4323 Q1305"),
            Map.entry('7', "M00 L40 L18"),
            Map.entry('8', "M24 Q0402 Q0020 Q4042 Q4424 Q0406 Q0828 Q4846 Q4424"),
            Map.entry('9', "M18 Q4843 Q4020 Q0002 Q0525 Q3543"),
            Map.entry('.', "M28 L28"),
            Map.entry('-', "M05 L45"),
            Map.entry('e', "M05 L45 Q4323 Q0305 Q0828 L38"),
            Map.entry('u', "M03 L06 Q0828 Q4846 M43 L48"));

    private StrokeFont() {}

    /** The strokes of a text whose left end is at x and whose digits are centred on y. */
    static Path2D strokes(String text, double x, double y, double unit) {
        Path2D path = new Path2D.Double();
        for (int i = 0; i < text.length(); i++) {
            for (String stroke :
                    Objects.requireNonNull(GLYPHS.get(text.charAt(i))).split(" ")) {
                double[] p = new double[stroke.length() - 1];
                for (int k = 0; k < p.length; k++) {
                    int digit = stroke.charAt(k + 1) - '0';
                    p[k] = k % 2 == 0 ? x + unit * (i * ADVANCE + digit) : y + unit * (digit - 4);
                }
                switch (stroke.charAt(0)) {
                    case 'M' -> path.moveTo(p[0], p[1]);
                    case 'L' -> path.lineTo(p[0], p[1]);
                    default -> path.quadTo(p[0], p[1], p[2], p[3]);
                }
            }
        }
        return path;
    }
}
