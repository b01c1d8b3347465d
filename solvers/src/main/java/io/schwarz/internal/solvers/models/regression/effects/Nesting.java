package io.schwarz.internal.solvers.models.regression.effects;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the fixed factors that are nested in a kind of cluster: all rows of each level are in one cluster. */
final class Nesting {
    // What is known of a level. Any other number is the tag of its only cluster.
    private static final long UNSEEN = Long.MIN_VALUE;
    private static final long SEVERAL = Long.MAX_VALUE;

    private Nesting() {}

    /** How many effects do not count against the degrees of freedom, since the clusters account for them. The first so many tags are clusters. */
    static long effects(Design design, int clusters) {
        int levels = design.levels();
        List<long[]> known = IntStream.range(0, design.factors().fixed() == 0 ? 0 : clusters)
                .mapToObj(tag -> design.panels()
                        .reduce(in -> clusters(in.panel(), tag, levels), Nesting::merged, levels, List.of(), List.of()))
                .toList();
        return IntStream.range(0, design.factors().fixed())
                .filter(f -> known.stream()
                        .anyMatch(own -> (f == design.index().largest()
                                        ? IntStream.of(levels)
                                        : design.index().places(f))
                                .allMatch(level -> own[level] != SEVERAL)))
                .mapToLong(f -> design.census().levels(design.index(), f) - 1)
                .sum();
    }

    /** For each level in the index. A last entry says whether any group has several clusters. */
    private static long[] clusters(Panel panel, int tag, int levels) {
        long[] known = new long[levels + 1];
        Arrays.fill(known, UNSEEN);
        long[] tags = panel.tags()[tag];
        for (int g = 0; g < panel.groups(); g++) {
            for (int row = panel.start()[g]; row < panel.start()[g + 1]; row++) {
                known[levels] = tags[row] == tags[panel.start()[g]] ? known[levels] : SEVERAL;
                for (int[] codes : panel.codes()) {
                    known[codes[row]] = both(known[codes[row]], tags[row]);
                }
            }
        }
        return known;
    }

    private static long both(long a, long b) {
        return a == UNSEEN || a == b ? b : b == UNSEEN ? a : SEVERAL;
    }

    private static long[] merged(List<long[]> parts) {
        long[] all = parts.get(0).clone();
        parts.forEach(part -> Arrays.setAll(all, level -> both(all[level], part[level])));
        return all;
    }
}
