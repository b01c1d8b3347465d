package io.schwarz.internal.solvers.models.regression.objective;

import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.GramSums;
import io.schwarz.internal.solvers.models.regression.rows.RowPass;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Sums the loss, and whatever a lower bound needs of some residuals: those at the coefficients, or else given dual
 * variables. Their product X'Wr is the negated gradient of the loss in the first case.
 */
public class ObjectivePass extends RowPass {
    public static final int LOSS = 0;

    /** The rows' part of the dual objective. It is summed only for dual variables, or for shifted residuals. */
    public static final int DUAL = 1;

    /** The number of rows whose label has at most half of the probability. */
    public static final int AMBIGUOUS = 2;

    /** From here, each output's total curvature; and after those, the sums of the {@link InterceptConstraint}. */
    public static final int CURVATURES = 3;

    private static final double LOG_TWO = Math.log(2);

    private final double[] duals;
    private final double[] shifts;
    private final @Nullable GramSums grams;

    /** Either array may be empty. With both, the margins are not read. Gram matrices follow the other sums. */
    public ObjectivePass(Family family, double[] duals, double[] shifts, @Nullable GramSums grams) {
        super(family, sumCount(family));
        this.duals = duals;
        this.shifts = shifts;
        this.grams = grams;
    }

    public static int sumCount(Family family) {
        return CURVATURES + family.outputs() * (1 + family.outputs());
    }

    @Override
    protected void process(DesignMatrix x) {
        if (duals.length == 0 || shifts.length == 0) {
            addLoss(x);
        }
        if (duals.length > 0) {
            readResiduals(x, duals);
        }
        if (shifts.length > 0) {
            InterceptConstraint.shift(family, batch, shifts);
        } else {
            InterceptConstraint.addSums(family, batch, weights, sums);
        }
        if (duals.length + shifts.length > 0) {
            sums[DUAL] += dualValue(x);
        }
    }

    private void addLoss(DesignMatrix x) {
        family.evaluate(batch);
        sums[LOSS] += weighted(batch.losses);
        int ambiguous = 0;
        for (int i = 0; i < batch.size; i++) {
            ambiguous += batch.losses[i] < LOG_TWO ? 0 : 1;
        }
        sums[AMBIGUOUS] += ambiguous;
        sums[CURVATURES] += outputs == 1 ? weighted(batch.curvatures) : 0;
        for (int i = 0; i < batch.size && outputs > 1; i++) {
            DesignMatrix.addScaled(weights[i], batch.curvatures, i * outputs, sums, CURVATURES, outputs);
        }
        if (grams != null) {
            grams.add(x, batch, weights);
        }
    }

    @Override
    protected double[] results() {
        if (grams == null) {
            return sums;
        }
        double[] all = Arrays.copyOf(sums, sums.length + grams.sums.length);
        System.arraycopy(grams.sums, 0, all, sums.length, grams.sums.length);
        return all;
    }
}
