package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.internal.partitioners.coarse.CoarseSpace;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.Problem;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import java.util.Arrays;

/**
 * A range of a problem's entries, with their bounds. The problem may be a region of a larger one.
 *
 * @param names the whole problem's number of each entry of a region, or none for the whole problem
 */
public record VectorBlock(Problem problem, CoarseSpace coarse, int from, int to, Bounds bounds, int[] names) {
    /** Reads consecutive entries of a whole vector. */
    public interface Source {
        double[] range(int first, int count);
    }

    VectorBlock(Subdomains<?> subdomains, int from, int to, int[] names) {
        this(
                subdomains.splitting().problem(),
                subdomains.coarse(),
                from,
                to,
                subdomains.splitting().problem().bounds(from, to),
                names);
    }

    /** The whole problem's number of the entry at a place in this block. */
    public int name(int place) {
        return names.length == 0 ? from + place : names[from + place];
    }

    /** Its entries in the whole problem. Those of a block that is collected rise. */
    public IndexRuns entries() {
        return names.length == 0
                ? new IndexRuns(new int[] {from, to})
                : IndexRuns.exactly(Arrays.copyOfRange(names, from, to));
    }

    /** Its part of a whole vector. */
    public double[] pick(Source whole) {
        if (names.length == 0) {
            return whole.range(from, to - from);
        }
        IndexRuns entries = entries();
        double[] range = whole.range(entries.first(), entries.span());
        return Arrays.stream(names, from, to)
                .mapToDouble(name -> range[name - entries.first()])
                .toArray();
    }
}
