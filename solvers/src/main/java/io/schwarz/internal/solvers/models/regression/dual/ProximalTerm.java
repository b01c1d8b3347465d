package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.internal.solvers.linear.dense.Dense;
import java.util.Arrays;

/**
 * The sum of kappa (w - centre)^2 / 2 that is added to the penalty. It is on the last entries of the coefficients w: on all
 * of them, or only on the intercepts.
 *
 * @param weights the kappa of each of those entries
 * @param previous the coefficients from which the centre was extrapolated
 * @param clocks for each entry, the t of its momentum, which is 1 after a restart
 * @param theta the weights as a multiple of the Hessian's diagonal
 * @param objective the problem's own at {@code previous}
 * @param age how many times the centre has moved
 */
record ProximalTerm(
        double[] weights,
        double[] centre,
        double[] previous,
        double[] clocks,
        double theta,
        double objective,
        int age) {
    /** The most momentum. More would outrun the sweeps, which solve each proximal problem only roughly. */
    private static final double MOST_MOMENTUM = 0.9;

    /** A weight so large that the coefficients are the centre, whatever the residuals. */
    private static final double RIGID = 1e30;

    /** The term of a first iterate, which has these coefficients. */
    static ProximalTerm pinning(double[] coefficients) {
        double[] weights = new double[coefficients.length];
        Arrays.fill(weights, RIGID);
        return new ProximalTerm(
                weights, coefficients, coefficients, new double[weights.length], 0, Double.NEGATIVE_INFINITY, 0);
    }

    /** The minimiser of (l2 + kappa) w^2 / 2 - (z + kappa centre) w: the coefficients before any L1 term or bound. */
    double[] unshrunk(double[] z, double[] l2, int outputs) {
        double[] w = new double[z.length];
        int first = z.length - weights.length;
        for (int j = 0; j < first / outputs; j++) {
            double inverse = 1 / l2[j];
            for (int i = j * outputs; i < (j + 1) * outputs; i++) {
                w[i] = z[i] * inverse;
            }
        }
        for (int j = first / outputs; j < l2.length; j++) {
            for (int i = j * outputs; i < (j + 1) * outputs; i++) {
                w[i] = (z[i] + weights[i - first] * centre[i - first]) / (l2[j] + weights[i - first]);
            }
        }
        return w;
    }

    /** 1 / (l2 + kappa): one number for each feature without this term, and then one for each entry with it. */
    double[] inverses(double[] l2, int outputs) {
        int plain = l2.length - weights.length / outputs;
        double[] inverses = new double[plain + weights.length];
        Arrays.setAll(inverses, i -> 1 / (i < plain ? l2[i] : l2[plain + (i - plain) / outputs] + weights[i - plain]));
        return inverses;
    }

    double value(double[] w) {
        double sum = 0;
        for (int i = 0, first = w.length - weights.length; i < weights.length; i++) {
            sum += weights[i] * (w[first + i] - centre[i]) * (w[first + i] - centre[i]) / 2;
        }
        return sum;
    }

    /**
     * The next term, once this one has given the coefficients w. It is Park's momentum with gradient restart, applied to the
     * proximal point method entry by entry. All entries restart if the objective has risen.
     *
     * <pre>{@code
     * t = 1 if (centre - w) (w - previous) > 0
     * t' = (1 + sqrt(1 + 4 t^2)) / 2
     * centre' = centred + min(0.9, (t - 1) / t') (w - previous)
     * }</pre>
     *
     * @param centred w after the shift of all classes alike that has the least penalty
     */
    ProximalTerm extrapolated(double[] w, double[] centred, double[] nextWeights, double nextTheta, double reached) {
        double[] nextClocks = new double[w.length];
        double[] nextCentre = centred.clone();
        for (int i = 0; i < w.length; i++) {
            boolean restart = reached > objective || (centre[i] - w[i]) * (w[i] - previous[i]) > 0;
            double t = restart ? 1 : clocks[i];
            nextClocks[i] = (1 + Math.sqrt(1 + 4 * t * t)) / 2;
            nextCentre[i] += restart ? 0 : Math.min(MOST_MOMENTUM, (t - 1) / nextClocks[i]) * (w[i] - previous[i]);
        }
        return new ProximalTerm(nextWeights, nextCentre, centred, nextClocks, nextTheta, reached, age + 1);
    }

    /** The next term on the intercepts alone, whose centre moves this share of its way to those of w. */
    ProximalTerm following(double[] w, double[] nextWeights, double pace) {
        int outputs = nextWeights.length;
        double[] intercepts = Arrays.copyOfRange(w, w.length - outputs, w.length);
        double[] old = Arrays.copyOfRange(centre, centre.length - outputs, centre.length);
        return new ProximalTerm(
                nextWeights,
                Dense.combine(pace, intercepts, 1 - pace, old),
                intercepts,
                new double[outputs],
                0,
                Double.NEGATIVE_INFINITY,
                age + 1);
    }
}
