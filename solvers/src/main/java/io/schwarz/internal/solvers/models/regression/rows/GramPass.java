package io.schwarz.internal.solvers.models.regression.rows;

import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.Gaussian;
import java.util.List;

/** Sums Gram matrices whose rows count with some factor, in place of the loss's curvature. There is one output. */
public final class GramPass extends RowPass {
    /** What multiplies a row's x x', beside its weight w. */
    public enum Factor {
        ONE,
        /** Fisher's information. */
        INFORMATION,
        /** w r^2, for the residual r, so that the sum is that of the outer products of the scores. */
        SQUARED_SCORE
    }

    private final GramSums accumulator;
    private final Factor factor;

    private GramPass(Family family, GramSums accumulator, Factor factor) {
        super(factor == Factor.ONE ? new Gaussian() : family, 0);
        this.accumulator = accumulator;
        this.factor = factor;
    }

    /** One pass, at the coefficients if the factor needs any. The weights count as they are, and not as shares. */
    public static double[] sum(
            RowEngine engine, Family family, GramMatrices grams, Factor factor, List<double[]> coefficients) {
        List<PartialSum> parts = engine.sums(
                in -> new GramPass(family, new GramSums(grams, in.rows()), factor)
                        .over(in.rows(), in.shared(), 1, false),
                PartialSum::sum,
                grams.length(),
                coefficients,
                List.of());
        return PartialSum.total(parts, 1, new double[0]).sums();
    }

    @Override
    protected void process(DesignMatrix x) {
        family.information(batch);
        for (int i = 0; i < batch.size && factor == Factor.SQUARED_SCORE; i++) {
            batch.curvatures[i] = weights[i] * batch.residuals[i] * batch.residuals[i];
        }
        accumulator.add(x, batch, weights);
    }

    @Override
    protected double[] results() {
        return accumulator.sums;
    }
}
