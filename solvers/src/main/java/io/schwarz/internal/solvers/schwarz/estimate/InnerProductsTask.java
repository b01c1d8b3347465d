package io.schwarz.internal.solvers.schwarz.estimate;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.coarse.QuadraticModelTask;
import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import io.schwarz.internal.solvers.schwarz.engine.SummingTask;
import io.schwarz.internal.solvers.schwarz.engine.Task;
import io.schwarz.internal.solvers.schwarz.engine.VectorBlock;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Computes in one pass all that a step of conjugate gradients needs of two or three vectors X: X'HX, P'HX, X'g, and the
 * extents of the first two. Its inputs are those of the quadratic model, and then g.
 */
record InnerProductsTask(QuadraticModelTask model)
        implements Task.WithBlocks<SmoothSubdomain, InnerProductsTask.Products> {
    static final class Products implements Serializable {
        private static final long serialVersionUID = 1;

        private final QuadraticModelTask.Sums sums;
        final double[] slopes;
        final Extent[] extents = {Extent.NONE, Extent.NONE};

        Products(QuadraticModelTask model) {
            sums = model.emptyTally();
            slopes = new double[model.directions()];
        }

        /** x_i'H x_j. */
        double product(int i, int j) {
            return sums.alongDirections[(j + 1) * slopes.length + i];
        }

        /** Adds a multiple of P'H x_j to a coarse residual. */
        void addCoarse(int j, double factor, double[] residual) {
            for (int i = 0; i < residual.length; i++) {
                residual[i] += factor * sums.alongCoarse[(j + 1) * residual.length + i];
            }
        }
    }

    @Override
    public Products emptyTally() {
        return new Products(model);
    }

    @Override
    public void run(SmoothSubdomain subdomain, Exchange exchange, Products products) {
        model.run(subdomain, exchange, products.sums);
    }

    @Override
    public void run(VectorBlock block, List<double[]> inputs, Products products) {
        double[] g = inputs.get(inputs.size() - 1);
        Arrays.setAll(products.slopes, k -> Dense.dot(g, inputs.get(1 + k), g.length));
        Arrays.setAll(products.extents, k -> Extent.of(block.problem().scaling(), block.from(), inputs.get(1 + k)));
    }

    @Override
    public void merge(Products products, Products later) {
        model.merge(products.sums, later.sums);
        SummingTask.add(products.slopes, later.slopes);
        Arrays.setAll(products.extents, k -> products.extents[k].with(later.extents[k]));
    }
}
