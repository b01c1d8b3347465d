package io.schwarz.internal.job.solve;

import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.Problem;
import java.util.Arrays;

/** Where a solution touches its obstacles. */
final class Contact {
    private Contact() {}

    static double largest(double[] u) {
        return Arrays.stream(u).map(Math::abs).max().orElse(0);
    }

    /**
     * -1 on the lower obstacle, 1 on the upper, and else 0. There is a margin because some methods reach a bound only
     * in the limit.
     */
    static double[] of(Problem problem, int first, double[] u, double largest) {
        Bounds bounds = problem.bounds(first, first + u.length);
        double margin = 1e-9 * largest;
        double[] contact = new double[u.length];
        Arrays.setAll(
                contact, i -> u[i] - margin <= bounds.lower()[i] ? -1 : u[i] + margin >= bounds.upper()[i] ? 1 : 0);
        return contact;
    }
}
