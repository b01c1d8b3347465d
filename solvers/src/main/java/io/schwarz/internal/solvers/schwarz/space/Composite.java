package io.schwarz.internal.solvers.schwarz.space;

import java.util.BitSet;

/**
 * min F(v) + sum G_j(B_j v) with a strongly convex F, whose terms are in parts. A state holds v and each term's v_j.
 */
public interface Composite<V> extends Space<V> {
    /** Takes the steps of {@link SplitTerms} over the terms of the chosen parts.  */
    V relax(V state, BitSet parts, long seed);
}
