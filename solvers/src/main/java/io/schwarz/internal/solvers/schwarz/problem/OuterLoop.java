package io.schwarz.internal.solvers.schwarz.problem;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A problem that is solved in rounds, such as the method of multipliers. Some fixed entries of its vector are the
 * parameters of a round, so a new round is a new vector for the same subdomains.
 */
public interface OuterLoop {
    /** The violation below which a point counts as feasible. */
    double FEASIBLE = 1e-9;

    /**
     * What is known of the answer that a vector stands for.
     *
     * @param bound a proven bound on the minimum, or NaN
     * @param error an estimate of the objective's distance from the minimum, where there is no bound
     * @param violation the worst breach of a constraint, relative to that constraint's own numbers
     * @param infeasibility a figure of all breaches that falls while the worst may still be as large as its own numbers
     * @param settled whether each part is optimal by its own numbers, however little it weighs in the objective
     */
    record Assessment(
            double objective, double bound, double error, double violation, double infeasibility, boolean settled) {}

    Assessment assess(double[] u, double tolerance);

    /**
     * If the answer is a part of the vector, one with the same answer whose Newton step leads towards the end of all
     * rounds. Else null, and {@link #assess} has the last word.
     */
    default @Nullable UnaryOperator<double[]> multiplierUpdate() {
        return null;
    }

    /** The vector that begins the next round, or null if this one should go on after {@code age} iterations. */
    double @Nullable [] next(double[] u, int age);

    /** The size of the objective as the data suggest it, for where the minimum is 0. */
    double scale();
}
