package io.schwarz.internal.job.report;

import io.schwarz.internal.datasets.io.Numbers;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** An SVG with a linear vertical axis, on which a chart is drawn. */
final class Canvas {
    static final int LEFT = 56;
    static final int WIDTH = 346;
    /** About how wide a character of a label is. */
    static final double CHARACTER = 7;

    private static final int LONGEST_AXIS_NAME = 32;

    /** A range that begins and ends at a tick. */
    record Axis(double from, double to, double tick) {
        static Axis of(double least, double most, double finest) {
            double span = Math.max(most - least, 1e-6 * Math.max(Math.abs(most), 1e-9));
            double power = Math.pow(10, Math.floor(Math.log10(span / 6)));
            double rough = span / 6 / power;
            double tick = Math.max(finest, power * (rough > 5 ? 10 : rough > 2 ? 5 : rough > 1 ? 2 : 1));
            double from = tick * Math.floor(least / tick + 1e-9);
            return new Axis(from, Math.max(from + tick, tick * Math.ceil(most / tick - 1e-9)), tick);
        }

        double share(double value) {
            return Math.max(0, Math.min(1, (value - from) / (to - from)));
        }

        DoubleStream ticks() {
            return IntStream.rangeClosed(0, (int) Math.round((to - from) / tick))
                    .mapToDouble(k -> (Math.round(from / tick) + k) * tick);
        }
    }

    private final StringBuilder svg = new StringBuilder();
    private final Axis up;
    private final int top;
    private final int bottom;

    /** The plot lies between the heights {@code top} and {@code bottom}, of 270. */
    Canvas(String title, Axis up, String xName, String yName, int top, int bottom) {
        this.up = up;
        this.top = top;
        this.bottom = bottom;
        add("<svg viewBox=\"0 0 420 270\" role=img aria-label=\"%s\">", Html.text(title));
        up.ticks()
                .forEach(y -> add(
                        "<path class=grid d=\"M%d %.1fh%d\"/><text x=%d y=%.1f text-anchor=end>%s</text>",
                        LEFT, y(y), WIDTH, LEFT - 6, y(y) + 4, Numbers.rounded(y, 9)));
        add("<text x=%d y=266 text-anchor=middle>%s</text>", LEFT + WIDTH / 2, shortened(xName, LONGEST_AXIS_NAME));
        add(
                "<text transform=\"translate(10 %d)rotate(-90)\" text-anchor=middle>%s</text>",
                (top + bottom) / 2, shortened(yName, LONGEST_AXIS_NAME));
    }

    /** A text of up to so many characters, escaped. */
    static String shortened(String text, int most) {
        return Html.text(
                text.codePointCount(0, text.length()) <= most
                        ? text
                        : text.substring(0, text.offsetByCodePoints(0, most - 1)) + "…");
    }

    /** Marks a horizontal axis, whose values may be {@code powers} of ten. */
    void ticks(Axis across, boolean powers) {
        across.ticks().forEach(x -> {
            String label = Numbers.rounded(powers ? Math.pow(10, x) : x, 9);
            // A long label at the right end moves left, to stay within the picture.
            double middle = Math.min(x(across, x), 420 - CHARACTER * label.length() / 2);
            add(
                    "<path class=grid d=\"M%.1f %dv4\"/><text x=%.1f y=%d text-anchor=middle>%s</text>",
                    x(across, x), bottom, middle, bottom + 17, label);
        });
    }

    /** A dashed line from side to side. */
    void guide(double left, double right) {
        add("<path class=guide d=\"M%d %.1fL%d %.1f\"/>", LEFT, y(left), LEFT + WIDTH, y(right));
    }

    /** A point at the position x of the picture, with a bar for its error. */
    void point(double x, double value, double error) {
        add(
                "<path class=bar d=\"M%.1f %.1fh6m-3 0V%.1fm-3 0h6\"/><circle r=2.2 cx=%.1f cy=%.1f />",
                x - 3, y(value - error), y(value + error), x, y(value));
    }

    static double x(Axis across, double value) {
        return LEFT + WIDTH * across.share(value);
    }

    double y(double value) {
        return bottom - (bottom - top) * up.share(value);
    }

    void add(String pattern, Object... values) {
        svg.append(String.format(Locale.ROOT, pattern, values));
    }

    @Override
    public String toString() {
        return svg + "</svg>";
    }
}
