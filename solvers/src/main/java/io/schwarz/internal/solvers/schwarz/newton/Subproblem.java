package io.schwarz.internal.solvers.schwarz.newton;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.LocalSolver;
import io.schwarz.internal.solvers.schwarz.problem.Smooth;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A smooth function within bounds, for which a correction is sought.
 *
 * @param size the length of the function's argument
 * @param inexact solves the quadratic models of steps that need not be exact
 * @param basis the nodal subspaces, or null if the correction may be any vector
 */
public record Subproblem(
        Smooth f,
        int size,
        Bounds bounds,
        ModelSolver inexact,
        @Nullable NodalBasis basis) {
    private static final Workspace.Slot<Tilted> TILTED = new Workspace.Slot<>(Tilted::new);

    /** Writes the correction w of x, and returns f(x + w) - f(x). */
    public double correct(double[] x, LocalSolver solver, double[] w, Workspace workspace) {
        if (solver.damping() == 1) {
            return minimise(f, x, solver, w, workspace);
        }
        Tilted tilted = workspace.get(TILTED).of(this, 1 / solver.damping() - 1);
        return minimise(tilted, x, solver, w, workspace) - Dense.dot(tilted.tilt, w, tilted.free);
    }

    private double minimise(Smooth function, double[] x, LocalSolver solver, double[] w, Workspace workspace) {
        if (basis != null && solver.additive()) {
            return basis.sum(function, size, x, bounds, w, workspace);
        }
        ModelSolver model = basis != null
                ? basis
                : solver.steps().isGradient()
                        ? ProximalGradient.STEP
                        : solver.steps().adaptive() ? inexact : ModelSolver.DIRECT;
        return Newton.minimise(function, size, x, bounds, model, solver.steps(), w, workspace);
    }

    /**
     * The damped problem divided by its damping: f(x + w) + (1 / damping - 1) f'(x) w. It takes f'(x) from the first
     * linearisation, which is at x.
     */
    private static final class Tilted implements Smooth {
        private @Nullable Subproblem problem;
        private double factor;
        private double[] tilt = {};
        private int free;

        Tilted of(Subproblem next, double share) {
            problem = next;
            factor = share;
            tilt = tilt.length < next.size ? new double[next.size] : tilt;
            free = -1;
            return this;
        }

        private Subproblem problem() {
            return Objects.requireNonNull(problem);
        }

        @Override
        public boolean isQuadratic() {
            return problem().f.isQuadratic();
        }

        @Override
        public double change(double[] x, double[] d, double t, Workspace workspace) {
            return problem().f.change(x, d, t, workspace) + t * Dense.dot(tilt, d, free);
        }

        @Override
        public SymmetricMatrix linearise(double[] x, double damping, double[] gradient, Workspace workspace) {
            SymmetricMatrix hessian = problem().f.linearise(x, damping, gradient, workspace);
            boolean first = free < 0;
            free = hessian.sparsity().free();
            for (int i = 0; i < free; i++) {
                tilt[i] = first ? factor * problem().bounds.steepest(i, x[i], gradient[i]) : tilt[i];
                gradient[i] += tilt[i];
            }
            return hessian;
        }
    }
}
