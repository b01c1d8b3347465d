package io.schwarz.internal.job.report;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.job.report.Canvas.Axis;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Charts of a model against a column of the table, as SVG. The first two labels of each name its axes. */
public final class ModelCharts {
    /** Actual against expected. Each group has a label, and the values exposure, actual, expected, and the actual's standard error. */
    public static final String BY_BIN = "actual-expected-bins";

    /** The same for groups that have no order, and so no line between them. */
    public static final String BY_LEVEL = "actual-expected-levels";

    /** Curves, each with a label. The first value is the height of no effect; then each point has x and a height for each curve. */
    public static final String SPLINE = "spline";

    /** A spline's points begin at a knot, and reach the next after so many. */
    public static final int STEPS_BETWEEN_KNOTS = 16;

    private static final int TOP = 10;
    private static final int LONGEST_LABEL = 20;

    private record Group(String label, double exposure, double actual, double expected, double error) {}

    private ModelCharts() {}

    static String actualExpected(Figure figure) {
        List<Double> values = figure.values();
        List<Group> groups = IntStream.range(0, values.size() / 4)
                .mapToObj(k -> new Group(
                        figure.labels().get(2 + k),
                        values.get(4 * k),
                        values.get(4 * k + 1),
                        values.get(4 * k + 2),
                        values.get(4 * k + 3)))
                .toList();
        double pitch = (double) Canvas.WIDTH / groups.size();
        double longest = Canvas.CHARACTER
                * Math.min(
                        LONGEST_LABEL,
                        groups.stream()
                                .mapToInt(group -> group.label.length())
                                .max()
                                .orElse(0));
        boolean slanted = longest > pitch - 4;
        int bottom = slanted ? (int) (240 - 0.62 * longest) : 230;
        Canvas canvas = new Canvas(
                figure.title(),
                heights(groups),
                figure.labels().get(0),
                figure.labels().get(1),
                TOP,
                bottom);
        double total = groups.stream().mapToDouble(Group::exposure).sum();
        double most = groups.stream().mapToDouble(Group::exposure).max().orElse(1);
        IntToDoubleFunction middle = k -> Canvas.LEFT + pitch * (k + 0.5);
        for (int k = 0; k < groups.size(); k++) {
            Group group = groups.get(k);
            double x = middle.applyAsDouble(k);
            double height = 0.16 * (bottom - TOP) * group.exposure / most;
            canvas.add(
                    "<rect class=volume x=%.1f y=%.1f width=%.1f height=%.1f />",
                    x - 0.4 * pitch, bottom - height, 0.8 * pitch, height);
            // A slanted label runs to the left of its group, where the first ones have less room.
            String label = Canvas.shortened(
                    group.label,
                    slanted ? Math.min(LONGEST_LABEL, (int) (x / (0.7 * Canvas.CHARACTER))) : LONGEST_LABEL);
            canvas.add(
                    slanted
                            ? "<text transform=\"translate(%.1f %d)rotate(-42)\" text-anchor=end>%s</text>"
                            : "<text x=%.1f y=%d text-anchor=middle>%s</text>",
                    slanted ? x + 3 : x,
                    bottom + (slanted ? 11 : 17),
                    label);
        }
        canvas.add("<g class=\"curve c1\"><polyline points=\"");
        for (int k = 0; k < groups.size() && figure.kind().equals(BY_BIN); k++) {
            canvas.add("%.1f,%.1f ", middle.applyAsDouble(k), canvas.y(groups.get(k).expected));
        }
        canvas.add("\"/>");
        for (int k = 0; k < groups.size(); k++) {
            canvas.add(
                    "<rect x=%.1f y=%.1f width=14 height=3 />",
                    middle.applyAsDouble(k) - 7, canvas.y(groups.get(k).expected) - 1.5);
        }
        canvas.add("</g><g class=\"curve c0\">");
        for (int k = 0; k < groups.size(); k++) {
            Group group = groups.get(k);
            canvas.point(middle.applyAsDouble(k), group.actual, group.error);
            canvas.add(
                    "<rect class=hint x=%.1f y=%d width=%.1f height=%d><title>%s: actual %s, expected %s, %s%% of all</title></rect>",
                    Canvas.LEFT + pitch * k,
                    TOP,
                    pitch,
                    bottom - TOP,
                    Html.text(group.label),
                    Numbers.rounded(group.actual, 4),
                    Numbers.rounded(group.expected, 4),
                    Numbers.rounded(100 * group.exposure / total, 2));
        }
        canvas.add("</g>");
        return canvas + legend(List.of("actual", "expected"));
    }

    /** The axis holds every point. An error bar may widen it by half, and is cut off beyond that. */
    private static Axis heights(List<Group> groups) {
        DoubleSummaryStatistics points = groups.stream()
                .flatMapToDouble(group -> DoubleStream.of(group.actual, group.expected))
                .summaryStatistics();
        DoubleSummaryStatistics bars = groups.stream()
                .flatMapToDouble(group ->
                        DoubleStream.of(group.actual - group.error, group.actual + group.error, group.expected))
                .summaryStatistics();
        double[] errors = groups.stream().mapToDouble(Group::error).sorted().toArray();
        double room = Math.max((points.getMax() - points.getMin()) / 2, errors[errors.length / 2]);
        double least = Math.max(bars.getMin(), points.getMin() - room);
        double most = Math.min(bars.getMax(), points.getMax() + room);
        // The points stay above the bars of exposure, unless that would take a positive quantity below 0.
        least -= 0.2 * (most - least);
        return Axis.of(points.getMin() >= 0 ? Math.max(0, least) : least, most, 0);
    }

    static String spline(Figure figure) {
        List<String> names = figure.labels().subList(2, figure.labels().size());
        List<Double> values = figure.values().subList(1, figure.values().size());
        int step = 1 + names.size();
        DoubleSummaryStatistics heights = IntStream.range(0, values.size())
                .filter(i -> i % step > 0)
                .mapToDouble(values::get)
                .summaryStatistics();
        Axis across = Axis.of(values.get(0), values.get(values.size() - step), 0);
        Canvas canvas = new Canvas(
                figure.title(),
                Axis.of(heights.getMin(), heights.getMax(), 0),
                figure.labels().get(0),
                figure.labels().get(1),
                TOP,
                230);
        canvas.ticks(across, false);
        canvas.guide(figure.values().get(0), figure.values().get(0));
        for (int curve = 0; curve < names.size(); curve++) {
            canvas.add("<g class=\"curve c%d\"><polyline points=\"", curve % Plot.COLOURS);
            for (int at = 0; at < values.size(); at += step) {
                canvas.add("%.1f,%.1f ", Canvas.x(across, values.get(at)), canvas.y(values.get(at + 1 + curve)));
            }
            canvas.add("\"/>");
            for (int at = 0; at < values.size(); at += step * STEPS_BETWEEN_KNOTS) {
                canvas.add(
                        "<circle r=2.6 cx=%.1f cy=%.1f />",
                        Canvas.x(across, values.get(at)), canvas.y(values.get(at + 1 + curve)));
            }
            canvas.add("</g>");
        }
        return canvas + (names.size() > 1 ? legend(names) : "");
    }

    private static String legend(List<String> names) {
        return IntStream.range(0, names.size())
                .mapToObj(k -> "<span><i class=c" + k % Plot.COLOURS + "></i>" + Html.name(names.get(k)) + "</span>")
                .collect(Collectors.joining("", "<div class=legend>", "</div>"));
    }
}
