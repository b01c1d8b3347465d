package io.schwarz.internal.job.fit;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.ModelTerms;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.inference.Alias;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Words what a fit has left out or could not estimate. Each kind gets one warning. */
record FitWarnings(Encoding encoding, Fit fit, Moments moments) {
    /** How many features a warning names. */
    private static final int NAMED = 10;

    private static String listed(Stream<String> items, long count, String separator) {
        return items.limit(NAMED).collect(Collectors.joining(separator, "", count > NAMED ? separator + "..." : ""));
    }

    void tell(boolean inference, Consumer<String> warnings) {
        Fit.Unidentified unidentified = fit.unidentified();
        BitSet constant = inference ? constant() : new BitSet();
        if (unidentified.aliases().isEmpty()
                && unidentified.levels().isEmpty()
                && constant.isEmpty()
                && unidentified.emptyCells().length == 0) {
            return;
        }
        List<String> names = Stream.concat(
                        encoding.featureNames().map(name -> "'" + name + "'"), Stream.of("the intercept"))
                .toList();
        if (!unidentified.levels().isEmpty()) {
            warnings.accept(separated(unidentified, names));
        }
        int[] cells = unidentified.emptyCells();
        int classes = encoding.classes().size();
        if (cells.length > 0) {
            warnings.accept(
                    Numbers.count(cells.length, "coefficient")
                            + " would be infinite, because a level never has some class: "
                            + listed(
                                    Arrays.stream(cells)
                                            .mapToObj(cell -> names.get(cell / classes) + " is never '"
                                                    + encoding.classes().get(cell % classes) + "'"),
                                    cells.length,
                                    ", ")
                            + ". The model rules those classes out there, and the rest is fitted as usual; a penalty, as from --cv 5, would hedge.");
        }
        List<Alias> aliases = unidentified.aliases();
        if (!aliases.isEmpty()) {
            warnings.accept((aliases.size() == 1 ? "A feature is" : aliases.size() + " features are")
                    + " aliased, and left out with a coefficient of 0: "
                    + aliases.stream()
                            .limit(50)
                            .map(alias -> names.get(alias.feature())
                                    + (alias.sources().length == 0
                                            ? ""
                                            : " follows from "
                                                    + listed(
                                                            Arrays.stream(alias.sources())
                                                                    .mapToObj(names::get),
                                                            alias.sources().length,
                                                            ", ")))
                            .collect(Collectors.joining("; ", "", aliases.size() > 50 ? "; ..." : "."))
                    + (encoding.terms().effects().stream().allMatch(ModelTerms.Effect::random)
                            ? ""
                            : " Fixed effects absorb a feature that does not vary within their levels.")
                    + " To keep another in its place, leave one out with --ignore.");
        }
        if (!constant.isEmpty()) {
            warnings.accept(
                    "A feature that is the same in every row is aliased with the intercept, and has no estimate: "
                            + listed(constant.stream().mapToObj(names::get), constant.cardinality(), ", ") + ".");
        }
    }

    private BitSet constant() {
        BitSet constant = new BitSet();
        IntStream.range(0, moments.width())
                .filter(j -> moments.deviation(j) == 0)
                .forEach(constant::set);
        fit.unidentified().levels().forEach(level -> constant.clear(level.feature()));
        constant.andNot(fit.unidentified().references());
        return constant;
    }

    private String separated(Fit.Unidentified unidentified, List<String> names) {
        int count = unidentified.levels().size();
        return (count == 1 ? "A level has" : count + " levels have") + " no finite estimate, because "
                + (fit.family().leastResidual(1) == 0
                        ? "each one's rows all have the same outcome: "
                        : "each one's rows all have the label 0: ")
                + listed(
                        unidentified.levels().stream()
                                .map(level -> names.get(level.feature()) + (level.absent() ? " = 0" : "")),
                        count,
                        ", ")
                + (count > NAMED ? "" : ".") + " That separates " + Numbers.count(unidentified.rows(), "row")
                + " from the rest, and the fit is of the rest. The model predicts those levels' outcome with certainty; a penalty, as from --cv 5, would hedge.";
    }
}
