package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.space.Preconditioned;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The sum over coefficients of l1 |b| + l2 b^2 / 2, within bounds. Its weights go by feature, the intercept last. */
final class Penalty {
    /** The coefficients of a feature: one for each class, or one for two classes. */
    final int outputs;

    final int features;
    final double[] l1;
    final double[] l2;
    /** The features whose coefficients stay 0: constant ones, as in MLlib, and an absent intercept. */
    final BitSet unused = new BitSet();

    final Bounds bounds;
    /** Whether there is an intercept with no penalty. */
    final boolean freeIntercept;

    final boolean kinked;
    private final boolean weightless;

    private final double[] sorted;

    Penalty(Regression regression, double lambda, Moments moments, int outputs) {
        this.outputs = outputs;
        features = moments.width();
        sorted = new double[outputs];
        l1 = new double[features + 1];
        l2 = new double[features + 1];
        freeIntercept = regression.intercept() == Regression.Intercept.FREE
                || (lambda == 0 && regression.intercept() != Regression.Intercept.NONE);
        for (int j = 0; j <= features; j++) {
            double scale = j == features ? (freeIntercept ? 0 : 1) : regression.scale(moments, j);
            l1[j] = lambda * regression.elasticNet() * scale;
            l2[j] = lambda * (1 - regression.elasticNet()) * scale * scale;
            unused.set(
                    j, j == features ? regression.intercept() == Regression.Intercept.NONE : moments.deviation(j) == 0);
        }
        kinked = lambda * regression.elasticNet() > 0;
        weightless = lambda == 0;
        bounds = new Bounds(
                regression.bounds().lower().clone(), regression.bounds().upper().clone());
        for (int j = unused.nextSetBit(0); j >= 0 && !bounds.isEmpty(); j = unused.nextSetBit(j + 1)) {
            Arrays.fill(bounds.lower(), j * outputs, (j + 1) * outputs, 0);
            Arrays.fill(bounds.upper(), j * outputs, (j + 1) * outputs, 0);
        }
    }

    int size() {
        return (features + 1) * outputs;
    }

    /** Whether the intercept can take up the features' means. */
    boolean hasMovableIntercept() {
        return freeIntercept
                && IntStream.range(size() - outputs, bounds.lower().length)
                        .allMatch(i -> Double.isInfinite(bounds.lower()[i]) && Double.isInfinite(bounds.upper()[i]));
    }

    boolean isAbsent() {
        return isSmooth() && weightless;
    }

    boolean isSmooth() {
        return !kinked && bounds.isEmpty();
    }

    /** The bounds and kinks of some coefficients. */
    Bounds on(int[] places) {
        return isSmooth()
                ? Bounds.NONE
                : new Bounds(
                        Arrays.stream(places)
                                .mapToDouble(i -> clip(i, Double.NEGATIVE_INFINITY))
                                .toArray(),
                        Arrays.stream(places)
                                .mapToDouble(i -> clip(i, Double.POSITIVE_INFINITY))
                                .toArray(),
                        Arrays.stream(places).mapToDouble(i -> l1[i / outputs]).toArray());
    }

    double clip(int i, double value) {
        return bounds.isEmpty() ? value : bounds.clip(i, value);
    }

    double value(double[] b) {
        CompensatedSum sum = new CompensatedSum();
        for (int j = 0; j <= features; j++) {
            double term = 0;
            for (int i = j * outputs; i < (j + 1) * outputs; i++) {
                term += l1[j] * Math.abs(b[i]) + l2[j] * b[i] * b[i] / 2;
            }
            sum.add(term);
        }
        return sum.value();
    }

    /** For each output, the change from b to b + t d. */
    double[] changes(double[] b, double t, double[] d) {
        double[] sums = new double[outputs];
        for (int j = 0, i = 0; j <= features; j++) {
            for (int k = 0; k < outputs; k++, i++) {
                double step = t * d[i];
                double kink =
                        b[i] * (b[i] + step) > 0 ? Math.signum(b[i]) * step : Math.abs(b[i] + step) - Math.abs(b[i]);
                sums[k] += l1[j] * kink + l2[j] * step * (b[i] + step / 2);
            }
        }
        return sums;
    }

