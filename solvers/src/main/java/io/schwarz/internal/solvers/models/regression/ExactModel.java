package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.newton.DenseQuadratic;
import io.schwarz.internal.solvers.schwarz.space.Preconditioned;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The quadratic model on the exact Hessian, with all classes coupled. Under L1 it has only a working set: the features
 * in use, and those that press hardest to come in.
 */
final class ExactModel {
    // Rough nanoseconds, of which only the ratios matter.
    private static final double JOB = 2e7;
    private static final double PER_OUTPUT = 15;
    private static final double PER_DENSE_VALUE = 0.7;
    private static final double PER_SPARSE_VALUE = 2;
    private static final double PER_PRODUCT = 0.15;

    /** The passes that a step may cost. Under kinks and bounds, the other way needs far more of them. */
    private static final double SMOOTH_PASSES = 8;

    private static final double KINKED_PASSES = 60;

    /** After so many iterations, that grows by a pass for every two. */
    private static final int PATIENCE = 50;

    /** The features that may come in at a step, unless more are in use. */
    private static final int NEWCOMERS = 48;

    /** What centring may lose of an entry. */
    private static final double ROUNDING = 1e-14;

    static final int THINNED_STEPS = 3;
    private static final int THINNING = 8;
    private static final double ROWS_PER_COEFFICIENT = 1000;

    private final Penalty penalty;
    private final Moments moments;
    private final double mostNumbers;
    private final int[] used;

    /** The Hessian may have at most so many numbers. */
    ExactModel(Penalty penalty, Moments moments, double mostNumbers) {
        this.penalty = penalty;
        this.moments = moments;
        this.mostNumbers = mostNumbers;
        this.used = IntStream.range(0, penalty.features)
                .filter(j -> !penalty.unused.get(j))
                .toArray();
    }

    private Grams on(int[] features) {
        return new Grams(features, Grams.Kind.PAIRS, penalty.outputs);
    }

    private double passCost() {
        return JOB
                + penalty.outputs
                        * (PER_OUTPUT * moments.rows
                                + (moments.isDense() ? PER_DENSE_VALUE : PER_SPARSE_VALUE) * moments.entries());
    }

    private double cost(int[] features) {
        double pairs = Math.max(1, penalty.outputs * (penalty.outputs - 1.0) / 2);
        double size = features.length + 1;
        double values = moments.isDense()
                ? size
                : 1
                        + Arrays.stream(features)
                                        .mapToDouble(j -> moments.counts[j])
                                        .sum()
                                / moments.rows;
        double perRow = moments.isDense()
                ? size * (PER_SPARSE_VALUE + size / 2 * PER_PRODUCT)
                : values * values / 2 * PER_SPARSE_VALUE;
        return pairs * size * size / 2 > mostNumbers
                ? Double.POSITIVE_INFINITY
                : pairs * moments.rows * perRow
                        + (penalty.isSmooth() ? 1 : 3) * PER_PRODUCT * Math.pow(size * penalty.outputs, 3) / 3;
    }

    /** The longer a run has taken, the more it may spend on ending. */
    private boolean isAffordable(int[] features, int iteration) {
        return cost(features)
                <= ((penalty.isSmooth() ? SMOOTH_PASSES : KINKED_PASSES) + Math.max(0, iteration - PATIENCE) / 2.0)
                        * passCost();
    }

    /** Far from the minimum, a share of a very tall table tells the Hessian well enough. */
    Grams forStep(int step, Grams grams) {
        boolean tall = step < THINNED_STEPS
                && moments.isDense()
                && Arrays.stream(grams.features())
                        .allMatch(j -> moments.counts[j] >= THINNING * ROWS_PER_COEFFICIENT * penalty.size());
        return tall ? new Grams(grams.features(), grams.kind(), grams.outputs(), THINNING) : grams;
    }

    /** The sums that a pass can bring along, since they are always the same, and cost little; or null. */
    @Nullable
    Grams riding() {
        return (!penalty.kinked || used.length <= NEWCOMERS) && cost(used) <= SMOOTH_PASSES * passCost()
                ? on(used)
                : null;
    }

