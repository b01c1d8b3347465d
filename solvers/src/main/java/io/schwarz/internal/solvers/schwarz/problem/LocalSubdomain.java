package io.schwarz.internal.solvers.schwarz.problem;

import java.util.BitSet;

/** What an executor keeps for one subdomain. */
public interface LocalSubdomain {
    int number();

    /** Sets the entries that its tasks may read. */
    void markReads(BitSet entries);

    /** Sets the entries to which they may add. */
    void markWrites(BitSet entries);
}
