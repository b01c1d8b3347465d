package io.schwarz.internal.solvers.schwarz.newton;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.LocalProblem;
import io.schwarz.internal.solvers.schwarz.problem.LocalSolver;
import io.schwarz.internal.solvers.schwarz.problem.Smooth;
import io.schwarz.internal.solvers.schwarz.problem.Terms;
import org.jspecify.annotations.Nullable;

/**
 * A local problem that Newton's method solves.
 *
 * @param terms all terms that touch the free entries
 * @param bounds the bounds on the free entries
 * @param inexact solves the quadratic models of steps that need not be exact
 * @param basis the nodal subspaces that it owns, if the decomposition is nodal
 */
public record NewtonProblem(
        Terms terms,
        Bounds bounds,
        Terms share,
        ModelSolver inexact,
        @Nullable NodalBasis basis) implements LocalProblem {
    private static final Workspace.Slot<double[]> ZEROS = Workspace.doubles();
    private static final Workspace.Slot<double[]> GRADIENT = Workspace.doubles();
    private static final Workspace.Slot<double[]> LOWER = Workspace.doubles();
    private static final Workspace.Slot<double[]> UPPER = Workspace.doubles();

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
        return new Subproblem(terms, reach().length, within, inexact, basis).correct(u, solver, w, workspace);
    }

    @Override
    public void precondition(double[] u, double[] gradient, double @Nullable [] mask, double[] w, Workspace workspace) {
        int size = reach().length;
        SymmetricMatrix hessian = terms.linearise(u, Smooth.UNDAMPED, workspace.doubles(GRADIENT, size), workspace);
        Bounds held = mask == null || free() == 0
                ? Bounds.NONE
                : new Bounds(workspace.doubles(LOWER, free()), workspace.doubles(UPPER, free()));
        for (int i = 0; mask != null && i < free(); i++) {
            held.upper()[i] = mask[i] == 0 ? 0 : Double.POSITIVE_INFINITY;
            held.lower()[i] = -held.upper()[i];
        }
        (basis == null ? inexact : basis).lower(hessian, gradient, workspace.zeros(ZEROS, size), held, w, workspace);
    }
}
