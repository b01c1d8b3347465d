package io.schwarz.internal.solvers.engine;

import io.schwarz.internal.datasets.collect.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The entries that several slabs need, and the sums over them. */
public final class Halos {
    private final List<Footprint> shared = new ArrayList<>();
    private final List<Footprint> places = new ArrayList<>(); // the same runs, among all shared entries end to end
    private final int length;

    /** From the entries that each slab needs. */
    public Halos(List<Footprint> needed) {
        int[] runs = neededTwice(needed);
        int[] before = new int[runs.length / 2 + 1];
        for (int r = 0; r < runs.length; r += 2) {
            before[r / 2 + 1] = before[r / 2] + runs[r + 1] - runs[r];
        }
        length = before[runs.length / 2];
        needed.forEach(own -> intersect(own.runs(), runs, before));
    }

    /** A sweep over the ends of all runs. At one place, ends come before beginnings. */
    private static int[] neededTwice(List<Footprint> needed) {
        long[] events = needed.stream()
                .map(Footprint::runs)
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

    private void intersect(int[] own, int[] all, int[] before) {
        IntList entries = new IntList();
        IntList packed = new IntList();
        for (int a = 0, b = 0; a < own.length && b < all.length; ) {
            int from = Math.max(own[a], all[b]);
            int to = Math.min(own[a + 1], all[b + 1]);
            if (from < to) {
                entries.addAll(new int[] {from, to});
                packed.addAll(new int[] {before[b / 2] + from - all[b], before[b / 2] + to - all[b]});
            }
            if (to == own[a + 1]) {
                a += 2;
            } else {
                b += 2;
            }
        }
        shared.add(new Footprint(entries.toArray()));
        places.add(new Footprint(packed.toArray()));
    }

    /** The entries of a slab that another needs too. */
    public Footprint shared(int slab) {
        return shared.get(slab);
    }

    /** Adds up the slabs' values at their shared entries, in order, and gives each slab its sums. */
    public List<double[]> sum(List<double[]> rims) {
        double[] sums = new double[length];
        for (int slab = 0; slab < rims.size(); slab++) {
            places.get(slab).addTo(sums, rims.get(slab));
        }
        return places.stream().map(place -> place.pack(sums, 0)).toList();
    }
}
