package io.schwarz.internal.job.fit;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.FeatureLayout;
import io.schwarz.internal.datasets.table.FeatureLayout.Span;
import io.schwarz.internal.datasets.table.ModelTerms;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.report.ModelCharts;
import io.schwarz.internal.job.table.TableModel;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.family.Link;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.selection.ActualExpected;
import io.schwarz.internal.solvers.models.regression.selection.ResponseHistogram;
import io.schwarz.internal.solvers.models.regression.selection.ResponseHistogram.Bin;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The figures of actual against expected responses: by decile of the prediction, and by each of the features that matter most. */
final class ActualExpectedFigures {
    private static final int BINS = 10;
    private static final int MOST_FEATURES = 12;
    private static final int MOST_LEVELS = 15;
    private static final int FEWEST_DIGITS = 3;

    /** Rows are grouped by a column, or by one entry of a vector. */
    private record Subject(Encoding.Feature column, Span span, ActualExpected.Grouping grouping) {}

    private final TableModel model;
    private final Encoding encoding;
    private final Moments moments;
    private final FeatureLayout layout;
    private final boolean perExposure;

    /** Of a model with one output. The moments are the training rows'. */
    ActualExpectedFigures(TableModel model, Moments moments) {
        this.model = model;
        this.moments = moments;
        encoding = model.encoding();
        layout = new FeatureLayout(encoding);
        perExposure = encoding.terms().find(ModelTerms.Role.EXPOSURE).isPresent()
                && model.family().link().equals(Link.LOG);
    }

    /**
     * Makes one pass over the rows. See {@link ActualExpected#of}.
     *
     * @param where a sentence that says which rows they are
     */
    List<Figure> on(RowEngine rows, double[] coefficients, double[] shifts, String where) {
        List<Subject> subjects = subjects();
        ActualExpected sums = ActualExpected.of(
                rows,
                model.family(),
                coefficients,
                shifts,
                subjects.stream().map(Subject::grouping).toList(),
                perExposure);
        List<Bin> deciles = sums.byPrediction().quantiles(BINS);
        if (deciles.isEmpty()) {
            return List.of();
        }
        String weight = perExposure ? "exposure" : "weight";
        List<Figure> figures = new ArrayList<>();
        figures.add(figure(
                "Actual against expected by decile",
                where + " They are sorted by their prediction into groups of about equal " + weight
                        + ". Actual values have their standard error, and the grey bars show each group's " + weight
                        + "."
                        + (perExposure
                                        && encoding.terms()
                                                .find(ModelTerms.Role.OFFSET)
                                                .isPresent()
                                ? " An exposure is multiplied by the exponential of its row's offset."
                                : ""),
                deciles.size() == BINS ? "decile of the prediction" : "group, by rising prediction",
                true,
                IntStream.rangeClosed(1, deciles.size())
                        .mapToObj(Integer::toString)
                        .toList(),
                deciles));
        List<String> names = model.names(
                subjects.stream().mapToInt(subject -> subject.span.first()).toArray());
        for (int s = 0; s < subjects.size(); s++) {
            Subject subject = subjects.get(s);
            ResponseHistogram histogram = sums.byFeature().get(s);
            figures.add(
                    subject.grouping.category()
                            ? byLevel(subject, histogram, where)
                            : byNumber(subject.column, names.get(s), histogram, where));
        }
        return figures;
    }

    /** Columns with a spline come first, and then those that move the margin most. They are shown in the table's order. */
    private List<Subject> subjects() {
        double[] strengths = new double[(int) encoding.ownWidth()];
        int[] columns = new int[strengths.length];
        for (int c = 0; c < encoding.columns().size(); c++) {
            Encoding.Feature column = encoding.columns().get(c);
            Span span = layout.column(c);
            for (int j = span.first(); j < span.first() + span.count(); j++) {
                int head = column.kind() == Encoding.Kind.VECTOR ? j : span.first();
                double deviation = moments.deviation(j);
                // A feature that the penalty has dropped is still worth a look, if there is room.
                strengths[head] +=
                        deviation == 0 ? 0 : Math.pow(model.coefficients()[j] * deviation, 2) + Double.MIN_NORMAL;
                columns[j] = c;
            }
        }
        encoding.terms()
                .splines()
                .forEach(spline -> strengths[layout.factor(spline.column()).first()] = Double.MAX_VALUE);
        return Arrays.stream(Dense.largest(strengths, strengths.length, MOST_FEATURES))
                .sorted()
                .mapToObj(j -> {
                    Encoding.Feature column = encoding.columns().get(columns[j]);
                    return column.kind() == Encoding.Kind.TEXT
                            ? new Subject(column, layout.column(columns[j]), commonestLevels(layout.column(columns[j])))
                            : new Subject(column, new Span(j, 1), new ActualExpected.Grouping(new int[] {j}, false));
                })
                .toList();
    }

