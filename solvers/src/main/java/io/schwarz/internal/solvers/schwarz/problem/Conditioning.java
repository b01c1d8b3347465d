package io.schwarz.internal.solvers.schwarz.problem;

import java.io.Serializable;

/**
 * What a problem knows about how well a small error in its energy bounds the error in its solution.
 *
 * @param benign whether the errors that converge slowly are known to be smooth, so that the coarse space sees them all
 * @param flat whether the minimum may fail to determine the solution, as under a high power or with dependent columns
 * @param shortfall the factor by which the error may exceed a Newton step: s - 1 where the energy grows with the power
 *     s
 * @param rounding the relative error with which its matrix was formed from the user's, or 0 if it is the user's own
 */
public record Conditioning(boolean benign, boolean flat, double shortfall, double rounding) implements Serializable {
    /** For an energy of which nothing is known, not even that its Hessian is exact. */
    public static final Conditioning UNKNOWN = new Conditioning(false, true, 4, 0);
}
