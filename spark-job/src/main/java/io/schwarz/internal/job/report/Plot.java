package io.schwarz.internal.job.report;

import io.schwarz.internal.datasets.io.Numbers;
import java.util.List;
import java.util.Locale;

/** Draws curves as SVG, with a linear x axis from 0 and a logarithmic y axis. */
final class Plot {
    static final int COLOURS = 10;

    private static final int LEFT = 50;
    private static final int TOP = 10;
    private static final int WIDTH = 356;
    private static final int HEIGHT = 220;

    /** A point, which may be marked by a ring. */
    record Point(double x, double y, boolean marked) {}

    /** Points that a logarithmic axis cannot show are left out. */
    record Curve(String name, int colour, List<Point> points) {
        Curve {
            points = points.stream()
                    .filter(point -> point.y > 0 && Double.isFinite(point.y))
                    .toList();
        }
    }

    private final List<Curve> curves;
    private final double tick;
    private final double right;
    private final double base;
    private final int bottom;
    private final int top;
    private final int stride;

    private Plot(List<Curve> curves, boolean whole) {
        this.curves = curves;
        List<Point> all =
                curves.stream().flatMap(curve -> curve.points.stream()).toList();
        double last = Math.max(1e-9, all.stream().mapToDouble(Point::x).max().orElse(1));
        double power = Math.pow(10, Math.floor(Math.log10(last / 6)));
        double rough = last / 6 / power;
        tick = Math.max(whole ? 1 : 0, power * (rough > 5 ? 10 : rough > 2 ? 5 : rough > 1 ? 2 : 1));
        right = tick * Math.ceil(last / tick);
        double least = all.stream().mapToDouble(Point::y).min().orElse(1);
        double most = all.stream().mapToDouble(Point::y).max().orElse(1);
        base = most < 100 * least && least > 0.01 && most < 1000 ? 2 : 10;
        int lowest = (int) Math.floor(log(least) - 0.01);
        int highest = (int) Math.ceil(log(most) + 0.01);
        stride = (highest - lowest + 7) / 8;
        top = highest;
        bottom = highest - stride * ((highest - lowest + stride - 1) / stride);
    }

    /** A card with the plot, or nothing if there is no point. Iterations are whole. */
    static String card(String title, String axis, List<Curve> curves, String caption) {
        return curves.stream().allMatch(curve -> curve.points.isEmpty())
                ? ""
                : Html.card(title, new Plot(curves, axis.equals("iteration")).svg(title, axis), caption, false);
    }

    private double log(double value) {
        return Math.log(value) / Math.log(base);
    }

    private double x(double value) {
        return LEFT + WIDTH * value / right;
    }

    private double y(double exponent) {
        return TOP + HEIGHT * (top - exponent) / (top - bottom);
    }

    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    private String svg(String title, String axis) {
        StringBuilder svg =
                new StringBuilder("<svg viewBox=\"0 0 420 270\" role=img aria-label=\"" + Html.text(title) + "\">");
        for (int exponent = bottom; exponent <= top; exponent += stride) {
            svg.append(format(
                    "<path class=grid d=\"M%d %.1fh%d\"/><text x=%d y=%.1f text-anchor=end>%s</text>",
                    LEFT,
                    y(exponent),
                    WIDTH,
                    LEFT - 7,
                    y(exponent) + 4,
                    base == 10 && Math.abs(exponent) > 2
                            ? "1e" + exponent
                            : Numbers.rounded(Math.pow(base, exponent), 3)));
        }
        for (int k = 0; k * tick <= right * (1 + 1e-9); k++) {
            svg.append(format(
                    "<path class=grid d=\"M%.1f %dv4\"/><text x=%.1f y=%d text-anchor=middle>%s</text>",
                    x(k * tick), TOP + HEIGHT, x(k * tick), TOP + HEIGHT + 17, Numbers.brief(k * tick)));
        }
        svg.append(format("<text x=%d y=266 text-anchor=middle>%s</text>", LEFT + WIDTH / 2, axis));
        curves.forEach(curve -> draw(curve, svg));
        return svg + "</svg>";
    }

    private void draw(Curve curve, StringBuilder svg) {
        svg.append("<g class=\"curve c" + curve.colour % COLOURS + (curves.size() > COLOURS ? " thin" : "")
                + "\"><title>" + Html.text(curve.name) + "</title><polyline points=\"");
        int count = curve.points.size();
        StringBuilder marks = new StringBuilder();
        int every = 1 + count / (curves.size() > COLOURS ? 100 : 700);
        for (int i = 0; i < count; i++) {
            Point point = curve.points.get(i);
            long across = Math.round(10 * x(point.x));
            long down = Math.round(10 * y(log(point.y)));
            if (i % every == 0 || i == count - 1) {
                svg.append(across / 10.0).append(',').append(down / 10.0).append(' ');
            }
            if (point.marked || count == 1 || (curves.size() == 1 && count <= 40)) {
                marks.append("<circle " + (point.marked ? "class=ring r=4" : "r=2.2") + " cx=" + across / 10.0 + " cy="
                        + down / 10.0 + " />");
            }
        }
        svg.append("\"/>").append(marks).append("</g>");
    }
}
