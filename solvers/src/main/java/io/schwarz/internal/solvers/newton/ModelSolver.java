package io.schwarz.internal.solvers.newton;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Hessian;
import io.schwarz.internal.solvers.problem.Bounds;

/** Lowers the quadratic model g'd + d'Hd / 2, with x + d within bounds. */
public interface ModelSolver {
    /** To its minimum, by factorising. */
    ModelSolver DIRECT = (h, g, x, bounds, d, workspace) -> bounds.kinks().length == 0
            ? BoxQuadratic.minimise(h, g, x, bounds, d, workspace)
            : Orthants.minimise(h, g, x, bounds, d, workspace);

    /** Writes d, which is 0 beyond the free entries, and returns the model's value there. */
    double lower(Hessian h, double[] g, double[] x, Bounds bounds, double[] d, Workspace workspace);
}