    /** The slope at b, given the loss there and its negated gradient, which is used up. */
    Preconditioned.Slope slope(double[] b, double loss, double[] image) {
        BitSet held = new BitSet();
        double[] steepest = kinked || !bounds.isEmpty() ? new double[b.length] : image;
        for (int j = 0, i = 0; j <= features; j++) {
            boolean used = !unused.get(j);
            for (int k = 0; k < outputs; k++, i++) {
                double g = used ? l2[j] * b[i] - image[i] : 0;
                double least = b[i] == 0 ? shrink(g, l1[j]) : g + Math.signum(b[i]) * l1[j];
                boolean presses =
                        !bounds.isEmpty() && (least > 0 ? b[i] <= bounds.lower()[i] : b[i] >= bounds.upper()[i]);
                image[i] = g;
                if (presses || (b[i] == 0 && l1[j] > 0 && least == 0)) {
                    held.set(i);
                } else {
                    steepest[i] = least;
                }
            }
        }
        return new Preconditioned.Slope(loss + value(b), image, steepest, held);
    }

    static double shrink(double value, double threshold) {
        return value > threshold ? value - threshold : value < -threshold ? value + threshold : 0;
    }

    /** b + step for one coefficient, stopped at its bounds and at 0, which it leaves only against the slope. */
    double advance(int feature, int i, double b, double step, double steepest) {
        double side = b != 0 ? b : -steepest;
        return clip(i, l1[feature] > 0 && !((b + step) * Math.signum(side) > 0) ? 0 : b + step);
    }

    /** Shifts each feature's coefficients for all classes alike to the least penalty. That changes no probability. */
    void centre(double[] b) {
        for (int j = 0; j <= features && outputs > 1; j++) {
            centre(j, b, j * outputs);
        }
    }

    /** The same for one feature, whose coefficients stand from {@code first}. */
    void centre(int j, double[] b, int first) {
        if (outputs == 1) {
            return;
        }
        double sum = 0;
        double low = Double.NEGATIVE_INFINITY;
        double high = Double.POSITIVE_INFINITY;
        for (int k = 0; k < outputs; k++) {
            sum += b[first + k];
            low = bounds.isEmpty() ? low : Math.max(low, b[first + k] - bounds.upper()[j * outputs + k]);
            high = bounds.isEmpty() ? high : Math.min(high, b[first + k] - bounds.lower()[j * outputs + k]);
        }
        double shift = sum / outputs;
        if (l1[j] > 0) {
            System.arraycopy(b, first, sorted, 0, outputs);
            Arrays.sort(sorted);
            shift = kinkedShift(sorted, sum, l1[j], l2[j]);
        }
        shift = l2[j] == 0 && !bounds.isEmpty() ? 0 : shift < low ? low : shift > high ? high : shift;
        for (int k = 0; k < outputs; k++) {
            b[first + k] = clip(j * outputs + k, b[first + k] - shift);
        }
    }

    /** Between the mean and the median. Where a range of shifts is as good, the one nearest 0. */
    private static double kinkedShift(double[] sorted, double sum, double l1, double l2) {
        int count = sorted.length;
        if (l2 == 0) {
            return Math.max(sorted[(count - 1) / 2], Math.min(sorted[count / 2], 0));
        }
        double shift = Double.NEGATIVE_INFINITY;
        for (int below = 0; below <= count; below++) {
            double stationary = (sum - l1 / l2 * (2 * below - count)) / count;
            shift = Math.max(
                    shift,
                    below < count ? Math.min(stationary, sorted[below]) : Math.min(stationary, sorted[count - 1]));
        }
        return shift;
    }

    /**
     * The dual value, entropy - F*(image), of probabilities with this mean entropy and image X'(y - p). With L1 alone,
     * y - p is first scaled into the dual's domain. A free intercept counts at the given coefficients, which is a
     * bound only if its image is 0.
     */
    double dual(double entropy, double[] image, double[] b) {
        double scale = 1;
        CompensatedSum conjugate = new CompensatedSum();
        for (int j = unused.nextClearBit(0); j <= features; j = unused.nextClearBit(j + 1)) {
            double term = 0;
            for (int i = j * outputs; i < (j + 1) * outputs; i++) {
                if (j == features && freeIntercept) {
                    term += image[i] * b[i];
                } else if (l2[j] == 0) {
                    scale = Math.min(scale, l1[j] / Math.abs(image[i]));
                } else {
                    double best = clip(i, shrink(image[i], l1[j]) / l2[j]);
                    term += best * (image[i] - l2[j] * best / 2) - l1[j] * Math.abs(best);
                }
            }
            conjugate.add(term);
        }
        // The entropy is concave and 0 at p = y, so the scaled point has at least its share of it.
        return scale * (entropy - conjugate.value());
    }
}
