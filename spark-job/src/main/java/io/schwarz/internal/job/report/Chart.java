package io.schwarz.internal.job.report;

import io.schwarz.internal.datasets.io.Numbers;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A model's curves as SVG, against a linear axis. */
public final class Chart {
    /** The kinds of figure. A point of the first is x and y; the others add a standard error. */
    static final String ROC = "roc";

    static final String CALIBRATION = "calibration";

    /** The penalty, the loss and its error; and at the end the baseline. */
    public static final String PATH = "path";

    private static final int LEFT = 56;
    private static final int TOP = 10;
    private static final int WIDTH = 346;
    private static final int HEIGHT = 220;

    /** A range that begins and ends at a tick. */
    private record Axis(double from, double to, double tick) {
        static Axis of(double least, double most, double finest) {
            double span = Math.max(most - least, 1e-3 * Math.max(Math.abs(most), 1e-9));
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

    private final Axis across;
    private final Axis up;
    private final StringBuilder svg = new StringBuilder();

    private Chart(String title, Axis across, Axis up, String xName, String yName, boolean powers) {
        this.across = across;
        this.up = up;
        add("<svg viewBox=\"0 0 420 270\" role=img aria-label=\"%s\">", Html.text(title));
        up.ticks()
                .forEach(y -> add(
                        "<path class=grid d=\"M%d %.1fh%d\"/><text x=%d y=%.1f text-anchor=end>%s</text>",
                        LEFT, y(y), WIDTH, LEFT - 6, y(y) + 4, Numbers.rounded(y, 5)));
        across.ticks()
                .forEach(x -> add(
                        "<path class=grid d=\"M%.1f %dv4\"/><text x=%.1f y=%d text-anchor=middle>%s</text>",
                        x(x), TOP + HEIGHT, x(x), TOP + HEIGHT + 17, Numbers.rounded(powers ? Math.pow(10, x) : x, 4)));
        add("<text x=%d y=266 text-anchor=middle>%s</text>", LEFT + WIDTH / 2, xName);
        add("<text transform=\"translate(10 %d)rotate(-90)\" text-anchor=middle>%s</text>", TOP + HEIGHT / 2, yName);
    }

    static String of(String kind, String title, List<Double> values) {
        int step = kind.equals(ROC) ? 2 : 3;
        List<double[]> points = IntStream.range(0, values.size() / step)
                .mapToObj(k -> new double[] {
                    kind.equals(PATH) ? Math.log10(Math.max(1e-30, values.get(step * k))) : values.get(step * k),
                    values.get(step * k + 1),
                    step == 2 ? 0 : values.get(step * k + 2)
                })
                .toList();
        if (kind.equals(PATH)) {
            return path(title, points, values.get(values.size() - 1));
        }
        Axis unit = Axis.of(
                0,
                Math.min(
                        1,
                        points.stream()
                                .mapToDouble(point -> Math.max(point[0], point[1] + point[2]))
                                .max()
                                .orElse(1)),
                0);
        Chart chart = kind.equals(ROC)
                ? new Chart(title, unit, unit, "false positive rate", "true positive rate", false)
                : new Chart(title, unit, unit, "predicted probability", "observed share", false);
        chart.guide(0, unit.to);
        chart.curve(points, step == 3);
        return chart.svg + "</svg>";
    }

    private static String path(String title, List<double[]> points, double baseline) {
        DoubleSummaryStatistics xs =
                points.stream().mapToDouble(point -> point[0]).summaryStatistics();
        DoubleSummaryStatistics ys = points.stream()
                .flatMapToDouble(point -> DoubleStream.of(point[1] - point[2], point[1] + point[2], baseline))
                .summaryStatistics();
        Chart chart = new Chart(
                title,
                Axis.of(xs.getMin(), xs.getMax(), 1),
                Axis.of(Math.max(0, ys.getMin()), ys.getMax(), 0),
                "penalty",
                "held-out loss",
                true);
        chart.guide(baseline, baseline);
        chart.curve(points, true);
        double[] best = Collections.min(points, Comparator.comparingDouble(point -> point[1]));
        chart.add("<circle class=\"ring open\" r=6 cx=%.1f cy=%.1f />", chart.x(best[0]), chart.y(best[1]));
        return chart.svg + "</svg>";
    }

    private void guide(double left, double right) {
        add("<path class=guide d=\"M%d %.1fL%d %.1f\"/>", LEFT, y(left), LEFT + WIDTH, y(right));
    }

    private void curve(List<double[]> points, boolean bars) {
        add("<g class=\"curve c0\"><polyline points=\"");
        points.forEach(point -> add("%.1f,%.1f ", x(point[0]), y(point[1])));
        add("\"/>");
        for (double[] point : bars ? points : List.<double[]>of()) {
            add(
                    "<path class=bar d=\"M%.1f %.1fh6m-3 0V%.1fm-3 0h6\"/><circle r=2.2 cx=%.1f cy=%.1f />",
                    x(point[0]) - 3, y(point[1] - point[2]), y(point[1] + point[2]), x(point[0]), y(point[1]));
        }
        add("</g>");
    }

    private double x(double value) {
        return LEFT + WIDTH * across.share(value);
    }

    private double y(double value) {
        return TOP + HEIGHT * (1 - up.share(value));
    }

    private void add(String pattern, Object... values) {
        svg.append(String.format(Locale.ROOT, pattern, values));
    }
}
