package io.schwarz.internal.solvers.logistic;

import io.schwarz.internal.solvers.linear.Dense;
import io.schwarz.internal.solvers.newton.DenseQuadratic;
import io.schwarz.internal.solvers.space.Preconditioned;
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

    /** The features that may come in at a step, unless more are in use. */
    private static final int NEWCOMERS = 48;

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

    private boolean isAffordable(int[] features) {
        return cost(features) <= (penalty.isSmooth() ? SMOOTH_PASSES : KINKED_PASSES) * passCost();
    }

    /** The sums that every pass should bring along, since they are always the same, and cost little; or null. */
    @Nullable
    Grams riding() {
        return (!penalty.kinked || used.length <= NEWCOMERS)
                        && isAffordable(used)
                        && cost(used) <= SMOOTH_PASSES * passCost()
                ? on(used)
                : null;
    }

    /** The sums that a step from b needs, or null if they would cost too much. */
    @Nullable
    Grams needs(double[] b, Preconditioned.Slope slope) {
        if (!penalty.kinked || used.length <= NEWCOMERS) {
            return isAffordable(used) ? on(used) : null;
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
            if (isAffordable(features)) {
                return on(features);
            }
        }
        return null;
    }

    /** The point where the model at b is least. The Gram matrices stand at the end of the sums. */
    double[] minimiser(double[] b, Preconditioned.Slope slope, Grams grams, double[] sums) {
        int outputs = penalty.outputs;
        int[] features = penalty.unused.get(penalty.features)
                ? grams.features()
                : IntStream.concat(Arrays.stream(grams.features()), IntStream.of(penalty.features))
                        .toArray();
        int[] places = IntStream.range(0, features.length * outputs)
                .map(i -> features[i / outputs] * outputs + i % outputs)
                .toArray();
        double[][] h = hessian(grams, sums, features.length);
        for (int i = 0; i < places.length; i++) {
            int feature = features[i / outputs];
            h[i][i] += penalty.l2[feature]
                    + moments.floor(feature, h[i][i] + penalty.l2[feature], slope.steepest()[places[i]]);
        }
        double[] x = new DenseQuadratic(
                        h, Dense.pick(slope.smooth(), places), Dense.pick(b, places), penalty.on(places))
                .minimiser(point -> IntStream.range(0, features.length)
                        .forEach(a -> penalty.centre(features[a], point, a * outputs)));
        double[] next = b.clone();
        IntStream.range(0, places.length).forEach(i -> next[places[i]] = x[i]);
        penalty.centre(next);
        return next;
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