    /** A level that was set aside has no rows in the moments, but may have some among the held-out ones. */
    private ActualExpected.Grouping commonestLevels(Span span) {
        double[] rows =
                span.features().mapToDouble(j -> moments.counts()[j] + 1).toArray();
        return new ActualExpected.Grouping(
                Arrays.stream(Dense.largest(rows, rows.length, MOST_LEVELS))
                        .sorted()
                        .map(level -> span.first() + level)
                        .toArray(),
                true);
    }

    private Figure byLevel(Subject subject, ResponseHistogram histogram, String where) {
        List<Bin> bins = histogram.cells().stream()
                .sorted(Comparator.comparing(bin -> bin.least() == 0))
                .toList();
        List<String> levels = subject.column.categories();
        List<String> labels = bins.stream()
                .map(bin -> {
                    if (bin.least() == 0) {
                        return "(other)";
                    }
                    int level = subject.grouping.features()[(int) bin.least() - 1] - subject.span.first();
                    return level < levels.size() ? levels.get(level) : "(missing)";
                })
                .toList();
        String name = subject.column.name();
        return figure(
                "Actual against expected by " + name,
                where
                        + (subject.span.count() > MOST_LEVELS
                                ? " Only the commonest of " + Numbers.count(levels.size(), "level") + " are named."
                                : ""),
                name,
                false,
                labels,
                bins);
    }

    private Figure byNumber(Encoding.Feature column, String name, ResponseHistogram histogram, String where) {
        List<Bin> bins = histogram.quantiles(histogram.cells().size() <= MOST_LEVELS ? MOST_LEVELS : BINS);
        List<String> labels = List.of();
        // The labels get as many digits as it takes to tell the bins apart.
        for (int digits = FEWEST_DIGITS; digits <= 15 && Set.copyOf(labels).size() < bins.size(); digits++) {
            int shown = digits;
            labels = bins.stream()
                    .map(bin -> DoubleStream.of(bin.least(), bin.most())
                            .mapToObj(value -> written(column, value, shown))
                            .distinct()
                            .collect(Collectors.joining(" to ")))
                    .toList();
        }
        return figure("Actual against expected by " + name, where, name, true, labels, bins);
    }

    /** With the fewest digits a date is a month. A number of four digits keeps them all, since it may be a year. */
    private static String written(Encoding.Feature column, double value, int digits) {
        if (column.kind() == Encoding.Kind.DATE) {
            LocalDate day = LocalDate.ofEpochDay((long) Math.floor(value + 1e-9));
            return digits == FEWEST_DIGITS ? YearMonth.from(day).toString() : day.toString();
        }
        return Numbers.rounded(value, Math.abs(value) >= 1000 && Math.abs(value) < 1e4 ? Math.max(4, digits) : digits);
    }

    private Figure figure(
            String title, String caption, String across, boolean ordered, List<String> labels, List<Bin> bins) {
        String up = encoding.response() == null
                ? "share of '" + encoding.classes().get(1) + "'"
                : encoding.label()
                        + encoding.terms()
                                .find(perExposure ? ModelTerms.Role.EXPOSURE : ModelTerms.Role.TRIALS)
                                .map(unit -> " / " + unit.column())
                                .orElse("");
        return Figure.chart(
                ordered ? ModelCharts.BY_BIN : ModelCharts.BY_LEVEL,
                title,
                caption,
                Stream.concat(Stream.of(across, up), labels.stream()).toList(),
                bins.stream()
                        .flatMapToDouble(bin -> DoubleStream.of(
                                bin.exposure(),
                                bin.actual() / bin.exposure(),
                                bin.expected() / bin.exposure(),
                                Math.sqrt(bin.squares()) / bin.exposure()))
                        .map(value -> Double.isFinite(value) ? value : 0)
                        .toArray());
    }
}
