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
 * A smooth function of a vector of some size within bounds, in which to find a correction.
 * @param rough solves the models of steps that need not be exact
 * @param hats the nodal subspaces, or null if the correction may be any vector
 */
public record Subproblem(
        Smooth f,
        int size,
        Bounds bounds,
        ModelSolver rough,
        @Nullable NodalBasis hats) {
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
        if (hats != null && solver.additive()) {
            return hats.sum(function, size, x, bounds, w, workspace);
        }
        ModelSolver model = hats != null
                ? hats
                : solver.steps().isGradient()
                        ? ProximalGradient.STEP
                        : solver.steps().adaptive() ? rough : ModelSolver.DIRECT;
        return Newton.minimise(function, size, x, bounds, model, solver.steps(), w, workspace);
    }

    /** The damped problem over its damping is f(x + w) + (1 / damping - 1) f'(x) w. The first gradient is that at x. */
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
