package io.schwarz.internal.solvers.models.regression.inference;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.NegativeBinomial;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.RowPass;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * How well a model fits its training rows, as R's glm defines it.
 *
 * @param nullDeviance that of the best model with only the intercept and the offsets, or only the offsets if there is no intercept
 * @param nullMargins the margins of the first of those, before any offset
 * @param dispersion Pearson's statistic over the residual degrees of freedom, or 1 if the family has none
 * @param aic NaN if the family's likelihood has no formula
 * @param rank the number of coefficients that were estimated and are not 0 by the penalty
 */
public record Goodness(
        double deviance, double nullDeviance, double[] nullMargins, double dispersion, double aic, int rank)
        implements Serializable {
    private static final int MOST_STEPS = 50;

    /** Sums the loss, Pearson's statistic, the residuals and the curvatures. With a constant, that takes the place of the model. */
    private static final class Sums extends RowPass {
        private final double[] constant;

        Sums(Family family, double[] constant) {
            super(family, 4);
            this.constant = constant;
        }

        @Override
        protected void process(DesignMatrix x) {
            for (int i = 0; i < batch.size && constant.length > 0; i++) {
                System.arraycopy(constant, 0, batch.margins, i * outputs, outputs);
                batch.margins[i] += outputs == 1 ? x.block.offset(x.rows[i]) : 0;
            }
            family.information(batch);
            sums[0] += weighted(batch.losses);
            for (int i = 0; i < batch.size && outputs == 1; i++) {
                double r = batch.residuals[i];
                sums[1] += r == 0 ? 0 : weights[i] * r * r / batch.curvatures[i];
                sums[2] += weights[i] * r;
                sums[3] += weights[i] * batch.curvatures[i];
            }
        }
    }

    /**
     * At the coefficients b of the rows as they are now.
     *
     * @param trialsTag the tag that holds a row's trials, or -1
     */
    public static Goodness of(TrainingRows rows, double[] b, int rank, boolean intercept, int trialsTag) {
        Family family = rows.family();
        Moments moments = rows.moments();
        double[] sums = sums(rows, new double[0], List.of(b));
        double deviance = 2 * sums[0];
        double[] best = bestConstant(rows);
        double shift = rows.shifts().length == 0 ? 0 : rows.shifts()[moments.width()];
        double nullDeviance = 2 * sums(rows, intercept ? best : new double[best.length], List.of())[0];
        double scale = family.likelihoodDispersion(deviance, moments.rows(), moments.weight());
        double saturated = family.classes() > 0
                ? 0
                : rows.engine().rows().collect(own -> saturated(own, family, trialsTag, scale)).stream()
                        .reduce(0.0, Double::sum);
        boolean extra = family.hasDispersion() || (family instanceof NegativeBinomial counts && counts.estimated());
        return new Goodness(
                deviance,
                nullDeviance,
                Arrays.stream(best).map(margin -> margin + shift).toArray(),
                !family.hasDispersion() ? 1 : moments.rows() > rank ? sums[1] / (moments.rows() - rank) : Double.NaN,
                deviance / scale - 2 * saturated + 2.0 * (rank + (extra ? 1 : 0)),
                rank);
    }

    /** The weights count as they are, and not as shares. */
    private static double[] sums(TrainingRows rows, double[] constant, List<double[]> coefficients) {
        double weight = rows.moments().weight();
        return Arrays.stream(rows.pass((family, in) -> new Sums(family, constant), 4, false, coefficients, List.of())
                        .sums())
                .map(sum -> sum * weight)
                .toArray();
    }

    /** Beside offsets, the best constant margin needs Fisher's scoring. */
    private static double[] bestConstant(TrainingRows rows) {
        if (!rows.moments().hasOffsets() || rows.family().outputs() > 1) {
            return rows.nullMargins();
        }
        double margin = rows.nullMargins()[0] - rows.moments().offsetMean();
        double[] here = sums(rows, new double[] {margin}, List.of());
        double share = 1;
        for (int count = 0; count < MOST_STEPS && here[2] * here[2] / here[3] > 1e-14 * here[0]; count++) {
            double next = margin + share * here[2] / here[3];
            double[] there = sums(rows, new double[] {next}, List.of());
            boolean better = there[0] <= here[0] * (1 + 1e-13);
            margin = better ? next : margin;
            here = better ? there : here;
            share = better ? 1 : share / 4;
        }
        return new double[] {margin};
    }

    private static double saturated(RowPartition rows, Family family, int trialsTag, double dispersion) {
        CompensatedSum sum = new CompensatedSum();
        for (RowBlock block : rows.blocks()) {
            for (int row = 0; row < block.rows(); row++) {
                double weight = block.weights()[row];
                if (weight > 0) {
                    double trials = trialsTag < 0 ? weight : Double.longBitsToDouble(block.tag(row, trialsTag));
                    sum.add(family.saturatedLikelihood(block.responses()[row], weight, trials, dispersion));
                }
            }
        }
        return sum.value();
    }
}
