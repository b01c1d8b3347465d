package io.schwarz.internal.solvers.models.regression.dual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.Tables;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.space.SplitTerms;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SplittingTheoremTest {
    private static final int CLASSES = 3;
    private static final double LAMBDA = 0.5;
    private static final RowBlock TABLE = Tables.random(20, 4, CLASSES, 1);

    /**
     * Theorem 4.1 of Jiang, Park and Xu. Algorithm 3 is written out here as printed, with a whole vector v_j for each
     * row and a numerical argmin, and compared after every sweep with both methods of the dual form.
     */
    @ParameterizedTest
    @ValueSource(strings = {"randomized", "peaceman-rachford"})
    void splittingThePrimalEqualsCorrectingTheDual(String method) {
        double[] u = new double[TABLE.width() * CLASSES];
        double[][] v = new double[TABLE.rows()][u.length];
        for (int sweep = 0; sweep < 4; sweep++) {
            for (int j : SplitTerms.order(TABLE.rows(), (long) sweep << 20)) {
                double[] next = argmin(u, v[j], j);
                v[j] = Dense.combine(1, v[j], LAMBDA, Dense.combine(1, next, -1, u));
                u = next;
            }
            Result<Fit> fit = Tables.fit(
                    TABLE,
                    1,
                    "--form dual --proximal 0 --no-standardize true --intercept none --reg-param " + LAMBDA
                            + " --tolerance 0 --method " + method + " --max-iterations " + (sweep + 1));
            assertArrayEquals(u, Arrays.copyOf(fit.solution().coefficients(), u.length), 1e-7);
        }
    }

    /** Gradient descent on lambda |w - u|^2 / 2 + v_j . w + G_j(B_j w). */
    private static double[] argmin(double[] u, double[] vj, int row) {
        double[] w = u.clone();
        double weight = TABLE.weights()[row] / Arrays.stream(TABLE.weights()).sum();
        for (int step = 0; step < 5000; step++) {
            double[] odds = new double[CLASSES];
            for (int i = 0; i < w.length; i++) {
                odds[i % CLASSES] += w[i] * TABLE.values()[row * TABLE.width() + i / CLASSES];
            }
            Arrays.setAll(odds, k -> Math.exp(odds[k]));
            double total = Arrays.stream(odds).sum();
            for (int i = 0; i < w.length; i++) {
                double residual = odds[i % CLASSES] / total - (i % CLASSES == TABLE.responses()[row] ? 1 : 0);
                w[i] -= 0.05
                        * (LAMBDA * (w[i] - u[i])
                                + vj[i]
                                + weight * residual * TABLE.values()[row * TABLE.width() + i / CLASSES]);
            }
        }
        return w;
    }

    @Test
    void aRowsStepIsOptimalAtAnyCurvature() {
        Random random = new Random(3);
        for (int trial = 0; trial < 3000; trial++) {
            double a = trial == 0 ? 0 : Math.pow(10, random.nextDouble(-6, 7));
            double spread = Math.pow(10, random.nextDouble(-1, 2));
            double[] c = random.doubles(2 + random.nextInt(40))
                    .map(r -> spread * r + a * Math.pow(r, 9))
                    .toArray();
            double[] p = new double[c.length];
            double[] each = random.doubles(c.length, -3, 0)
                    .map(power -> a * Math.pow(10, power))
                    .toArray();
            new SoftmaxResolvent(c.length).solve(c, each, p);
            double[] multipliers = IntStream.range(0, c.length)
                    .filter(k -> p[k] > 1e-200)
                    .mapToDouble(k -> c[k] - Math.log(p[k]) - each[k] * p[k])
                    .sorted()
                    .toArray();
            assertEquals(1, Arrays.stream(p).sum(), 1e-14);
            assertEquals(multipliers[0], multipliers[multipliers.length - 1], 2e-6 * (1 + a), a + " " + trial);
        }
    }
}
