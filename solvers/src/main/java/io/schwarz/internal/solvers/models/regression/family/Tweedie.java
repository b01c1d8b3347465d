package io.schwarz.internal.solvers.models.regression.family;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;

/**
 * A response whose variance is proportional to mu^p: Gaussian for p = 0, Poisson for 1, gamma for 2, and between those two a sum
 * of gamma amounts, which may be 0. The link is a power q of the mean, or its logarithm. The loss is the integral of (y - t) /
 * t^p from mu to y. With s = mu' / mu,
 *
 * <pre>{@code
 * residual  = s (y mu^(1 - p) - mu^(2 - p))
 * curvature = s^2 ((p + q - 1) y mu^(1 - p) + (2 - p - q) mu^(2 - p))
 * }</pre>
 */
public record Tweedie(double power, Link link, boolean hasDispersion) implements Family {
    public Tweedie {
        if (!(power == 0 || (power >= 1 && Double.isFinite(power)))) {
            throw OptionValues.invalid("variance-power", "0 or at least 1", Numbers.brief(power));
        }
    }

    /** Both terms of the curvature are then positive. */
    @Override
    public boolean isConvex() {
        double sum = power + link.power();
        return power == 0 ? sum == 1 : sum > 1 - 1e-12 && sum < 2 + 1e-12;
    }

    @Override
    public void evaluate(Batch batch) {
        evaluate(batch, !isConvex());
    }

    @Override
    public void information(Batch batch) {
        evaluate(batch, true);
    }

    private void evaluate(Batch batch, boolean expected) {
        double q = link.power();
        for (int i = 0; i < batch.size; i++) {
            double y = batch.responses[i];
            double m = batch.margins[i];
            double logMean = q == 0 ? m : Math.log(m) / q;
            double mean = power == 0 ? link.mean(m) : Math.exp(logMean);
            double a = power == 0 ? mean : power == 1 ? 1 : power == 2 ? 1 / mean : Math.exp((1 - power) * logMean);
            double b = a * mean;
            double s = q == 0 ? 1 : 1 / (q * m);
            double loss =
                    power == 0 ? (y - mean) * (y - mean) / 2 : y == 0 ? b / (2 - power) : b * relativeLoss(y / mean);
            // The loss is infinite where the link gives no mean, or where that overflows.
            boolean usable = loss < Double.POSITIVE_INFINITY && Double.isFinite(s * s * b);
            batch.losses[i] = usable ? loss : Double.POSITIVE_INFINITY;
            batch.residuals[i] = usable ? Math.max(leastResidual(y), s * a * (y - mean)) : 0;
            batch.curvatures[i] =
                    !usable ? 0 : s * s * (expected ? b : Math.max(0, (power + q - 1) * y * a + (2 - power - q) * b));
        }
    }

    /** The loss of a mean of 1. Near a perfect fit, its series in t = log(ratio) keeps the digits. */
    private double relativeLoss(double ratio) {
        double t = Math.log(ratio);
        double k = 2 - power;
        if (Math.abs(t) < 1e-2) {
            double sum = 0;
            double term = t;
            double factor = 0;
            for (int n = 2; n <= 8; n++) {
                term *= t / n;
                factor = 1 + k * factor;
                sum += factor * term;
            }
            return sum;
        }
        return power == 1
                ? ratio * t - (ratio - 1)
                : ((k == 0 ? t : (Math.exp(k * t) - 1) / k) - (ratio - 1)) / (1 - power);
    }

    @Override
    public void conjugate(Batch batch) {
        Conjugates search = new Conjugates(this);
        for (int i = 0; i < batch.size; i++) {
            double y = batch.responses[i];
            batch.losses[i] = y == 0 && power > 0
                    ? conjugateAtZero(batch.residuals[i])
                    : search.least(y, batch.residuals[i], batch.margins[i], link.margin(y));
        }
    }

    /** The loss of y = 0 is mu^(2 - p) / (2 - p). Under a positive power its least value may be at the margin 0. */
    private double conjugateAtZero(double r) {
        double q = link.power();
        double k = 2 - power;
        if (r < leastResidual(0) || r > mostResidual(0)) {
            return Double.NEGATIVE_INFINITY;
        }
        if (q == 0) {
            return r == 0 ? 0 : r * (Math.log(-r) - 1) / k;
        }
        return -r * q <= 0 || k == q ? 0 : r * Math.pow(-r * q, q / (k - q)) * (1 - q / k);
    }

    /** It is finite where the loss grows only linearly with the margin. */
    @Override
    public double leastResidual(double response) {
        double q = link.power();
        if (q >= 0) {
            return power + q == 2 ? (q == 0 ? -1 : -1 / q) : Double.NEGATIVE_INFINITY;
        }
        return power + q == 1 || response == 0 ? response / q : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double mostResidual(double response) {
        return link.power() != 0 || power == 0 || (power > 1 && (response > 0 || power >= 2))
                ? Double.POSITIVE_INFINITY
                : response;
    }

    @Override
    public @Nullable String requirement(double response) {
        return power >= 2 && response <= 0 ? "above 0" : power >= 1 && response < 0 ? "at least 0" : null;
    }

    @Override
    public double likelihoodDispersion(double deviance, long rows, double weight) {
        return power == 2 ? deviance / weight : power == 0 ? deviance / rows : 1;
    }

    @Override
    public double saturatedLikelihood(double response, double weight, double trials, double dispersion) {
        if (power == 2) {
            double shape = 1 / dispersion;
            return weight * (shape * Math.log(shape) - shape - Gamma.logGamma(shape) - Math.log(response));
        }
        return power == 0 || !hasDispersion
                ? (power == 0 ? new Gaussian() : new Poisson())
                        .saturatedLikelihood(response, weight, trials, dispersion)
                : Double.NaN;
    }
}
