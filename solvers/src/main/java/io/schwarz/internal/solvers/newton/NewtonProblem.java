package io.schwarz.internal.solvers.newton;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.problem.Bounds;
import io.schwarz.internal.solvers.problem.LocalProblem;
import io.schwarz.internal.solvers.problem.LocalSteps;
import io.schwarz.internal.solvers.problem.Terms;

/**
 * A local problem that Newton's method solves.
 *
 * @param terms all terms that touch the free entries
 * @param bounds the bounds on the free entries
 */
public record NewtonProblem(Terms terms, Bounds bounds, Terms share) implements LocalProblem {
    @Override
    public int[] reach() {
        return terms.entries();
    }

    @Override
    public int free() {
        return terms.sparsity().free();
    }

    @Override
    public double[] depths() {
        return terms.sparsity().depths();
    }

    @Override
    public double correct(double[] u, LocalSteps steps, double[] w, Workspace workspace) {
        return Newton.minimise(terms, reach().length, u, bounds, steps, w, workspace);
    }
}
