package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.internal.datasets.collect.IntList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The halo of each partition of the resident engine: the entries of its window that another partition needs too. */
final class Halos implements Serializable {
    private static final long serialVersionUID = 1;

    private final List<IndexRuns> shared = new ArrayList<>();
    private final List<IndexRuns> places = new ArrayList<>(); // the same runs, among all shared entries end to end
    private final int length;
    private transient @Nullable Map<Long, IndexRuns> known;

    /** Finds the halos from the entries that each partition owns or reads. */
    Halos(List<IndexRuns> needed) {
        int[] runs = neededTwice(needed);
        length = new IndexRuns(runs).length();
        for (IndexRuns own : needed) {
            Overlap overlap = overlap(own.runs(), runs);
            shared.add(overlap.entries);
            places.add(overlap.places);
        }
    }

    /** The runs that lie in two or more sets, by a sweep over the ends of all runs. At one index, ends come first. */
    private static int[] neededTwice(List<IndexRuns> needed) {
        long[] events = needed.stream()
                .map(IndexRuns::runs)
                .flatMapToLong(runs -> IntStream.range(0, runs.length).mapToLong(i -> 2L * runs[i] + 1 - i % 2))
                .sorted()
                .toArray();
        IntList runs = new IntList();
        int depth = 0;
        for (long event : events) {
            boolean begins = event % 2 == 1;
            depth += begins ? 1 : -1;
            if (depth == (begins ? 2 : 1)) {
                runs.add((int) (event / 2));
            }
        }
        return runs.toArray();
    }

    /** The entries that two sets of runs have in common, and their places among those of the second, end to end. */
    private record Overlap(IndexRuns entries, IndexRuns places) {}

    private static Overlap overlap(int[] own, int[] all) {
        IntList entries = new IntList();
        IntList packed = new IntList();
        for (int a = 0, b = 0, before = 0; a < own.length && b < all.length; ) {
            int from = Math.max(own[a], all[b]);
            int to = Math.min(own[a + 1], all[b + 1]);
            if (from < to) {
                entries.addAll(new int[] {from, to});
                packed.addAll(new int[] {before + from - all[b], before + to - all[b]});
            }
            if (to == own[a + 1]) {
                a += 2;
            } else {
                before += all[b + 1] - all[b];
                b += 2;
            }
        }
        return new Overlap(new IndexRuns(entries.toArray()), new IndexRuns(packed.toArray()));
    }

    /** The entries of a partition's halo. */
    IndexRuns shared(int partition) {
        return shared.get(partition);
    }

    /** The total length of all halos. */
    long numbers() {
        return shared.stream().mapToLong(IndexRuns::length).sum();
    }

    /** Adds up the partitions' halo values, in order, and gives each partition its sums. */
    List<double[]> sum(List<double[]> values) {
        double[] sums = new double[length];
        for (int partition = 0; partition < values.size(); partition++) {
            places.get(partition).addTo(sums, values.get(partition));
        }
        return places.stream().map(place -> place.pack(sums, 0)).toList();
    }

    /** The places in one partition's halo of the entries that another partition has too. */
    synchronized IndexRuns common(int partition, int other) {
        long key = (long) partition << 32 | other;
        if (known == null) {
            known = new HashMap<>();
        }
        return known.computeIfAbsent(
                key,
                absent ->
                        overlap(places.get(other).runs(), places.get(partition).runs()).places);
    }
}
