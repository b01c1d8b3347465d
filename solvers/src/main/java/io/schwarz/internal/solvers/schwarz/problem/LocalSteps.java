package io.schwarz.internal.solvers.schwarz.problem;

import java.io.Serializable;

/**
 * How far a local problem is solved: by at most {@code limit} Newton steps. An adaptive solve also stops at the first
 * step that gains what its quadratic model predicted.
 */
public record LocalSteps(int limit, boolean adaptive) implements Serializable {
    /** Solves down to rounding. The limit only guards against an endless loop. */
    public static final LocalSteps EXACT = new LocalSteps(500, false);

    public static final LocalSteps ADAPTIVE = new LocalSteps(8, true);

    /** One proximal gradient step, which needs no factorisation. */
    public static final LocalSteps GRADIENT = new LocalSteps(1, true);

    public boolean isGradient() {
        return equals(GRADIENT);
    }

    @Override
    public String toString() {
        return isGradient() ? "gradient" : adaptive ? "adaptive" : equals(EXACT) ? "exact" : Integer.toString(limit);
    }
}
