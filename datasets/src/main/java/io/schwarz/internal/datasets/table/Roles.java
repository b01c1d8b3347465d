package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which of a table's columns play which part, by their positions.
 *
 * @param label or -1; likewise {@code weight}
 * @param categorical the features that are categories, whatever they look like
 * @param numeric the features whose numbers are quantities, whatever they look like
 * @param chosen whether the features were named one by one
 * @param quantity whether the label is a number to predict, and names no class
 */
public record Roles(
        Heading heading,
        int label,
        int weight,
        List<Integer> features,
        Set<Integer> categorical,
        Set<Integer> numeric,
        boolean chosen,
        boolean quantity)
        implements Serializable {
    /** The options that it is read from. */
    public static final List<String> OPTIONS =
            List.of("label", "weight-column", "features", "ignore", "categorical", "numeric");

    /** The names by which the label is found, in this order. */
    static final List<String> LABELS = List.of("label", "class", "target");

    public static Roles of(Heading heading, OptionValues values) {
        String named = values.text("label");
        int label = named != null
                ? heading.require(named, "--label")
                : LABELS.stream()
                        .mapToInt(heading::find)
                        .filter(i -> i >= 0)
                        .findFirst()
                        .orElse(-1);
        String weightName = values.text("weight-column");
        int weight = weightName == null ? -1 : heading.require(weightName, "--weight-column");
        Set<Integer> chosen = Set.copyOf(heading.listed(values, "features"));
        Set<Integer> ignored = Set.copyOf(heading.listed(values, "ignore"));
        Set<Integer> categorical = Set.copyOf(heading.listed(values, "categorical"));
        Set<Integer> numeric = Set.copyOf(heading.listed(values, "numeric"));
        if (!Collections.disjoint(categorical, numeric)) {
            throw new InputException("A column is in both --categorical and --numeric. Leave it out of one.");
        }
        if (!chosen.isEmpty() && !ignored.isEmpty()) {
            throw new InputException("Give either --features or --ignore, not both.");
        }
        if (chosen.contains(label) || (weight >= 0 && weight == label)) {
            throw new InputException("'" + heading.columns().get(label)
                    + "' is the label, so it cannot be a feature or the weight too.");
        }
        List<Integer> features = IntStream.range(0, heading.columns().size())
                .filter(i -> chosen.isEmpty() ? i != label && i != weight && !ignored.contains(i) : chosen.contains(i))
                .boxed()
                .toList();
        return new Roles(heading, label, weight, features, categorical, numeric, !chosen.isEmpty(), false);
    }

    /** The parts that a model gives to the columns of a table that it scores. */
    public static Roles under(Encoding model, Heading heading) {
        List<Integer> features = model.columns().stream()
                .map(column -> heading.require(column.name(), "the model"))
                .toList();
        Map<Boolean, Set<Integer>> isText = IntStream.range(0, features.size())
                .boxed()
                .collect(Collectors.partitioningBy(
                        c -> model.columns().get(c).kind() == Encoding.Kind.TEXT,
                        Collectors.mapping(features::get, Collectors.toSet())));
        return new Roles(
                heading,
                heading.find(model.label()),
                -1,
                features,
                isText.getOrDefault(true, Set.of()),
                isText.getOrDefault(false, Set.of()),
                true,
                model.response() != null);
    }

    /** The roles for a fit, whose label is a {@code number} or else names a class. */
    public Roles requireLabel(boolean number) {
        if (label < 0) {
            throw new InputException(
                    heading.table() + " has no column called label, class or target. Name one with --label. "
                            + heading.columns().listing());
        }
        return new Roles(heading, label, weight, features, categorical, numeric, chosen, number);
    }

    Roles without(Set<Integer> columns) {
        return new Roles(
                heading,
                label,
                weight,
                features.stream().filter(i -> !columns.contains(i)).toList(),
                categorical,
                numeric,
                chosen,
                quantity);
    }

    int[] used() {
        return IntStream.concat(features.stream().mapToInt(i -> i), IntStream.of(label, weight))
                .filter(i -> i >= 0)
                .distinct()
                .toArray();
    }

    /** What the sheets must hold, with some more columns as they were written. */
    public Sheet.Wanted wanted(List<Integer> verbatim) {
        BitSet read = new BitSet();
        BitSet spelled = new BitSet();
        Arrays.stream(used()).forEach(read::set);
        BitSet modelled = (BitSet) read.clone();
        verbatim.forEach(read::set);
        Stream.of(categorical, verbatim, List.of(quantity ? -1 : label))
                .flatMap(Collection::stream)
                .filter(i -> i >= 0)
                .forEach(spelled::set);
        return new Sheet.Wanted(heading, read, spelled, modelled);
    }
}
