package io.schwarz.internal.solvers.schwarz.newton;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;

/** Lowers the quadratic model g'd + d'Hd / 2, with x + d within bounds. */
public interface ModelSolver {
    /** Finds the exact minimum, by factorising. */
    ModelSolver DIRECT = ProjectedNewton::minimise;

    /**
     * Comes close to the minimum by SSOR and conjugate gradients, if there are no bounds. It suits only
     * well-conditioned matrices, which have no smooth error that it would miss.
     */
    ModelSolver SWEEPS = (h, g, x, bounds, d, workspace) -> {
        if (!bounds.isEmpty() || !h.descend(g, d, workspace)) {
            return DIRECT.lower(h, g, x, bounds, d, workspace);
        }
        Arrays.fill(d, h.sparsity().free(), h.sparsity().size(), 0);
        return Dense.dot(g, d, h.sparsity().free()) / 2;
    };

    /** Writes d, which is 0 beyond the free entries, and returns the model's value there. */
    double lower(SymmetricMatrix h, double[] g, double[] x, Bounds bounds, double[] d, Workspace workspace);
}
