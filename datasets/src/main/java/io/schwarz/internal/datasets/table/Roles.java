package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which of a table's columns play which part, by their positions.
 *
 * @param label or -1; likewise {@code weight}
 * @param categorical the features that are categories, whatever they look like
 * @param numeric the features whose numbers are quantities, whatever they look like
 * @param clusters for each kind of cluster, the columns whose values together name it
 * @param effects the factors, the fixed ones first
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
        Map<ModelTerms.Role, Integer> auxiliaries,
        List<List<Integer>> clusters,
        List<ModelTerms.Effect> effects,
        boolean chosen,
        boolean quantity)
        implements Serializable {
    /** The options that it is read from. */
    public static final List<String> OPTIONS = List.of(
            "label",
            "weight-column",
            "features",
            "ignore",
            "categorical",
            "numeric",
            "offset",
            "exposure",
            "trials",
            "cluster",
            "interact",
            "fixed-effects",
            "random-effects");

    /** The names by which the label is found, in this order. */
    static final List<String> LABELS = List.of("label", "class", "target");

    /** A column that an interaction names is a feature too. */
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
        Set<Integer> interacting = heading.combinations(values, "interact").stream()
                .flatMap(List::stream)
                .collect(Collectors.toSet());
        if (chosen.contains(label) || interacting.contains(label) || (weight >= 0 && weight == label)) {
            throw new InputException("'" + heading.columns().get(label)
                    + "' is the label, so it cannot be a feature or the weight too.");
        }
        Map<ModelTerms.Role, Integer> auxiliaries =
                auxiliaries(heading, values, i -> i == label || chosen.contains(i) || interacting.contains(i));
        List<ModelTerms.Effect> effects = effects(heading, values, label, chosen);
        Set<Integer> grouping =
                columns(heading, effects).stream().flatMap(List::stream).collect(Collectors.toSet());
        List<Integer> features = IntStream.range(0, heading.columns().size())
                .filter(i -> interacting.contains(i)
                        || (chosen.isEmpty()
                                ? i != label
                                        && i != weight
                                        && !ignored.contains(i)
                                        && !auxiliaries.containsValue(i)
                                        && !grouping.contains(i)
                                : chosen.contains(i)))
                .boxed()
                .toList();
        return new Roles(
                heading,
                label,
                weight,
                features,
                categorical,
                numeric,
                auxiliaries,
                heading.combinations(values, "cluster"),
                effects,
                !chosen.isEmpty(),
                false);
    }

    /** A column that is only part of a factor may be named as a feature too, as a year is for its trend. */
    private static List<ModelTerms.Effect> effects(
            Heading heading, OptionValues values, int label, Set<Integer> features) {
        List<ModelTerms.Effect> effects = new ArrayList<>();
        Set<Set<Integer>> known = new HashSet<>();
        for (String option : List.of("fixed-effects", "random-effects")) {
            for (List<Integer> columns : heading.combinations(values, option)) {
                ModelTerms.Effect effect = new ModelTerms.Effect(
                        columns.stream().map(heading.columns()::get).toList(), option.startsWith("random"));
                if (columns.contains(label) || (columns.size() == 1 && features.contains(columns.get(0)))) {
                    throw new InputException(
                            "'" + effect.name() + "' has effects, so it cannot be a feature or the label too.");
                }
                if (!known.add(Set.copyOf(columns))) {
                    throw new InputException("'" + effect.name() + "' is named twice among the effects. Name it once.");
                }
                effects.add(effect);
            }
        }
        return effects;
    }

    private static List<List<Integer>> columns(Heading heading, List<ModelTerms.Effect> effects) {
        return effects.stream()
                .map(effect -> effect.columns().stream()
                        .map(name -> heading.require(name, "the model"))
                        .toList())
                .toList();
    }

    /** For each factor and then each kind of cluster, the columns whose values together name a level. */
    List<List<Integer>> groupings() {
        return Stream.concat(columns(heading, effects).stream(), clusters.stream())
                .toList();
    }

    private static Map<ModelTerms.Role, Integer> auxiliaries(Heading heading, OptionValues values, IntPredicate taken) {
        Map<ModelTerms.Role, Integer> auxiliaries = new EnumMap<>(ModelTerms.Role.class);
        for (ModelTerms.Role role : ModelTerms.Role.values()) {
            String name = values.text(role.option());
            if (name != null) {
                int column = heading.require(name, "--" + role.option());
                if (taken.test(column)) {
                    throw new InputException(
                            "'" + name + "' is the " + role.option() + ", so it cannot be a feature or the label too.");
                }
                auxiliaries.put(role, column);
            }
        }
        return auxiliaries;
    }

    /** The parts that a model gives to the columns of a table that it scores. A share of trials needs both of its columns. */
    public static Roles under(Encoding model, Heading heading) {
        List<Integer> features = model.columns().stream()
                .map(column -> heading.require(column.name(), "the model"))
                .toList();
        Map<Boolean, Set<Integer>> isText = IntStream.range(0, features.size())
                .boxed()
                .collect(Collectors.partitioningBy(
                        c -> model.columns().get(c).kind() == Encoding.Kind.TEXT,
                        Collectors.mapping(features::get, Collectors.toSet())));
        int label = heading.find(model.label());
        Map<ModelTerms.Role, Integer> auxiliaries = new EnumMap<>(ModelTerms.Role.class);
        for (ModelTerms.Auxiliary auxiliary : model.terms().auxiliaries()) {
            if (auxiliary.role() == ModelTerms.Role.TRIALS && heading.find(auxiliary.column()) < 0) {
                label = -1;
            } else {
                auxiliaries.put(
                        auxiliary.role(),
                        heading.require(
                                auxiliary.column(),
                                "the model's " + auxiliary.role().option()));
            }
        }
        return new Roles(
                heading,
                label,
                -1,
                features,
                isText.getOrDefault(true, Set.of()),
                isText.getOrDefault(false, Set.of()),
                auxiliaries,
                List.of(),
                model.terms().effects(),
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
        return with(features, number);
    }

    Roles without(Set<Integer> columns) {
        return with(features.stream().filter(i -> !columns.contains(i)).toList(), quantity);
    }

    private Roles with(List<Integer> others, boolean number) {
        return new Roles(
                heading, label, weight, others, categorical, numeric, auxiliaries, clusters, effects, chosen, number);
    }

    /** The columns without whose value a row cannot be fitted. */
    IntStream required() {
        return Stream.concat(Stream.of(List.of(label, weight), auxiliaries.values()), groupings().stream())
                .flatMap(Collection::stream)
                .mapToInt(i -> i)
                .filter(i -> i >= 0);
    }

    int[] used() {
        return IntStream.concat(features.stream().mapToInt(i -> i), required())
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
        Stream.concat(Stream.of(categorical, verbatim, List.of(quantity ? -1 : label)), groupings().stream())
                .flatMap(Collection::stream)
                .filter(i -> i >= 0)
                .forEach(spelled::set);
        return new Sheet.Wanted(heading, read, spelled, modelled, new BitSet());
    }
}
