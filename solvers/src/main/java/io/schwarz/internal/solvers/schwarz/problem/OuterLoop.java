package io.schwarz.internal.solvers.schwarz.problem;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The outer loop of a problem, such as the method of multipliers. Each of its rounds minimises with fixed parameters.
 * The parameters are entries of the vector that no subdomain changes, so a new round needs only a new vector.
 */
public interface OuterLoop {
    /** The violation below which a point counts as feasible. */
    double FEASIBLE = 1e-9;

    /**
     * What is known of the solution that a vector stands for.
     *
     * @param bound a proven lower bound on the minimum, or NaN
     * @param error an estimate of the objective's distance from the minimum, where there is no bound
     * @param violation the worst violation of a constraint, relative to the size of that constraint's own terms
     * @param infeasibility a measure of all violations, which shows progress even while the worst one stays near 1
     * @param settled whether each part is optimal on its own scale, however little it weighs in the objective
     */
    record Assessment(
            double objective, double bound, double error, double violation, double infeasibility, boolean settled) {}

    Assessment assess(double[] u, double tolerance);

    /**
     * The map that updates the multipliers in a vector and keeps its solution, so that a Newton step from there
     * estimates the distance to the final solution. It is null if the solution is not a part of the vector, and then
     * {@link #assess} alone decides convergence.
     */
    default @Nullable UnaryOperator<double[]> multiplierUpdate() {
        return null;
    }

    /** The vector that begins the next round, or null if this one should go on after {@code age} iterations. */
    double @Nullable [] next(double[] u, int age);

    /** The size of the objective that the data suggest. Errors are relative to it where the minimum is 0. */
    double scale();
}
