package io.schwarz.internal.solvers.schwarz.space;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import io.schwarz.internal.solvers.schwarz.engine.Task;
import io.schwarz.internal.solvers.schwarz.engine.VectorBlock;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * All that a step of conjugate gradients needs to know of two or three vectors X, in one pass: X'HX, P'HX, X'g, and how
 * far the first two reach. Its inputs are those of the model, and then g.
 */
record Survey(ModelTask model) implements Task.WithBlocks<SmoothSubdomain, Survey.Findings> {
    static final class Findings implements Serializable {
        private static final long serialVersionUID = 1;

        private final ModelTask.Sums sums;
        final double[] slopes;
        final Extent[] extents = {Extent.NONE, Extent.NONE};

        Findings(ModelTask model) {
            sums = model.emptyTally();
            slopes = new double[model.directions()];
        }

        /** x_i'H x_j. */
        double product(int i, int j) {
            return sums.alongDirections[(j + 1) * slopes.length + i];
        }

        /** Adds a multiple of P'H x_j to a coarse force. */
        void addCoarse(int j, double factor, double[] force) {
            for (int i = 0; i < force.length; i++) {
                force[i] += factor * sums.alongCoarse[(j + 1) * force.length + i];
            }
        }
    }

    @Override
    public int outputs() {
        return 0;
    }

    @Override
    public Findings emptyTally() {
        return new Findings(model);
    }

    @Override
    public void run(SmoothSubdomain piece, Exchange exchange, Findings findings) {
        model.run(piece, exchange, findings.sums);
    }

    @Override
    public void run(VectorBlock block, List<double[]> inputs, Findings findings) {
        double[] g = inputs.get(inputs.size() - 1);
        Arrays.setAll(findings.slopes, k -> Dense.dot(g, inputs.get(1 + k), g.length));
        Arrays.setAll(findings.extents, k -> Extent.of(block.problem().frame(), block.from(), inputs.get(1 + k)));
    }

    @Override
    public void merge(Findings findings, Findings later) {
        model.merge(findings.sums, later.sums);
        SummingTask.add(findings.slopes, later.slopes);
        Arrays.setAll(findings.extents, k -> findings.extents[k].with(later.extents[k]));
    }
}
