package io.schwarz.internal.solvers.engine;

import io.schwarz.internal.datasets.collect.IntList;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;

/** The entries to which some subdomains may add, as runs: each is a first entry and the one after its last. */
record Footprint(int[] runs, int length) implements Serializable {
    /** A gap of a few entries costs less to send than to describe. */
    private static final int GAP = 2;

    static Footprint of(List<Piece> pieces) {
        BitSet touched = new BitSet();
        for (Piece piece : pieces) {
            int[] reach = piece.problem().reach();
            for (int i = 0; i < piece.problem().free(); i++) {
                touched.set(reach[i]);
            }
            for (int entry : piece.problem().share().entries()) {
                touched.set(entry);
            }
        }
        IntList runs = new IntList();
        int length = 0;
        for (int from = touched.nextSetBit(0); from >= 0; ) {
            int to = touched.nextClearBit(from);
            int next = touched.nextSetBit(to);
            while (next >= 0 && next - to <= GAP) {
                to = touched.nextClearBit(next);
                next = touched.nextSetBit(to);
            }
            runs.add(from);
            runs.add(to);
            length += to - from;
            from = next;
        }
        return new Footprint(runs.toArray(), length);
    }

    int first() {
        return runs.length == 0 ? 0 : runs[0];
    }

    /** The distance from the first entry to the end of the last run. */
    int span() {
        return runs.length == 0 ? 0 : runs[runs.length - 1] - runs[0];
    }

    /** The runs of a window over the span, end to end. */
    double[] pack(double[] window) {
        if (window.length == length) {
            return window;
        }
        double[] packed = new double[length];
        for (int r = 0, at = 0; r < runs.length; at += runs[r + 1] - runs[r], r += 2) {
            System.arraycopy(window, runs[r] - runs[0], packed, at, runs[r + 1] - runs[r]);
        }
        return packed;
    }

    void addTo(double[] whole, double[] packed) {
        for (int r = 0, at = 0; r < runs.length; r += 2) {
            for (int entry = runs[r]; entry < runs[r + 1]; entry++) {
                whole[entry] += packed[at++];
            }
        }
    }
}
