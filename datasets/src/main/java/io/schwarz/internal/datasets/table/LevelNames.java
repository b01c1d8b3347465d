package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.collect.Numbering;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The texts behind some keys of one factor's levels. Tasks make these, and they meet the effects only to be written.
 *
 * @param variant two spellings that have one key, if there are any
 */
public record LevelNames(long[] keys, String[] names, String[] variant) implements Serializable {
    /** For each factor, the levels in some sheets. */
    public static LevelNames[] of(Roles roles, Iterator<Sheet> sheets) {
        LevelKeys levels = new LevelKeys(roles);
        List<Builder> builders =
                Stream.generate(Builder::new).limit(roles.effects().size()).toList();
        sheets.forEachRemaining(sheet -> {
            long[] hashes = new long[sheet.tokens().length];
            for (int f = 0; f < builders.size(); f++) {
                Builder builder = builders.get(f);
                BitSet seen = new BitSet();
                for (int row = 0; row < sheet.rows(); row++) {
                    long key = levels.key(f, sheet, row, hashes);
                    if (levels.hasNewText(f, sheet, row, seen) || builder.keys.find(key) < 0) {
                        builder.add(key, levels.name(f, sheet, row));
                    }
                }
            }
        });
        return builders.stream().map(Builder::build).toArray(LevelNames[]::new);
    }

    /** All of some, each level once. */
    public static LevelNames merged(List<LevelNames> parts) {
        Builder builder = new Builder();
        for (LevelNames part : parts) {
            builder.variant = builder.variant.length > 0 ? builder.variant : part.variant;
            IntStream.range(0, part.keys.length).forEach(k -> builder.add(part.keys[k], part.names[k]));
        }
        return builder.build();
    }

    /** The levels at some places. */
    public LevelNames select(int[] places) {
        return new LevelNames(
                Arrays.stream(places).mapToLong(k -> keys[k]).toArray(),
                Arrays.stream(places).mapToObj(k -> names[k]).toArray(String[]::new),
                variant);
    }

    /** Of several spellings it keeps the shortest, and then the first in sorted order, so that the order of the rows does not matter. */
    private static final class Builder {
        private static final Comparator<String> PREFERRED =
                Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

        private final Numbering keys = new Numbering();
        private final List<String> names = new ArrayList<>();
        private String[] variant = {};

        void add(long key, String name) {
            int number = keys.add(key);
            if (number == names.size()) {
                names.add(name);
            } else if (!name.equals(names.get(number))) {
                variant = variant.length > 0 ? variant : new String[] {name, names.get(number)};
                names.set(number, PREFERRED.compare(name, names.get(number)) < 0 ? name : names.get(number));
            }
        }

        LevelNames build() {
            return new LevelNames(keys.keys(), names.toArray(String[]::new), variant);
        }
    }
}
