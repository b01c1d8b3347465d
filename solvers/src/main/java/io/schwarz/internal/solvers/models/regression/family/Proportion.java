package io.schwarz.internal.solvers.models.regression.family;

import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;

/**
 * The binomial family in general: a share y of successes whose probability p follows from the margin by logit, probit or
 * cloglog. The loss is -y log p - (1 - y) log(1 - p), less its least value. The trials are part of the row's weight. {@link
 * Binomial} is the same for two classes under logit, and faster.
 *
 * @param classes 2 if the response names a class, and 0 if it is a share of some trials
 */
public record Proportion(Link link, int classes) implements Family {
    /** For one margin and each of the two outcomes: the loss, the size of its slope, and its curvature. */
    private static final class Outcomes {
        final double[] losses = new double[2];
        final double[] slopes = new double[2];
        final double[] curvatures = new double[2];

        void set(int outcome, double loss, double slope, double curvature) {
            losses[outcome] = loss;
            slopes[outcome] = slope;
            curvatures[outcome] = Math.max(0, curvature);
        }

        void logit(double m) {
            double odds = Math.exp(-Math.abs(m));
            double likelier = 1 / (1 + odds);
            double loss = Binomial.logOnePlus(odds);
            set(m > 0 ? 1 : 0, loss, odds * likelier, odds * likelier * likelier);
            set(m > 0 ? 0 : 1, loss + Math.abs(m), likelier, odds * likelier * likelier);
        }

        void probit(double m) {
            double x = Math.abs(m);
            double ratio = Normal.millsRatio(x);
            double density = Math.exp(Normal.logDensity(x));
            double slope = density / (1 - density * ratio);
            set(m > 0 ? 1 : 0, -Binomial.logOnePlus(-density * ratio), slope, slope * (slope + x));
            set(m > 0 ? 0 : 1, -Normal.logDensity(x) - Math.log(ratio), 1 / ratio, (1 / ratio - x) / ratio);
        }

        /** The probability of failure is exp(-e), for the rate e = exp(m). */
        void cloglog(double m) {
            double e = Math.exp(Math.min(m, 700));
            set(0, e, e, e);
            if (e < 1e-4) {
                set(1, e / 2 - e * e / 24 - m, 1 - e / 2 + e * e / 12, e / 2 - e * e / 6);
            } else {
                double failure = Math.exp(-e);
                double slope = e * failure / (1 - failure);
                set(1, -Binomial.logOnePlus(-failure), slope, slope * (slope + e - 1));
            }
        }
    }

    @Override
    public void evaluate(Batch batch) {
        evaluate(batch, false);
    }

    @Override
    public void information(Batch batch) {
        evaluate(batch, true);
    }

    private void evaluate(Batch batch, boolean expected) {
        Outcomes both = new Outcomes();
        boolean logit = link.equals(Link.LOGIT);
        boolean probit = link.equals(Link.PROBIT);
        for (int i = 0; i < batch.size; i++) {
            if (logit) {
                both.logit(batch.margins[i]);
            } else if (probit) {
                both.probit(batch.margins[i]);
            } else {
                both.cloglog(batch.margins[i]);
            }
            double y = batch.responses[i];
            batch.losses[i] = Math.max(0, y * both.losses[1] + (1 - y) * both.losses[0] - entropy(y));
            batch.residuals[i] = y * both.slopes[1] - (1 - y) * both.slopes[0];
            batch.curvatures[i] =
                    expected ? both.slopes[0] * both.slopes[1] : y * both.curvatures[1] + (1 - y) * both.curvatures[0];
        }
    }

    private static double entropy(double p) {
        return p == 0 || p == 1 ? 0 : Binomial.entropy(p) + Binomial.entropyOfRest(p);
    }

    /** Under logit the least value is at p = y - r. */
    @Override
    public void conjugate(Batch batch) {
        Conjugates search = new Conjugates(this);
        for (int i = 0; i < batch.size; i++) {
            double y = batch.responses[i];
            double r = batch.residuals[i];
            batch.losses[i] = link.equals(Link.LOGIT)
                    ? Binomial.entropy(y - r) + Binomial.entropy(1 - y + r) - entropy(y)
                    : search.least(y, r, batch.margins[i], 0);
        }
    }

    @Override
    public double leastResidual(double response) {
        return response == 1 || link.equals(Link.LOGIT) ? response - 1 : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double mostResidual(double response) {
        return response == 0 || !link.equals(Link.PROBIT) ? response : Double.POSITIVE_INFINITY;
    }

    @Override
    public @Nullable String requirement(double response) {
        return response < 0 || response > 1 ? "from 0 to 1, or to the number of trials" : null;
    }

    @Override
    public double saturatedLikelihood(double y, double weight, double trials, double dispersion) {
        return y == 0 || y == 1
                ? 0
                : weight
                        * ((Gamma.logGamma(trials + 1)
                                                - Gamma.logGamma(trials * y + 1)
                                                - Gamma.logGamma(trials * (1 - y) + 1))
                                        / trials
                                - entropy(y));
    }
}
