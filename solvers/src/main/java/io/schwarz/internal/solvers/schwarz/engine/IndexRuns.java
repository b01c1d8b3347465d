package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.internal.datasets.collect.IntList;
import java.io.Serializable;
import java.util.BitSet;
import java.util.stream.IntStream;

/** A set of indices as runs. The array holds each run's first index, and then the index after its last. */
public record IndexRuns(int[] runs) implements Serializable {
    static final IndexRuns NONE = new IndexRuns(new int[0]);

    /** A gap of a few entries costs less to send than to describe. */
    private static final int GAP = 2;

    /** The entries that are set, together with any gaps of at most {@link #GAP} between them. */
    static IndexRuns of(BitSet entries) {
        return of(entries, GAP);
    }

    private static IndexRuns of(BitSet entries, int gap) {
        IntList runs = new IntList();
        for (int from = entries.nextSetBit(0); from >= 0; ) {
            int to = entries.nextClearBit(from);
            int next = entries.nextSetBit(to);
            while (next >= 0 && next - to <= gap) {
                to = entries.nextClearBit(next);
                next = entries.nextSetBit(to);
            }
            runs.add(from);
            runs.add(to);
            from = next;
        }
        return new IndexRuns(runs.toArray());
    }

    /** Exactly these entries. */
    static IndexRuns exactly(IntStream entries) {
        return of(entries.collect(BitSet::new, BitSet::set, BitSet::or), 0);
    }

    IntStream stream() {
        return IntStream.range(0, runs.length / 2).flatMap(r -> IntStream.range(runs[2 * r], runs[2 * r + 1]));
    }

    /** The entries of a vector that are not 0. */
    public static IndexRuns ofNonzeros(double[] values) {
        BitSet entries = new BitSet();
        for (int i = 0; i < values.length; i++) {
            if (values[i] != 0) {
                entries.set(i);
            }
        }
        return of(entries);
    }

    int first() {
        return runs.length == 0 ? 0 : runs[0];
    }

    /** The distance from the first entry to the end of the last run. */
    int span() {
        return runs.length == 0 ? 0 : runs[runs.length - 1] - runs[0];
    }

    int length() {
        int length = 0;
        for (int r = 0; r < runs.length; r += 2) {
            length += runs[r + 1] - runs[r];
        }
        return length;
    }

    /** The runs end to end, from a window that begins at the entry {@code first}. */
    public double[] pack(double[] window, int first) {
        double[] packed = new double[length()];
        for (int r = 0, at = 0; r < runs.length; at += runs[r + 1] - runs[r], r += 2) {
            System.arraycopy(window, runs[r] - first, packed, at, runs[r + 1] - runs[r]);
        }
        return packed;
    }

    /** The reverse of {@link #pack}. */
    public void unpack(double[] packed, double[] window, int first) {
        for (int r = 0, at = 0; r < runs.length; at += runs[r + 1] - runs[r], r += 2) {
            System.arraycopy(packed, at, window, runs[r] - first, runs[r + 1] - runs[r]);
        }
    }

    void addTo(double[] whole, double[] packed) {
        for (int r = 0, at = 0; r < runs.length; r += 2) {
            for (int entry = runs[r]; entry < runs[r + 1]; entry++) {
                whole[entry] += packed[at++];
            }
        }
    }
}
