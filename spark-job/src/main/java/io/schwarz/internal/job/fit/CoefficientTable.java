package io.schwarz.internal.job.fit;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.FeatureLayout;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.table.TableModel;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.family.Link;
import io.schwarz.internal.solvers.models.regression.family.NegativeBinomial;
import io.schwarz.internal.solvers.models.regression.inference.Goodness;
import io.schwarz.internal.solvers.models.regression.inference.Inference;
import io.schwarz.internal.solvers.models.regression.inference.SeparatedLevels;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The coefficients of a model with one output as a reader wants them: in the terminal, and on the page. */
final class CoefficientTable {
    private static final int MOST_PRINTED = 30;
    private static final int MOST_ON_PAGE = 1000;
    private static final int LONGEST_PRINTED_NAME = 40;
    private static final String REFERENCE = "reference";

    private final TableModel model;
    private final Fit fit;
    private final Goodness goodness;
    private final Moments moments;
    private final @Nullable Estimates estimates;
    private final boolean intercept;
    private final FeatureLayout layout;

    /** Why a feature has no estimate. The intercept's number is the model's width. */
    private final Map<Integer, String> reasons = new HashMap<>();

    /** The features of splines and their columns, whose coefficients mean something only together. */
    private final BitSet curved;

    CoefficientTable(
            TableModel model,
            Fit fit,
            Goodness goodness,
            Moments moments,
            @Nullable Estimates estimates,
            boolean intercept) {
        this.model = model;
        this.fit = fit;
        this.goodness = goodness;
        this.moments = moments;
        this.estimates = estimates;
        this.intercept = intercept;
        layout = new FeatureLayout(model.encoding());
        curved = SplineFigures.features(model.encoding());
        fit.unidentified().aliases().forEach(alias -> reasons.put(alias.feature(), "aliased"));
        fit.unidentified().references().stream().forEach(j -> reasons.put(j, REFERENCE));
        for (SeparatedLevels.Level level : fit.unidentified().levels()) {
            reasons.put(level.feature(), "separated");
            if (level.absent()) {
                reasons.put(layout.width(), "separated");
            }
        }
    }

    /** What the exponential of a coefficient is called under a link, if it means anything. */
    static Optional<String> ratioName(Link link) {
        return Optional.ofNullable(
                link.equals(Link.LOG) ? "rate ratio" : link.equals(Link.LOGIT) ? "odds ratio" : null);
    }

    /** The table in aligned columns, between empty lines. */
    List<String> lines() {
        List<List<String>> rows = rows(MOST_PRINTED, false).stream()
                .map(row -> Stream.concat(
                                Stream.of(printable(row.get(0))), row.stream().skip(1))
                        .toList())
                .toList();
        int last = rows.get(0).size() - 1;
        int[] widths = IntStream.rangeClosed(0, last)
                .map(c ->
                        rows.stream().mapToInt(row -> row.get(c).length()).max().orElse(0))
                .toArray();
        List<String> lines = new ArrayList<>(List.of(""));
        for (List<String> row : rows) {
            lines.add(IntStream.rangeClosed(0, last)
                    .mapToObj(c -> {
                        String padding = " ".repeat(widths[c] - row.get(c).length());
                        return c == 0 || c == last ? row.get(c) + padding : padding + row.get(c);
                    })
                    .collect(Collectors.joining("  "))
                    .stripTrailing());
        }
        Stream.of(omitted(rows.size() - 1), errors(), measures())
                .filter(line -> !line.isEmpty())
                .forEach(lines::add);
        lines.add("");
        return lines;
    }

    /** A name from the user's data must not steer the terminal. A long one loses its middle, since levels differ at the end. */
    static String printable(String name) {
        int[] points = name.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?")
                .codePoints()
                .toArray();
        int half = LONGEST_PRINTED_NAME / 2 - 1;
        return points.length <= LONGEST_PRINTED_NAME
                ? new String(points, 0, points.length)
                : new String(points, 0, half - 1) + "..." + new String(points, points.length - half, half);
    }

    Figure figure() {
        List<List<String>> rows = rows(MOST_ON_PAGE, true);
        Set<String> notes = rows.stream().map(row -> row.get(row.size() - 1)).collect(Collectors.toSet());
        return Figure.numbers(
                "Coefficients",
                Stream.of(
                                measures(),
                                errors(),
                                "A coefficient is the change in " + FitFigures.margin(model)
                                        + " for one unit of its feature.",
                                ratioName(model.family().link())
                                        .map(name -> "The " + name + " is its exponential.")
                                        .orElse(""),
                                notes.contains("aliased") ? "An aliased feature follows from others." : "",
                                notes.contains("separated")
                                        ? "A separated level's rows all have one outcome, so its estimate is infinite."
                                        : "",
                                omitted(rows.size() - 1))
                        .filter(sentence -> !sentence.isEmpty())
                        .collect(Collectors.joining(" ")),
                rows);
    }

    private String omitted(int shown) {
        int all = layout.width() + (intercept ? 1 : 0);
        return shown == all
                ? ""
                : "These are " + shown + " of " + Numbers.count(all, "coefficient") + "; see "
                        + (estimates == null ? TableModel.COEFFICIENT_TABLE : Estimates.FILE) + " for the rest.";
    }

