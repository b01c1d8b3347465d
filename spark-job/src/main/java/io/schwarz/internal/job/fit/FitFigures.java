package io.schwarz.internal.job.fit;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.Interpretation;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.report.Chart;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.report.Scores;
import io.schwarz.internal.job.table.TableModel;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.family.Link;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.selection.CrossValidation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the page of a fit shows beside the model's scores, and the path as a file. */
final class FitFigures {
    private static final int EFFECTS = 15;
    private static final int MOST_COLUMNS = 60;

    private FitFigures() {}

    static Artifact pathFile(List<CrossValidation.Point> path, Encoding encoding) {
        String loss = Scores.lossField(encoding);
        return Artifact.text(
                "path.csv",
                () -> path.stream()
                        .map(point -> numbers(point, encoding)
                                        .mapToObj(Numbers::exact)
                                        .collect(Collectors.joining(",")) + "," + point.nonzeros() + "\n")
                        .collect(Collectors.joining("", "reg_param," + loss + "," + loss + "_error,nonzeros\n", "")));
    }

    private static DoubleStream numbers(CrossValidation.Point point, Encoding encoding) {
        return DoubleStream.of(
                point.regParam(), Scores.shown(encoding, point.loss()), Scores.shown(encoding, point.error()));
    }

    static Figure path(Fit.Validation folds, Encoding encoding, double chosen) {
        return Figure.chart(
                Chart.PATH,
                "Choice of the penalty",
                "The " + Scores.lossName(encoding)
                        + " over the folds, with its standard error. The ring is the choice, " + Numbers.brief(chosen)
                        + ", and the dashes are the baseline.",
                DoubleStream.concat(
                                folds.path().stream()
                                        .filter(point -> Double.isFinite(point.error()))
                                        .flatMapToDouble(point -> numbers(point, encoding)),
                                DoubleStream.of(
                                        Scores.shown(encoding, folds.metrics().meanBaselineLoss())))
                        .toArray());
    }

    /**
     * A coefficient says little by itself: it has its feature's units, and a rare feature moves few rows. That of a separated level
     * is arbitrary, and those of a spline mean something only together, so both are left out.
     */
    static List<Figure> effects(TableModel model, Moments moments, Fit.Unidentified unidentified) {
        int outputs = model.outputs();
        BitSet omitted = SplineFigures.features(model.encoding());
        String splines = omitted.isEmpty() ? "" : " Columns with a spline have their own figures.";
        unidentified.levels().forEach(level -> omitted.set(level.feature()));
        double[] effects = IntStream.range(0, model.coefficients().length - outputs)
                .mapToDouble(
                        i -> omitted.get(i / outputs) ? 0 : model.coefficients()[i] * moments.deviation(i / outputs))
                .toArray();
        int[] largest = Dense.largest(effects, effects.length, EFFECTS);
        return largest.length == 0
                ? List.of()
                : List.of(Figure.bars(
                        "Strongest effects",
                        "The change in " + margin(model) + " for one standard deviation of the feature. Red lowers it."
                                + splines,
                        model.names(largest),
                        Arrays.stream(largest).mapToObj(i -> effects[i]).toList()));
    }

    /** What a coefficient changes, in words. */
    static String margin(TableModel model) {
        Encoding encoding = model.encoding();
        if (encoding.response() == null) {
            boolean odds = model.outputs() > 1 || model.family().link().equals(Link.LOGIT);
            return (odds ? "the log-odds of " : "the " + model.family().link() + " of the probability of ")
                    + (model.outputs() == 1 ? "'" + encoding.classes().get(1) + "'" : "the class");
        }
        Link link = model.family().link();
        String function = Character.isLetter(link.name().charAt(0)) ? link.name() : "power " + link;
        return (link.equals(Link.IDENTITY) ? "" : "the " + function + " of ")
                + (Double.isNaN(link.power()) ? "the share of '" : "the mean of '") + encoding.label() + "'";
    }

    /** Of a wide table, the columns that are plain numbers are the first to go untold. */
    static Figure columns(List<Interpretation.Account> accounts, String caption) {
        Set<Interpretation.Account> shown = accounts.stream()
                .sorted(Comparator.comparing(account -> account.type().matches("number|boolean")
                        && account.note().isEmpty()
                        && account.missing() == 0))
                .limit(MOST_COLUMNS)
                .collect(Collectors.toSet());
        Stream<List<String>> rows = accounts.stream()
                .filter(shown::contains)
                .map(account -> List.of(
                        account.column(),
                        account.type(),
                        count(account.features()),
                        count(account.missing()),
                        account.note()));
        return Figure.table(
                "How the columns were read",
                caption
                        + (shown.size() < accounts.size()
                                ? " Only " + shown.size() + " of " + Numbers.count(accounts.size(), "column")
                                        + " are shown; inspect has them all."
                                : ""),
                Stream.concat(Stream.of(List.of("column", "read as", "features", "missing", "note")), rows)
                        .toList());
    }

    private static String count(long count) {
        return count == 0 ? "" : String.format(Locale.ROOT, "%,d", count);
    }
}
