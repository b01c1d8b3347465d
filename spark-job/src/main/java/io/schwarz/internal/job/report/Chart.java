package io.schwarz.internal.job.report;

import io.schwarz.internal.job.report.Canvas.Axis;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A model's curves as SVG, against a linear axis. */
public final class Chart {
    /** The kinds of figure. A point of the first is x and y; the others add a standard error. */
    static final String ROC = "roc";

    static final String CALIBRATION = "calibration";

    /** The penalty, the loss and its error; and at the end the baseline. */
    public static final String PATH = "path";

    private final Axis across;
    private final Canvas canvas;

    private Chart(String title, Axis across, Axis up, String xName, String yName, boolean powers) {
        this.across = across;
        canvas = new Canvas(title, up, xName, yName, 10, 230);
        canvas.ticks(across, powers);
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
        chart.canvas.guide(0, unit.to());
        chart.curve(points, step == 3);
        return chart.canvas.toString();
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
        chart.canvas.guide(baseline, baseline);
        chart.curve(points, true);
        double[] best = Collections.min(points, Comparator.comparingDouble(point -> point[1]));
        chart.canvas.add(
                "<circle class=\"ring open\" r=6 cx=%.1f cy=%.1f />",
                Canvas.x(chart.across, best[0]), chart.canvas.y(best[1]));
        return chart.canvas.toString();
    }

    private void curve(List<double[]> points, boolean bars) {
        canvas.add("<g class=\"curve c0\"><polyline points=\"");
        points.forEach(point -> canvas.add("%.1f,%.1f ", Canvas.x(across, point[0]), canvas.y(point[1])));
        canvas.add("\"/>");
        for (double[] point : bars ? points : List.<double[]>of()) {
            canvas.point(Canvas.x(across, point[0]), point[1], point[2]);
        }
        canvas.add("</g>");
    }
}
