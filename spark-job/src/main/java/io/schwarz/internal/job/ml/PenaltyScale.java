package io.schwarz.internal.job.ml;

import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.RowPass;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.util.List;

/**
 * Turns MLlib's penalty into ours. For its {@code regParam} L and its share A of L1, our L1 part has the strength L A l1 and our
 * L2 part L (1 - A) l2.
 *
 * @param reweighted whether l2 is the mean working weight of the fitted model, and so is only guessed before the fit
 */
record PenaltyScale(double l1, double l2, boolean reweighted) {
    /** MLlib's logistic regression has our own objective. */
    static final PenaltyScale PLAIN = new PenaltyScale(1, 1, false);

    /** Sums Fisher's information of each row, which is its working weight in reweighted least squares. */
    private static final class WorkingWeights extends RowPass {
        WorkingWeights(Family family) {
            super(family, 1);
        }

        @Override
        protected void process(DesignMatrix x) {
            family.information(batch);
            sums[0] += weighted(batch.curvatures);
        }
    }

    /**
     * MLlib's least squares divides both the label and the penalty by the label's deviation. In the label's own unit, that leaves
     * the L1 part as it was and divides the L2 part.
     *
     * @param population whether its deviations are without Bessel's correction, as in its normal equations
     */
    static PenaltyScale ofLeastSquares(Moments moments, boolean standardize, boolean population) {
        double ratio = standardize && population && moments.freedom() > 0
                ? Math.sqrt(moments.freedom() / moments.weight())
                : 1;
        return new PenaltyScale(ratio, ratio * ratio / labelUnit(moments, population), false);
    }

    /** That deviation, or the size of a constant label. */
    static double labelUnit(Moments moments, boolean population) {
        double deviation = population
                ? Math.sqrt(moments.squares()[moments.width()] / moments.weight())
                : moments.responseDeviation();
        return deviation > 0 ? deviation : moments.responseMean() != 0 ? Math.abs(moments.responseMean()) : 1;
    }

    /**
     * Each step of MLlib's reweighted least squares divides the loss by the sum of the working weights, where we divide by that of
     * the rows' weights. The first guess is the working weight of the model without features.
     */
    static PenaltyScale ofReweighting(TrainingRows rows) {
        double guess = rows.nullCurvature();
        return new PenaltyScale(1, guess > 0 && Double.isFinite(guess) ? guess : 1, true);
    }

    /**
     * The scale that a fit with the coefficients b should have had.
     *
     * @param kept the share of the weight that its rows have. The others are fitted perfectly, so they add to the divisor of the
     *     mean loss, but have no loss and no working weight.
     */
    PenaltyScale at(TrainingRows rows, double[] b, double kept) {
        return new PenaltyScale(
                l1 / kept,
                reweighted
                        ? rows.pass(
                                        (family, in) -> new WorkingWeights(family),
                                        1,
                                        false,
                                        List.of(rows.toCentred(b)),
                                        List.of())
                                .sums()[0]
                        : l2 / kept,
                reweighted);
    }

    /** Our lambda for a {@code regParam} of 1. */
    double strength(double elasticNet) {
        return l1 == l2 ? l1 : elasticNet * l1 + (1 - elasticNet) * l2;
    }

    /** Our share of L1. */
    double share(double elasticNet) {
        return l1 == l2 ? elasticNet : elasticNet * l1 / strength(elasticNet);
    }
}
