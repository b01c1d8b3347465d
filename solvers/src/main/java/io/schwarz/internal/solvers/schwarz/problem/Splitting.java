package io.schwarz.internal.solvers.schwarz.problem;

import io.schwarz.internal.partitioners.subdomain.Layout;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the driver knows of a problem that is split into subdomains.
 *
 * @param colours the colour of each subdomain; corrections of one colour do not interact
 * @param layout the number and the overlap of the subdomains, with no choice left open
 * @param coarseSize the number of coarse functions; even a one-level method has them, to estimate its error
 * @param hierarchy the coarser levels, if the decomposition is nodal
 */
public record Splitting(
        Problem problem,
        int[] colours,
        Layout layout,
        int coarseSize,
        @Nullable Hierarchy hierarchy,
        Cores cores) implements Serializable {
    private static final int UNKNOWNS_PER_TASK = 4000;

    /** Gives the subdomain in whose core an entry lies. Cores are the subdomains without their overlap. */
    public interface Cores extends Serializable {
        int of(int entry);
    }

    public int subdomains() {
        return colours.length;
    }

    /** One task for each processor, but none so small that starting it would take longer than its work. */
    public static int tasksFor(Problem problem, int cores) {
        return Math.max(1, Math.min(cores, problem.size() / UNKNOWNS_PER_TASK));
    }

    /** The levels, at least two, that leave a coarse problem small enough to factorise. Each shrinks it ninefold. */
    public int levels() {
        return 2 + (int) Math.ceil(Math.log(Math.max(1.0, (double) coarseSize / problem.directLimit())) / Math.log(9));
    }

    public int colourCount() {
        return Arrays.stream(colours).max().orElseThrow() + 1;
    }

    public BitSet ofColour(int colour) {
        BitSet chosen = new BitSet();
        IntStream.range(0, colours.length).filter(k -> colours[k] == colour).forEach(chosen::set);
        return chosen;
    }

    /** The step along the sum of all corrections that is sure to lower the energy: 1 / (number of colours). */
    public double safeStep(boolean withCoarse, boolean additive) {
        return hierarchy != null && additive
                ? 1.0 / hierarchy.levels() / hierarchy.colours()
                : 1.0 / (colourCount() + (withCoarse ? 1 : 0));
    }
}
