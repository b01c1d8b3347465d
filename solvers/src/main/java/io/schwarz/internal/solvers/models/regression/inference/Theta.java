package io.schwarz.internal.solvers.models.regression.inference;

import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.RowPass;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.util.List;
import org.apache.commons.math3.special.Gamma;

/** Estimates the negative binomial's theta by maximum likelihood for given means, with Newton's method on log(theta). */
public final class Theta extends RowPass {
    /** Beyond this multiple of the mean, the extra variance is none. */
    private static final double MOST = 1e6;

    private static final int MOST_STEPS = 60;

    /** Up to this count, a difference of digammas is summed exactly. */
    private static final int SMALL_COUNT = 50;

    private final double theta;

    private Theta(Family family, double theta) {
        super(family, 2);
        this.theta = theta;
    }

    /** The estimate of counts that vary no more than Poisson's. */
    public static double most(TrainingRows rows) {
        return MOST * Math.max(1, rows.moments().responseMean());
    }

    /** At the coefficients b, from a guess. Each step is one pass. */
    public static double estimate(TrainingRows rows, double[] b, double guess) {
        double theta = guess;
        for (int count = 0; count < MOST_STEPS; count++) {
            double at = theta;
            double[] sums = rows.pass((family, in) -> new Theta(family, at), 2, false, List.of(b), List.of())
                    .sums();
            double slope = theta * sums[0];
            double curvature = -(slope + theta * theta * sums[1]);
            double step = Math.abs(slope) < 2 * curvature ? slope / curvature : 2 * Math.signum(slope);
            theta = Math.min(most(rows), theta * Math.exp(step));
            if (Math.abs(step) < 1e-5 || theta == at) {
                break;
            }
        }
        return theta;
    }

    /** Sums the first two derivatives of the log-likelihood by theta. */
    @Override
    protected void process(DesignMatrix x) {
        for (int i = 0; i < batch.size; i++) {
            double y = batch.responses[i];
            double mean = Math.exp(batch.margins[i]);
            double total = theta + mean;
            double first = (mean - y) / total - Math.log1p(mean / theta);
            double second = mean / (theta * total) - (mean - y) / (total * total);
            if (y == (int) y && y <= SMALL_COUNT) {
                for (int k = 0; k < y; k++) {
                    first += 1 / (theta + k);
                    second -= 1 / ((theta + k) * (theta + k));
                }
            } else {
                first += Gamma.digamma(theta + y) - Gamma.digamma(theta);
                second += Gamma.trigamma(theta + y) - Gamma.trigamma(theta);
            }
            sums[0] += weights[i] * first;
            sums[1] += weights[i] * second;
        }
    }
}
