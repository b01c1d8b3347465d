package io.schwarz.internal.solvers.models.regression.primal;

import io.schwarz.internal.solvers.models.regression.family.Batch;
import io.schwarz.internal.solvers.models.regression.family.Binomial;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.PartialSum;
import io.schwarz.internal.solvers.models.regression.rows.RowPass;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sums the change of the loss from b to b + t d, without the cancellation of two large sums. */
final class LossChange extends RowPass {
    private final double[] steps;
    private final boolean byOutput;
    private final Batch moved;
    private @Nullable Batch classes;

    private LossChange(Family family, double[] steps, boolean byOutput) {
        super(family, byOutput ? family.outputs() : steps.length);
        this.steps = steps;
        this.byOutput = byOutput;
        moved = new Batch(Batch.ROWS * outputs, 1);
    }

    /** The change for each step t. */
    static double[] along(TrainingRows rows, double[] b, double[] d, double[] steps) {
        return rows.pass((family, in) -> new LossChange(family, steps, false), 0, false, List.of(b, d), List.of())
                .sums();
    }

    /** For each output, the change when it alone moves by d, and its negated gradient there. */
    static PartialSum.Total byOutput(TrainingRows rows, double[] b, double[] d) {
        return rows.pass(
                (family, in) -> new LossChange(family, new double[] {1}, true), 0, true, List.of(b, d), List.of());
    }

    @Override
    protected void process(DesignMatrix x) {
        family.evaluate(batch);
        boolean split = byOutput && outputs > 1;
        Batch from = split ? oneAgainstTheRest() : batch;
        int width = split ? 1 : outputs;
        moved.size = from.size;
        System.arraycopy(from.responses, 0, moved.responses, 0, from.size);
        for (int s = 0; s < steps.length; s++) {
            for (int k = 0; k < batch.size * outputs; k++) {
                moved.margins[k] = from.margins[k] + steps[s] * directions[k];
            }
            (split ? new Binomial() : family).evaluate(moved);
            for (int i = 0; i < from.size; i++) {
                sums[split ? i % outputs : s] += weights[split ? i / outputs : i] * change(from, i, width, steps[s]);
            }
        }
        System.arraycopy(moved.residuals, 0, batch.residuals, 0, batch.size * outputs);
    }

    /** The trapezoid rule on the slope has no cancellation. It is taken wherever it agrees with the difference up to rounding. */
    private double change(Batch from, int i, int width, double t) {
        double trapezoid = 0;
        for (int k = i * width; k < (i + 1) * width; k++) {
            trapezoid -= t * directions[k] * (from.residuals[k] + moved.residuals[k]) / 2;
        }
        double difference = moved.losses[i] - from.losses[i];
        return Math.abs(trapezoid - difference) <= 1e-12 * from.losses[i] ? trapezoid : difference;
    }

    /** While the other margins stay, a class's loss is binomial in its log-odds against all the rest. */
    private Batch oneAgainstTheRest() {
        if (classes == null) {
            classes = new Batch(Batch.ROWS * outputs, 1);
        }
        classes.size = batch.size * outputs;
        for (int k = 0; k < classes.size; k++) {
            boolean label = k % outputs == batch.responses[k / outputs];
            // The residual's size is the probability of the wrong outcome, and the curvature the product of both.
            double wrongOdds = 2 * Math.log(Math.abs(batch.residuals[k])) - Math.log(batch.curvatures[k]);
            classes.responses[k] = label ? 1 : 0;
            classes.margins[k] = label ? -wrongOdds : wrongOdds;
        }
        new Binomial().evaluate(classes);
        return classes;
    }
}
