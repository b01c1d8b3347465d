package io.schwarz.internal.solvers.problem;

import org.jspecify.annotations.Nullable;

/**
 * A problem that is solved in rounds, such as the method of multipliers. Some fixed entries of its vector are the
 * parameters of a round, so a new round is a new vector for the same subdomains.
 */
public interface Rounds {
    /** The violation below which a point counts as feasible. */
    double FEASIBLE = 1e-9;

    /**
     * What is known of the answer that a vector stands for.
     *
     * @param bound a proven bound on the minimum, or NaN
     * @param error an estimate of the objective's distance from the minimum, where there is no bound
     * @param violation the worst breach of a constraint, relative to the data
     */
    record Finding(double objective, double bound, double error, double violation) {}

    Finding assess(double[] u);

    /** The vector that begins the next round, or null if this one should go on after {@code age} iterations. */
    double @Nullable [] next(double[] u, int age);

    /** The size of the objective as the data suggest it, for where the minimum is 0. */
    double scale();
}
