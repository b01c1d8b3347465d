package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.rows.SparseRow;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.objective.ObjectivePass;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.PartialSum;
import io.schwarz.internal.solvers.runtime.Doubles;
import java.util.List;

/** Beside the objectives, sums the diagonal of the loss's Hessian. */
final class CurvaturePass extends ObjectivePass {
    private final SparseRow entries = new SparseRow();
    private final double[] diagonal;

    private CurvaturePass(Family family, double[] duals, int width) {
        super(family, duals, new double[0], null);
        diagonal = new double[(width + 1) * outputs];
    }

    /** At the coordinates w and some residuals. The diagonal stands in place of the product. */
    static PartialSum on(RowPartition rows, Family family, double[] w, double[] duals, double totalWeight) {
        CurvaturePass pass = new CurvaturePass(family, duals, rows.features().length);
        double[] sums = pass.over(rows, List.of(w), totalWeight, false).sums();
        return new PartialSum(sums, rows.features(), new Doubles(pass.diagonal));
    }

    @Override
    protected void process(DesignMatrix x) {
        super.process(x);
        double[] h = weigh(batch.curvatures);
        for (int i = 0; i < x.size; i++) {
            DesignMatrix.addScaled(1, h, i * outputs, diagonal, diagonal.length - outputs, outputs);
            entries.read(x.block, x.rows[i]);
            for (int e = 0; e < entries.length; e++) {
                double value = entries.values[e];
                DesignMatrix.addScaled(value * value, h, i * outputs, diagonal, entries.columns[e] * outputs, outputs);
            }
        }
    }
}
