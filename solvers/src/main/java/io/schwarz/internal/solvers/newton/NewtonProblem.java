package io.schwarz.internal.solvers.newton;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.problem.Bounds;
import io.schwarz.internal.solvers.problem.LocalProblem;
import io.schwarz.internal.solvers.problem.LocalSolver;
import io.schwarz.internal.solvers.problem.Terms;
import org.jspecify.annotations.Nullable;

/**
 * A local problem that Newton's method solves.
 *
 * @param terms all terms that touch the free entries
 * @param bounds the bounds on the free entries
 * @param hats the nodal subspaces that it owns, if the decomposition is nodal
 */
public record NewtonProblem(
        Terms terms, Bounds bounds, Terms share, @Nullable Hats hats) implements LocalProblem {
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
    public double correct(double[] u, Bounds within, LocalSolver solver, double[] w, Workspace workspace) {
        return new Subproblem(terms, reach().length, within, hats).correct(u, solver, w, workspace);
    }
}
