package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.internal.partitioners.subdomain.Placement;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Rebuildable;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.problem.LocalSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The subdomains of one partition, in one group for each colour that it has. Both engines cache the groups under their
 * keys, and a sweep selects them by key.
 *
 * @param <S> what else the engine keeps for the partition, which all its colours share
 */
record ColourGroups<L extends LocalSubdomain, S>(Map<Placement.Key, Group<L, S>> groups) implements Serializable {
    /** What is built for a partition. */
    record Contents<L extends LocalSubdomain, S>(Map<Placement.Key, List<L>> subdomains, S shared) {
        /** Builds the subdomains by rising number and not by colour, since neighbours read the same rows of a file. */
        static <L extends LocalSubdomain, S> Contents<L, S> of(
                Subdomains<L> source, IntStream numbers, Function<List<L>, S> shared) {
            List<L> all = numbers.mapToObj(source.builders().make()).toList();
            int[] colours = source.splitting().colours();
            Map<Integer, List<L>> byColour = new TreeMap<>();
            all.forEach(subdomain -> byColour.computeIfAbsent(colours[subdomain.number()], colour -> new ArrayList<>())
                    .add(subdomain));
            Map<Placement.Key, List<L>> byKey = new LinkedHashMap<>();
            byColour.forEach((colour, some) ->
                    byKey.put(new Placement.Key(colour, some.get(0).number()), some));
            return new Contents<>(byKey, shared.apply(all));
        }
    }

    /**
     * The subdomains of one key. They cannot be sent, so where Spark moves a partition, all its groups are built again
     * together. Only the first group has the builder, which may be large, and the shared value.
     */
    static final class Group<L extends LocalSubdomain, S> implements Serializable {
        private static final long serialVersionUID = 1;

        private Rebuildable.@Nullable Builder<Contents<L, S>> builder;
        private transient @Nullable S shared;
        private transient List<L> subdomains = List.of();
    }

    /** Builds a partition's groups at once, so that Spark counts their memory. */
    static <L extends LocalSubdomain, S> LinkedHashMap<Placement.Key, Group<L, S>> build(
            Rebuildable.Builder<Contents<L, S>> builder) {
        Contents<L, S> contents = builder.build();
        LinkedHashMap<Placement.Key, Group<L, S>> groups = new LinkedHashMap<>();
        contents.subdomains.keySet().forEach(key -> groups.put(key, new Group<>()));
        ColourGroups<L, S> partition = new ColourGroups<>(groups);
        partition.first().builder = builder;
        partition.fill(contents);
        return groups;
    }

    /** Caches the groups that each partition of a placement builds. */
    static <L extends LocalSubdomain, S> Parts<ColourGroups<L, S>> cache(
            Workers workers, Placement placement, Parts<LinkedHashMap<Placement.Key, Group<L, S>>> groups) {
        return workers.cacheByColour(groups, placement, "subdomains", ColourGroups::new);
    }

    private Group<L, S> first() {
        return groups.values().iterator().next();
    }

    private void fill(Contents<L, S> contents) {
        groups.forEach((key, group) -> group.subdomains = Objects.requireNonNull(contents.subdomains.get(key)));
        first().shared = contents.shared;
    }

    S shared() {
        Group<L, S> first = first();
        synchronized (first) {
            if (first.shared == null) {
                fill(Objects.requireNonNull(first.builder).build());
            }
            return Objects.requireNonNull(first.shared);
        }
    }

    /**
     * Applies a function to the shared value and to the subdomains whose key has a colour, or to all. They come by
     * rising number, which fixes the order of sums. They share memory, so a partition runs one function at a time.
     */
    <R> R select(int colour, BiFunction<S, List<L>, R> function) {
        synchronized (first()) {
            S shared = shared();
            List<L> selected = new ArrayList<>();
            groups.forEach((key, group) -> {
                if (colour == Engine.ALL_COLOURS || key.colour() == colour) {
                    selected.addAll(group.subdomains);
                }
            });
            selected.sort(Comparator.comparingInt(LocalSubdomain::number));
            return function.apply(shared, selected);
        }
    }
}
