package io.schwarz.internal.solvers.schwarz.newton;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;

/**
 * One proximal gradient step, in the diagonal metric of the absolute row sums of H. That metric majorises H, so the
 * step needs no line search.
 */
final class ProximalGradient implements ModelSolver {
    static final ModelSolver STEP = new ProximalGradient();

    private static final Workspace.Slot<double[]> WEIGHTS = Workspace.doubles();

    @Override
    public double lower(SymmetricMatrix h, double[] g, double[] x, Bounds bounds, double[] d, Workspace workspace) {
        Sparsity sparsity = h.sparsity();
        double[] weights = h.diagonal(workspace.doubles(WEIGHTS, sparsity.size()));
        for (int e = 0; e < sparsity.first().length; e++) {
            weights[sparsity.first()[e]] += Math.abs(h.coupling()[e]);
            weights[sparsity.second()[e]] += Math.abs(h.coupling()[e]);
        }
        Arrays.fill(d, 0, sparsity.size(), 0);
        double value = 0;
        for (int i = 0; i < sparsity.free(); i++) {
            d[i] = weights[i] > 0 ? bounds.minimum(i, x[i], g[i], weights[i]) - x[i] : 0;
            value += g[i] * d[i] + bounds.kink(i) * (Math.abs(x[i] + d[i]) - Math.signum(x[i]) * (x[i] + d[i]));
        }
        h.multiply(d, weights);
        return value + Dense.dot(d, weights, sparsity.free()) / 2;
    }
}
