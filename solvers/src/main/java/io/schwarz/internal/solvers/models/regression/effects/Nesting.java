package io.schwarz.internal.solvers.models.regression.effects;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the factors that are nested in a kind of cluster: all rows of each level are in one cluster. */
final class Nesting {
    // What is known of a level. Any other number is the tag of its only cluster.
    private static final long UNSEEN = Long.MIN_VALUE;
    private static final long SEVERAL = Long.MAX_VALUE;

    private Nesting() {}

    /** Those among the factors. The first so many tags are clusters. */
    static BitSet of(Panels panels, int clusters) {
        LevelIndex index = panels.index;
        int levels = index.size();
        BitSet nested = new BitSet();
        IntStream.range(0, clusters)
                .mapToObj(tag -> panels.reduce(
                        in -> clusters(in.panel(), tag, levels), Nesting::merged, levels, List.of(), List.of()))
                .forEach(known -> IntStream.range(0, index.factors().count())
                        .filter(f -> (f == index.largest() ? IntStream.of(levels) : index.places(f))
                                .allMatch(level -> known[level] != SEVERAL))
                        .forEach(nested::set));
        return nested;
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
