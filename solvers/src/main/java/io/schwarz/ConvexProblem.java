package io.schwarz;

import java.io.Serializable;

/**
 * A convex energy of your own: a sum of terms, each a convex and differentiable function of a few unknowns,
 * with optional bounds and L1 weights.
 *
 * <p>It is sent to the executors, and several threads may call it at once. Its answers must depend on the arguments
 * alone, since a task may be run again.
 */
public interface ConvexProblem extends Serializable {
    /** How many unknowns there are. They are numbered from 0. */
    int unknowns();

    /** How many terms there are. They are numbered from 0. */
    int terms();

    /** The distinct unknowns that a term depends on, at most 1,000. */
    int[] unknownsOf(int term);

    /**
     * A term's value, with its derivatives. Outside its domain, the value is infinite or NaN.
     *
     * @param x the values of its k unknowns, in the order of {@link #unknownsOf}
     * @param gradient k zeros, to be filled in
     * @param hessian k by k zeros, to be filled in. The entries above the diagonal are not read. An approximation only
     *     costs iterations, as long as it is positive semidefinite.
     */
    double evaluate(int term, double[] x, double[] gradient, double[][] hessian);

    /** The least value that an unknown may have. */
    default double lower(int unknown) {
        return Double.NEGATIVE_INFINITY;
    }

    /** The greatest. */
    default double upper(int unknown) {
        return Double.POSITIVE_INFINITY;
    }

    /**
     * The weight w of a further term w |x| in this unknown, which must be finite and at least 0. The kink is not
     * smoothed, so unknowns can be exactly 0 at the minimum.
     */
    default double l1(int unknown) {
        return 0;
    }

    /** Its value at the start, where every term must be finite. It is moved within its bounds. */
    default double start(int unknown) {
        return 0;
    }
}
