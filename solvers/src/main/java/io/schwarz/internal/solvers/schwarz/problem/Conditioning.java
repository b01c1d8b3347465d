package io.schwarz.internal.solvers.schwarz.problem;

import java.io.Serializable;

/**
 * What a problem knows of how closely its energy fixes its solution.
 *
 * @param benign whether its slow errors are known to be smooth, so that the coarse space sees them all
 * @param flat whether the minimum itself may leave the solution loose, as under a high power or with dependent columns
 * @param shortfall how many Newton steps long an error may be: s - 1 where the energy grows as its power s
 * @param rounding the relative error with which its matrix was formed from the user's, or 0 if it is the user's own
 */
public record Conditioning(boolean benign, boolean flat, double shortfall, double rounding) implements Serializable {
    /** Of an energy of which nothing is known, not even that its Hessian is exact. */
    public static final Conditioning UNKNOWN = new Conditioning(false, true, 4, 0);
}
