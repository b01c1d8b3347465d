package io.schwarz.internal.solvers.models.regression.family;

import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;

/** Counts y with the mean mu = exp(m). The loss is y log(y / mu) - (y - mu), and y need not be whole. */
public record Poisson() implements Family {
    @Override
    public Link link() {
        return Link.LOG;
    }

    @Override
    public void evaluate(Batch batch) {
        for (int i = 0; i < batch.size; i++) {
            double y = batch.responses[i];
            double mean = Math.exp(batch.margins[i]);
            batch.losses[i] = y == 0 ? mean : loss(y, Math.log(y) - batch.margins[i], mean);
            batch.residuals[i] = y - mean;
            batch.curvatures[i] = mean;
        }
    }

    /** The least value is at mu = y - r. */
    @Override
    public void conjugate(Batch batch) {
        for (int i = 0; i < batch.size; i++) {
            double y = batch.responses[i];
            double mean = y - batch.residuals[i];
            if (mean > 0) {
                double margin = Math.log(mean);
                batch.losses[i] = (y == 0 ? mean : loss(y, Math.log(y) - margin, mean)) + batch.residuals[i] * margin;
            } else {
                batch.losses[i] = y == 0 ? 0 : y * Math.log(y) - y;
            }
        }
    }

    /** With t = log(y / mu) the loss is y (t + exp(-t) - 1). Its series keeps the digits of a large count that is well fitted. */
    private static double loss(double y, double t, double mean) {
        return Math.abs(t) < 1e-2
                ? y * t * t * (1.0 / 2 - t * (1.0 / 6 - t * (1.0 / 24 - t * (1.0 / 120 - t / 720))))
                : y * t - (y - mean);
    }

    @Override
    public double saturatedLikelihood(double y, double weight, double trials, double dispersion) {
        return y == 0 ? 0 : weight * (y * Math.log(y) - y - Gamma.logGamma(y + 1));
    }

    @Override
    public double mostResidual(double response) {
        return response;
    }

    @Override
    public @Nullable String requirement(double response) {
        return response < 0 ? "at least 0" : null;
    }
}
