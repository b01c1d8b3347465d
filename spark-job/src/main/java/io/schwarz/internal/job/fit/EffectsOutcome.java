package io.schwarz.internal.job.fit;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.table.LevelNames;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.table.TableModel;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.EffectsRegression;
import io.schwarz.internal.solvers.models.regression.effects.Factors;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the terminal, the summary and the page say of a fit's effects, and their file. */
final class EffectsOutcome {
    private static final int BINS = 13;

    /** The histogram of a factor's effects reaches so many deviations either way. */
    private static final double REACH = 3.25;

    private static final int MOST_FIGURES = 6;

    private final EffectsRegression regression;
    private final Factors factors;
    private final long[] levels;
    private final boolean hasResidual;

    EffectsOutcome(EffectsRegression regression) {
        this.regression = regression;
        factors = regression.factors();
        levels = regression.levels();
        hasResidual = regression.result().solution().family().hasDispersion();
    }

    /** How many effects there are. */
    long count() {
        return Arrays.stream(levels).sum();
    }

    /** The fields of the summary. */
    Map<String, Object> facts() {
        Map<String, Long> byFactor = new LinkedHashMap<>();
        IntStream.range(0, levels.length)
                .forEach(f -> byFactor.put(factors.names().get(f), levels[f]));
        Map<String, Object> facts = new LinkedHashMap<>(Map.of("levels", byFactor));
        if (factors.fixed() < factors.count()) {
            facts.put("deviations", deviations());
        }
        return facts;
    }

    /** A factor that is itself called residual gives way. */
    private Map<String, Double> deviations() {
        Map<String, Double> deviations = new LinkedHashMap<>();
        IntStream.range(factors.fixed(), factors.count())
                .forEach(f -> deviations.put(
                        factors.names().get(f).replaceFirst("^residual$", "residual (factor)"),
                        regression.spread().deviations()[f]));
        deviations.put("residual", Math.sqrt(regression.spread().dispersion()));
        return deviations;
    }

    void tell(Consumer<String> warnings) {
        if (regression.unseen() > 0) {
            warnings.accept("The held-out scores leave out " + Numbers.count(regression.unseen(), "row")
                    + " with a level that has no fixed effect, because the fit did not use it.");
        }
        IntStream.range(factors.fixed(), factors.count())
                .filter(f -> regression.spread().deviations()[f] == 0)
                .forEach(
                        f -> warnings.accept(
                                "The variance of '" + factors.names().get(f)
                                        + "' is estimated as 0: its levels differ no more than chance and the rest of the model explain."));
    }

    /** A sentence on each kind of effect, and one on the rows that were dropped. */
    List<String> remarks() {
        List<String> remarks = new ArrayList<>();
        if (factors.fixed() > 0) {
            remarks.add(IntStream.range(0, factors.fixed())
                    .mapToObj(f -> described(f) + ")")
                    .collect(Collectors.joining(", ", "Fixed effects: ", ".")));
            remarks.add("The fit uses " + Numbers.count(regression.moments().rows(), "row") + "."
                    + Stream.of(
                                    Numbers.count(regression.singletons(), "singleton"),
                                    Numbers.count(regression.separated(), "separated row"))
                            .filter(count -> !count.startsWith("0 "))
                            .reduce((one, other) -> one + " and " + other)
                            .map(counts -> " It dropped " + counts + ".")
                            .orElse(""));
        }
        if (factors.fixed() < factors.count()) {
            remarks.add(IntStream.range(factors.fixed(), factors.count())
                            .mapToObj(f -> described(f) + ", standard deviation "
                                    + Numbers.rounded(regression.spread().deviations()[f], 4) + ")")
                            .collect(Collectors.joining(", ", "Random effects: ", "."))
                    + (hasResidual
                            ? " That of the residual is "
                                    + Numbers.rounded(
                                            Math.sqrt(regression.spread().dispersion()), 4) + "."
                            : ""));
        }
        return remarks;
    }

    private String described(int factor) {
        return CoefficientTable.printable(factors.names().get(factor)) + " (" + Numbers.count(levels[factor], "level");
    }

