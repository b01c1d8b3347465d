package io.schwarz.internal.solvers.schwarz.problem;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Minimises E = F + G. F sums smooth terms in few unknowns each, and G holds the bounds and any L1 term. */
public interface Problem extends Serializable {
    /** The length of a vector. It may hold fixed values too, which no subdomain changes. */
    int size();

    /** How many entries are not fixed. */
    int unknowns();

    /** Whether F is quadratic, so that one Newton step is exact. */
    boolean isQuadratic();

    boolean isBounded();

    /** Where the minimum may be exactly 0, the size of the energy as the data suggest it. Elsewhere 0. */
    double scale();

    /** A value below which the energy can fall only by rounding. */
    default double floor() {
        return Double.NEGATIVE_INFINITY;
    }

    /** The bounds on a range of entries. */
    Bounds bounds(int from, int to);

    /** A range of the first iterate, before it is projected onto the bounds. */
    double[] start(int from, int to);

    /** The map from a vector to the solution. */
    default AffineScaling scaling() {
        return AffineScaling.at(size(), 0);
    }

    default Conditioning conditioning() {
        return Conditioning.UNKNOWN;
    }

    /** How many entries a vector had in checkpoints of format 1. They were measured from 0, not from the origin. */
    default int sizeInFormat1() {
        return size();
    }

    /** Blocks of a vector begin at multiples of this, such as the length of a grid's row. */
    default int grain() {
        return 1;
    }

    /** The most coarse unknowns that are worth factorising at once. */
    default int directLimit() {
        return 150_000;
    }

    /** Its outer loop, if it has one. Only the driver's copy of the problem has it. */
    default @Nullable OuterLoop outerLoop() {
        return null;
    }
}