    private String errors() {
        if (estimates == null) {
            return fit.regParam() > 0
                    ? "The penalty has shrunk the estimates, so they have no standard errors."
                    : "For intervals, give --standard-errors classical or robust.";
        }
        Inference inference = estimates.inference();
        String clusters = inference.clusters().stream()
                .map(count -> Numbers.count(count, "cluster"))
                .collect(Collectors.joining(" and "));
        return "The standard errors are "
                + switch (inference.kind()) {
                    case CLASSICAL, ROBUST -> inference.kind().toString();
                    case CLUSTERED -> "clustered, in " + clusters;
                    case TWO_WAY -> "clustered two ways, in " + clusters;
                }
                + ", and the intervals are of 95%.";
    }

    private String measures() {
        return "Deviance " + Numbers.brief(goodness.deviance()) + " (null " + Numbers.brief(goodness.nullDeviance())
                + ")"
                + (Double.isFinite(goodness.dispersion())
                        ? ", dispersion " + Numbers.rounded(goodness.dispersion(), 4)
                        : "")
                + (fit.family() instanceof NegativeBinomial counts
                        ? ", theta " + Numbers.rounded(counts.theta(), 4)
                        : "")
                + (Double.isFinite(goodness.aic()) ? ", AIC " + Numbers.rounded(goodness.aic(), 7) : "")
                + ".";
    }

    /** The heading, and up to so many rows. The last column holds notes. The terminal is too narrow for the {@code full} table. */
    private List<List<String>> rows(int most, boolean full) {
        Map<Integer, Estimates.Row> inferred = estimates == null
                ? Map.of()
                : estimates.rows().stream().collect(Collectors.toMap(Estimates.Row::feature, row -> row));
        List<String> heading = new ArrayList<>(List.of("feature", "estimate"));
        if (estimates != null) {
            heading.addAll(List.of("std. error", "lower", "upper"));
            if (full) {
                heading.add(Double.isFinite(estimates.inference().freedom()) ? "t" : "z");
            }
            heading.add("p");
        }
        ratioName(model.family().link())
                .ifPresent(name -> heading.addAll(estimates == null ? List.of(name) : List.of(name, "lower", "upper")));
        heading.add("");
        List<List<String>> rows = new ArrayList<>(List.of(heading));
        if (intercept) {
            rows.add(row(layout.width(), "(intercept)", inferred.get(layout.width()), full));
        }
        int[] features = chosen(most - (intercept ? 1 : 0));
        List<String> names = model.names(features);
        for (int k = 0; k < features.length; k++) {
            rows.add(row(features[k], names.get(k), inferred.get(features[k]), full));
        }
        return rows;
    }

    private List<String> row(int feature, String name, Estimates.@Nullable Row inferred, boolean full) {
        boolean constant =
                feature < layout.width() && moments.deviation(feature) == 0 && model.coefficients()[feature] == 0;
        String reason = reasons.getOrDefault(feature, constant ? "aliased (constant)" : "");
        double estimate = reason.isEmpty() ? model.coefficients()[feature] : Double.NaN;
        double none = Double.NaN;
        Estimates.Row row = inferred != null && reason.isEmpty()
                ? inferred
                : new Estimates.Row(feature, name, estimate, none, none, none, none, none);
        List<String> cells = new ArrayList<>(List.of(name, cell(estimate, 4)));
        if (estimates != null) {
            cells.addAll(List.of(cell(row.error(), 3), cell(row.lower(), 4), cell(row.upper(), 4)));
            if (full) {
                cells.add(cell(row.statistic(), 3));
            }
            cells.add(row.pValue() < 1e-16 ? "<1e-16" : cell(row.pValue(), 2));
        }
        if (ratioName(model.family().link()).isPresent()) {
            DoubleStream.of(reason.equals(REFERENCE) ? 0 : estimate, row.lower(), row.upper())
                    .limit(estimates == null ? 1 : 3)
                    .forEach(margin -> cells.add(curved.get(feature) ? "" : cell(Math.exp(margin), 4)));
        }
        boolean negative = estimates != null && estimates.inference().negative().get(feature);
        cells.add(reason.isEmpty() && negative ? "variance below 0" : reason);
        return cells;
    }

    private static String cell(double value, int digits) {
        return Double.isFinite(value) ? Numbers.rounded(value, digits) : "";
    }

    /**
     * Up to so many features, in the model's order. If there is no room for all, the terms take turns, so that one category of many
     * levels cannot crowd out the rest; and what the penalty has set to 0 is passed over.
     */
    private int[] chosen(int most) {
        if (layout.width() <= most) {
            return IntStream.range(0, layout.width()).toArray();
        }
        Encoding encoding = model.encoding();
        List<int[]> terms = Stream.of(
                        IntStream.range(0, encoding.columns().size()).mapToObj(layout::column),
                        IntStream.range(0, encoding.terms().splines().size()).mapToObj(layout::spline),
                        IntStream.range(0, encoding.terms().interactions().size())
                                .mapToObj(layout::interaction))
                .flatMap(spans -> spans)
                .map(span -> span.features()
                        .filter(j -> fit.regParam() == 0 || model.coefficients()[j] != 0)
                        .limit(most)
                        .toArray())
                .filter(term -> term.length > 0)
                .limit(most)
                .toList();
        return IntStream.range(0, most)
                .boxed()
                .flatMap(turn ->
                        terms.stream().filter(term -> turn < term.length).map(term -> term[turn]))
                .limit(most)
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
    }
}