    Artifact model(TableModel model) {
        return model.folder(regression.effects());
    }

    /** Joins the effects to the names of their levels, which are on the same workers. */
    Artifact file(Parts<LevelNames[]> names, Workers workers, Consumer<String> warnings) {
        Parts<EffectLines[]> lines =
                workers.cache(EffectLines.join(names, regression.effects()), "effects by name", true);
        lines
                .collect(own -> Arrays.stream(own)
                        .map(EffectLines::variant)
                        .filter(pair -> pair.length > 0)
                        .findFirst()
                        .orElse(new String[0]))
                .stream()
                .filter(pair -> pair.length > 0)
                .findFirst()
                .ifPresent(pair -> warnings.accept(
                        "Levels that differ only in letter case, spaces or Unicode form have one effect, such as '"
                                + pair[0] + "' and '" + pair[1] + "'. --keep-case keeps cases apart."));
        return EffectLines.file(lines, factors.names(), levels);
    }

    /** A table of the factors, and a histogram of each one's effects. */
    List<Figure> figures() {
        double[] means = sums(new double[levels.length], 1);
        double[] deviations = Arrays.stream(sums(means, 2)).map(Math::sqrt).toArray();
        List<List<String>> rows = new ArrayList<>(
                List.of(List.of("factor", "levels", "spread of the effects", "estimated deviation", "")));
        IntStream.range(0, levels.length)
                .forEach(f -> rows.add(List.of(
                        factors.names().get(f),
                        String.format(Locale.ROOT, "%,d", levels[f]),
                        Numbers.rounded(deviations[f], 4),
                        factors.isRandom(f)
                                ? Numbers.rounded(regression.spread().deviations()[f], 4)
                                : "",
                        factors.isRandom(f) ? "random" : "fixed")));
        List<Figure> figures = new ArrayList<>(List.of(Figure.numbers(
                "Effects",
                String.join(" ", remarks())
                        + " The spread is the standard deviation over the levels. Noise widens it for fixed effects, and shrinkage narrows it for random ones.",
                rows)));
        IntStream.range(0, levels.length)
                .filter(f -> levels[f] > BINS && deviations[f] > 0)
                .limit(MOST_FIGURES)
                .forEach(f -> figures.add(histogram(f, means[f], deviations[f])));
        return figures;
    }

    /** For each factor, the mean over its levels of a power of their effects' distance from a centre. */
    private double[] sums(double[] centres, int power) {
        List<double[]> parts = regression
                .effects()
                .collect(own -> IntStream.range(0, own.length)
                        .mapToDouble(f -> Arrays.stream(own[f].effects())
                                .map(effect -> Math.pow(effect - centres[f], power))
                                .sum())
                        .toArray());
        return IntStream.range(0, levels.length)
                .mapToDouble(f -> parts.stream().mapToDouble(part -> part[f]).sum() / levels[f])
                .toArray();
    }

    private Figure histogram(int factor, double mean, double deviation) {
        double width = 2 * REACH * deviation / BINS;
        double least = mean - REACH * deviation;
        double[] counts = new double[BINS];
        regression
                .effects()
                .collect(own -> {
                    double[] some = new double[BINS];
                    Arrays.stream(own[factor].effects())
                            .forEach(effect -> some[(int) Math.max(0, Math.min(BINS - 1, (effect - least) / width))]++);
                    return some;
                })
                .forEach(some -> Dense.add(counts, some));
        String format = "%." + Math.max(0, Math.min(12, 1 - (int) Math.floor(Math.log10(width)))) + "f";
        IntFunction<String> edge = k -> String.format(Locale.ROOT, format, least + k * width);
        return Figure.bars(
                "Effects of " + factors.names().get(factor),
                "How many levels have an effect in each range. " + TableModel.EFFECT_TABLE + " has them all.",
                IntStream.range(0, BINS)
                        .mapToObj(k -> k == 0
                                ? "below " + edge.apply(1)
                                : k == BINS - 1 ? "above " + edge.apply(k) : edge.apply(k) + " to " + edge.apply(k + 1))
                        .toList(),
                Arrays.stream(counts).boxed().toList());
    }
}
