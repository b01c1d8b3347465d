package io.schwarz.internal.job.fit;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.FeatureLayout;
import io.schwarz.internal.datasets.table.Spline;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.report.ModelCharts;
import io.schwarz.internal.job.table.TableModel;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The curve of each spline: what its column and its features together add to the margin. */
final class SplineFigures {
    private static final int MOST_SPLINES = 24;
    private static final int MOST_CLASSES = 10;

    /** A curve whose ratios span more than this is drawn in terms of the margin, where its small values can still be seen. */
    private static final double WIDEST_RATIO = 100;

    private static final double DAYS_IN_YEAR = 365.2425;

    private SplineFigures() {}

    /** The features that make up the curves. */
    static BitSet features(Encoding encoding) {
        FeatureLayout layout = new FeatureLayout(encoding);
        BitSet features = new BitSet();
        for (int s = 0; s < encoding.terms().splines().size(); s++) {
            features.set(
                    layout.factor(encoding.terms().splines().get(s).column()).first());
            layout.spline(s).features().forEach(features::set);
        }
        return features;
    }

    static List<Figure> of(TableModel model) {
        FeatureLayout layout = new FeatureLayout(model.encoding());
        return IntStream.range(
                        0,
                        Math.min(
                                MOST_SPLINES, model.encoding().terms().splines().size()))
                .mapToObj(s -> figure(model, layout, s))
                .toList();
    }

    private static Figure figure(TableModel model, FeatureLayout layout, int position) {
        Encoding encoding = model.encoding();
        Spline spline = encoding.terms().splines().get(position);
        double[] knots = spline.knots();
        int steps = ModelCharts.STEPS_BETWEEN_KNOTS;
        double[] xs = IntStream.rangeClosed(0, steps * (knots.length - 1))
                .mapToDouble(i -> i % steps == 0
                        ? knots[i / steps]
                        : knots[i / steps] + (knots[i / steps + 1] - knots[i / steps]) * (i % steps) / steps)
                .toArray();
        double origin = knots[(knots.length - 1) / 2];
        int curves = Math.min(MOST_CLASSES, model.outputs());
        double[] base = margins(model, layout, position, origin);
        List<double[]> changes = Arrays.stream(xs)
                .mapToObj(x -> {
                    double[] margins = margins(model, layout, position, x);
                    return IntStream.range(0, curves)
                            .mapToDouble(k -> margins[k] - base[k])
                            .toArray();
                })
                .toList();
        DoubleSummaryStatistics range =
                changes.stream().flatMapToDouble(Arrays::stream).summaryStatistics();
        Optional<String> ratio = curves == 1 && range.getMax() - range.getMin() < Math.log(WIDEST_RATIO)
                ? CoefficientTable.ratioName(model.family().link())
                : Optional.empty();
        boolean date = encoding.columns().get(layout.find(spline.column())).kind() == Encoding.Kind.DATE;
        DoubleStream.Builder values = DoubleStream.builder().add(ratio.isPresent() ? 1 : 0);
        for (int i = 0; i < xs.length; i++) {
            values.add(date ? 1970 + xs[i] / DAYS_IN_YEAR : xs[i]);
            Arrays.stream(changes.get(i)).forEach(change -> values.add(ratio.isPresent() ? Math.exp(change) : change));
        }
        boolean interacts = encoding.terms().interactions().stream()
                .flatMap(pair -> Stream.of(pair.left(), pair.right()))
                .anyMatch(name -> layout.find(name) == layout.find(spline.column()));
        return Figure.chart(
                ModelCharts.SPLINE,
                "Spline of " + spline.column(),
                "The " + ratio.orElse("change in " + FitFigures.margin(model)) + " against a row at "
                        + (date
                                ? LocalDate.ofEpochDay((long) Math.floor(origin))
                                        .toString()
                                : Numbers.brief(origin))
                        + " that is otherwise the same. The dots are the knots."
                        + (interacts ? " The column's interactions are left out." : "")
                        + (curves < model.outputs() ? " Only the first " + curves + " classes are drawn." : ""),
                Stream.concat(
                                Stream.of(spline.column() + (date ? " (year)" : ""), ratio.orElse("effect")),
                                curves == 1
                                        ? Stream.of("")
                                        : encoding.classes().stream().limit(curves))
                        .toList(),
                values.build().toArray());
    }

    /** What the curve adds to each output at x. */
    private static double[] margins(TableModel model, FeatureLayout layout, int position, double x) {
        Spline spline = model.encoding().terms().splines().get(position);
        double[] basis = new double[spline.width()];
        spline.evaluate(x, basis);
        int outputs = model.outputs();
        int own = layout.factor(spline.column()).first();
        int first = layout.spline(position).first();
        double[] b = model.coefficients();
        return IntStream.range(0, outputs)
                .mapToDouble(k -> x * b[own * outputs + k]
                        + IntStream.range(0, basis.length)
                                .mapToDouble(j -> basis[j] * b[(first + j) * outputs + k])
                                .sum())
                .toArray();
    }
}
