package io.schwarz.internal.solvers.models.regression.family;

import org.apache.commons.math3.special.Erf;

/** The standard normal distribution. Its tail goes by Mills' ratio, which neither underflows nor loses digits. */
final class Normal {
    private static final double LOG_ROOT_OF_TWO_PI = Math.log(2 * Math.PI) / 2;

    /** Below this a series converges faster, and above it a continued fraction. */
    private static final double CROSSOVER = 3;

    private Normal() {}

    static double logDensity(double x) {
        return -x * x / 2 - LOG_ROOT_OF_TWO_PI;
    }

    /** The chance of a value above x, over the density at x. It needs x to be at least 0. */
    static double millsRatio(double x) {
        if (x < CROSSOVER) {
            double sum = 0;
            double term = x;
            for (int odd = 3; sum + term != sum; odd += 2) {
                sum += term;
                term *= x * x / odd;
            }
            return Math.exp(-logDensity(x)) / 2 - sum;
        }
        double fraction = x;
        for (int k = 12 + (int) (400 / (x * x)); k > 0; k--) {
            fraction = x + k / fraction;
        }
        return 1 / fraction;
    }

    static double below(double x) {
        double tail = Math.exp(logDensity(x)) * millsRatio(Math.abs(x));
        return x < 0 ? tail : 1 - tail;
    }

    /** For a probability p, and q = 1 - p. Beyond about eight deviations it stays where it is. */
    static double quantile(double p, double q) {
        return Math.signum(p - q) * Math.sqrt(2) * Erf.erfcInv(Math.max(2e-16, 2 * Math.min(p, q)));
    }
}
