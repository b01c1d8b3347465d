package io.schwarz.internal.solvers.schwarz.problem;

import java.util.Arrays;
import java.util.BitSet;

/** A local problem with its number, and the coarse functions on its share. */
public record SmoothSubdomain(int number, LocalProblem problem, Restriction restriction) implements LocalSubdomain {
    @Override
    public void markReads(BitSet entries) {
        mark(problem.reach().length, entries);
    }

    @Override
    public void markWrites(BitSet entries) {
        mark(problem.free(), entries);
    }

    /** Marks the entries of the share, and the first {@code count} of the reach. */
    private void mark(int count, BitSet entries) {
        Arrays.stream(problem.reach(), 0, count).forEach(entries::set);
        Arrays.stream(problem.share().entries()).forEach(entries::set);
    }
}
