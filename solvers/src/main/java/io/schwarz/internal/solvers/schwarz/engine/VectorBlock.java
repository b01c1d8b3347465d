package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.internal.partitioners.coarse.CoarseSpace;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.Problem;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import java.util.Arrays;

/**
 * The range of a vector's entries that one partition handles, with their bounds. The problem may be a region of a
 * larger one.
 *
 * @param globalIndices for a region, each entry's index in the whole problem; otherwise an empty array
 */
public record VectorBlock(Problem problem, CoarseSpace coarse, int from, int to, Bounds bounds, int[] globalIndices) {
    /** Reads consecutive entries of a whole vector. */
    public interface Source {
        double[] range(int first, int count);
    }

    VectorBlock(Subdomains<?> subdomains, int from, int to, int[] globalIndices) {
        this(
                subdomains.splitting().problem(),
                subdomains.coarse(),
                from,
                to,
                subdomains.splitting().problem().bounds(from, to),
                globalIndices);
    }

    /** The index in the whole problem of the entry at a place in this block. */
    public int globalIndex(int place) {
        return globalIndices.length == 0 ? from + place : globalIndices[from + place];
    }

    /** The block's entries in the whole problem. In a block that is collected, they are in ascending order. */
    public IndexRuns entries() {
        return globalIndices.length == 0
                ? new IndexRuns(new int[] {from, to})
                : IndexRuns.exactly(Arrays.stream(globalIndices, from, to));
    }

    /** This block's part of a whole vector. */
    public double[] pick(Source whole) {
        if (globalIndices.length == 0) {
            return whole.range(from, to - from);
        }
        IndexRuns entries = entries();
        double[] range = whole.range(entries.first(), entries.span());
        return Arrays.stream(globalIndices, from, to)
                .mapToDouble(globalIndex -> range[globalIndex - entries.first()])
                .toArray();
    }
}