    /** The sums that a step from b needs, or null if they would cost too much. */
    @Nullable
    Grams needs(double[] b, Preconditioned.Slope slope, int iteration) {
        if (!penalty.kinked || used.length <= NEWCOMERS) {
            return isAffordable(used, iteration) ? on(used) : null;
        }
        BitSet chosen = new BitSet();
        double[] pressures = new double[penalty.features];
        for (int j : used) {
            for (int i = j * penalty.outputs; i < (j + 1) * penalty.outputs; i++) {
                if (b[i] != 0) {
                    chosen.set(j);
                }
                pressures[j] = Math.max(pressures[j], Math.abs(slope.steepest()[i]) / moments.deviation(j));
            }
            pressures[j] = chosen.get(j) ? 0 : pressures[j];
        }
        int inUse = chosen.cardinality();
        for (int room = Math.max(NEWCOMERS, inUse); room >= Math.max(NEWCOMERS / 4, inUse / 4); room /= 2) {
            int[] features = IntStream.concat(
                            chosen.stream(), Arrays.stream(Dense.largest(pressures, pressures.length, room)))
                    .sorted()
                    .toArray();
            if (isAffordable(features, iteration)) {
                return on(features);
            }
        }
        return null;
    }

    /** The point where the model at b is least. So many steps went before, and the Gram matrices stand at the end of the sums. */
    double[] minimiser(double[] b, Preconditioned.Slope slope, Grams grams, double[] sums, int steps) {
        int outputs = penalty.outputs;
        int[] features = penalty.unused.get(penalty.features)
                ? grams.features()
                : IntStream.concat(Arrays.stream(grams.features()), IntStream.of(penalty.features))
                        .toArray();
        int[] places = IntStream.range(0, features.length * outputs)
                .map(i -> features[i / outputs] * outputs + i % outputs)
                .toArray();
        double[][] h = hessian(grams, sums, features.length);
        double[] g = Dense.pick(slope.smooth(), places);
        // Coordinate descent would crawl between a feature with a mean and the intercept.
        int intercept = places.length - outputs;
        double[] centres = IntStream.range(0, penalty.hasMovableIntercept() ? intercept : 0)
                .mapToDouble(i -> moments.means[features[i / outputs]])
                .toArray();
        centre(h, g, centres);
        for (int i = 0; i < places.length; i++) {
            int feature = features[i / outputs];
            double pressure = slope.steepest()[places[i]] == 0
                    ? 0
                    : slope.steepest()[places[i]] + g[i] - slope.smooth()[places[i]];
            h[i][i] += penalty.l2[feature];
            h[i][i] += moments.floor(feature, h[i][i], pressure, steps)
                    + (i < centres.length
                            ? ROUNDING * centres[i] * centres[i] * h[intercept + i % outputs][intercept + i % outputs]
                            : 0);
        }
        double[] x = new DenseQuadratic(h, g, Dense.pick(b, places), penalty.on(places))
                .minimiser(point -> IntStream.range(0, features.length)
                        .forEach(a -> penalty.centre(features[a], point, a * outputs)));
        for (int i = 0; i < centres.length; i++) {
            x[intercept + i % outputs] -= centres[i] * (x[i] - b[places[i]]);
        }
        double[] next = b.clone();
        IntStream.range(0, places.length).forEach(i -> next[places[i]] = x[i]);
        penalty.centre(next);
        return next;
    }

    /** Takes a multiple of the intercept off each of the first coefficients' columns, in the Hessian and the gradient. */
    private void centre(double[][] h, double[] g, double[] centres) {
        for (int i = 0; i < centres.length; i++) {
            int intercept = centres.length + i % penalty.outputs;
            Products.addScaled(-centres[i], h[intercept], 0, h[i], 0, g.length);
            g[i] -= centres[i] * g[intercept];
        }
        for (double[] row : h) {
            for (int i = 0; i < centres.length; i++) {
                row[i] -= centres[i] * row[centres.length + i % penalty.outputs];
            }
        }
    }

    private double[][] hessian(Grams grams, double[] sums, int size) {
        int outputs = penalty.outputs;
        double[][] h = new double[size * outputs][size * outputs];
        for (int a = 0; a < size; a++) {
            for (int b = 0; b < size; b++) {
                int at = sums.length - grams.length() + grams.place(Math.max(a, b), Math.min(a, b));
                if (outputs == 1) {
                    h[a][b] = sums[at];
                } else {
                    addLaplacian(sums, at, h, a * outputs, b * outputs);
                }
            }
        }
        return h;
    }

    private void addLaplacian(double[] links, int first, double[][] h, int row, int column) {
        for (int k = 1, at = first; k < penalty.outputs; k++) {
            for (int l = 0; l < k; l++, at++) {
                h[row + k][column + k] += links[at];
                h[row + l][column + l] += links[at];
                h[row + k][column + l] = -links[at];
                h[row + l][column + k] = -links[at];
            }
        }
    }
}
