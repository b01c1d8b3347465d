package io.schwarz.internal.solvers.models.regression.objective;

import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.rows.BlockElimination;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.GramMatrices;
import io.schwarz.internal.solvers.models.regression.rows.GramSums;
import io.schwarz.internal.solvers.models.regression.rows.PartialSum;
import io.schwarz.internal.solvers.models.regression.rows.RowPass;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The lower bound of a problem with unpenalised features. Each of them is a constraint of the dual problem: its column must be
 * orthogonal to the weighted residuals. A Newton step d on those features alone solves H d = X'Wr. The residuals that its linear
 * model predicts, r - h X d for each row's curvature h, therefore meet the constraints.
 */
public final class NewtonBound extends RowPass {
    private NewtonBound(Family family) {
        super(family, 2);
    }

    /** From the residuals at b, in two passes. It is 0 if the step would take a residual out of its range. */
    public static double at(TrainingRows rows, Penalty penalty, double[] b) {
        GramMatrices grams =
                GramMatrices.exact(penalty.free.stream().toArray(), penalty.outputs, penalty.structure.largest());
        PartialSum.Total here = rows.pass(
                (family, in) -> new ObjectivePass(family, new double[0], new double[0], new GramSums(grams, in.rows())),
                ObjectivePass.sumCount(rows.family()) + grams.length(),
                true,
                List.of(b),
                List.of());
        IntPredicate free = i ->
                i / penalty.outputs == penalty.features ? penalty.freeIntercept : penalty.free.get(i / penalty.outputs);
        IntPredicate held = i -> !free.test(i) || presses(penalty, i, b, here.product());
        double[] step = BlockElimination.solve(
                grams, here.sums(), (i, h) -> 1e-14 * h + Double.MIN_NORMAL, here.product(), held);
        PartialSum.Total moved =
                rows.pass((family, in) -> new NewtonBound(family), 2, true, List.of(b, step), List.of());
        boolean valid = moved.sums()[1] == 0
                && IntStream.range(0, b.length)
                        .noneMatch(i -> free.test(i) && held.test(i) && !presses(penalty, i, b, moved.product()));
        double bound = valid ? penalty.dual(moved.sums()[0], moved.product(), b) : 0;
        return bound > 0 ? bound : 0;
    }

    /** The product of a coefficient that presses on its bound need not vanish. */
    private static boolean presses(Penalty penalty, int i, double[] b, double[] product) {
        return !penalty.bounds.isEmpty()
                && (product[i] < 0
                        ? b[i] <= penalty.bounds.lower()[i]
                        : b[i] >= penalty.bounds.upper()[i]);
    }

    /** Sums the dual value, and the residuals that have left their range. */
    @Override
    protected void process(DesignMatrix x) {
        family.evaluate(batch);
        for (int i = 0; i < batch.size; i++) {
            double y = batch.responses[i];
            if (outputs == 1) {
                batch.residuals[i] -= batch.curvatures[i] * directions[i];
                sums[1] += batch.residuals[i] >= family.leastResidual(y) && batch.residuals[i] <= family.mostResidual(y)
                        ? 0
                        : 1;
            } else {
                moveProbabilities(i * outputs, i * outputs + (int) y);
            }
        }
        sums[0] += dualValue(x);
    }

    /** For several classes h is diag(p) - p p', so each probability is multiplied by 1 + its direction less the mean direction. */
    private void moveProbabilities(int first, int label) {
        double[] r = batch.residuals;
        double mean = directions[label];
        for (int k = first; k < first + outputs; k++) {
            mean -= r[k] * directions[k];
        }
        for (int k = first; k < first + outputs; k++) {
            r[k] -= ((k == label ? 1 : 0) - r[k]) * (directions[k] - mean);
            sums[1] += directions[k] - mean >= -1 ? 0 : 1;
        }
    }
}
