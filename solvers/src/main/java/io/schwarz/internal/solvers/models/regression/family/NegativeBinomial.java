package io.schwarz.internal.solvers.models.regression.family;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;

/**
 * Counts y with the mean mu = exp(m) and the variance mu + mu^2 / theta. The loss is y log(y / mu) - (y + theta) log((y + theta)
 * / (mu + theta)).
 *
 * @param estimated whether theta is left to the data. It is then only the present guess.
 */
public record NegativeBinomial(double theta, boolean estimated) implements Family {
    public NegativeBinomial {
        if (!(theta > 0 && Double.isFinite(theta))) {
            throw OptionValues.invalid("theta", "above 0", Numbers.brief(theta));
        }
    }

    @Override
    public Link link() {
        return Link.LOG;
    }

    @Override
    public void evaluate(Batch batch) {
        for (int i = 0; i < batch.size; i++) {
            double y = batch.responses[i];
            double mean = Math.exp(batch.margins[i]);
            double share = 1 / (1 + theta / mean);
            double rest = theta / (theta + mean);
            batch.losses[i] = loss(y, batch.margins[i], mean);
            batch.residuals[i] = y * rest - theta * share;
            batch.curvatures[i] = (y + theta) * share * rest;
        }
    }

    private double loss(double y, double margin, double mean) {
        double excess = (y - mean) / (mean + theta);
        double log = excess > -0.5 ? Binomial.logOnePlus(excess) : Math.log((y + theta) / (mean + theta));
        return Math.max(0, (y == 0 ? 0 : y * (Math.log(y) - margin)) - (y + theta) * log);
    }

    @Override
    public void information(Batch batch) {
        evaluate(batch);
        for (int i = 0; i < batch.size; i++) {
            batch.curvatures[i] = theta / (1 + theta * Math.exp(-batch.margins[i]));
        }
    }

    /** The least value is at mu = theta (y - r) / (theta + r). At the ends of the range it is given as minus infinity, unless r is 0. */
    @Override
    public void conjugate(Batch batch) {
        for (int i = 0; i < batch.size; i++) {
            double y = batch.responses[i];
            double r = batch.residuals[i];
            double mean = theta * (y - r) / (theta + r);
            double margin = Math.log(mean);
            batch.losses[i] = Double.isFinite(margin)
                    ? loss(y, margin, mean) + r * margin
                    : r == 0 ? 0 : Double.NEGATIVE_INFINITY;
        }
    }

    @Override
    public double leastResidual(double response) {
        return -theta;
    }

    @Override
    public double mostResidual(double response) {
        return response;
    }

    @Override
    public @Nullable String requirement(double response) {
        return response < 0 ? "at least 0" : null;
    }

    @Override
    public double saturatedLikelihood(double y, double weight, double trials, double dispersion) {
        return y == 0
                ? 0
                : weight
                        * (Gamma.logGamma(y + theta)
                                - Gamma.logGamma(theta)
                                - Gamma.logGamma(y + 1)
                                - theta * Math.log1p(y / theta)
                                - y * Math.log1p(theta / y));
    }
}
