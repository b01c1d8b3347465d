package io.schwarz.internal.solvers.schwarz.problem;

import java.util.BitSet;

/** What an executor keeps for one subdomain. */
public interface LocalSubdomain {
    int number();

    /** Marks the entries that a task on this subdomain may read. */
    void markReads(BitSet entries);

    /** Marks the entries to which such a task may add. */
    void markWrites(BitSet entries);
}
