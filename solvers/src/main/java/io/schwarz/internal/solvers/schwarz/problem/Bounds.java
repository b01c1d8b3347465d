package io.schwarz.internal.solvers.schwarz.problem;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The nonsmooth part G of an energy on some entries: lower and upper bounds, which are infinite where there is none,
 * and an L1 term, which has a kink at 0. If there is neither, all arrays are empty.
 *
 * @param kinks the L1 weight of each entry, or an empty array. {@link Terms} include the L1 term in their values, and
 *     its slope in their gradients. The slope at 0 is taken as 0.
 */
public record Bounds(double[] lower, double[] upper, double[] kinks) implements Serializable {
    public static final Bounds NONE = new Bounds(new double[0], new double[0]);

    public Bounds(double[] lower, double[] upper) {
        this(lower, upper, new double[0]);
    }

    public boolean isEmpty() {
        return lower.length == 0;
    }

    public double kink(int entry) {
        return kinks.length == 0 ? 0 : kinks[entry];
    }

    /** The lower end of the interval around a value on which G is linear. */
    public double linearFrom(int entry, double value) {
        return kink(entry) > 0 && value >= 0 ? Math.max(0, lower[entry]) : lower[entry];
    }

    /** The upper end of that interval. */
    public double linearTo(int entry, double value) {
        return kink(entry) > 0 && value <= 0 ? Math.min(0, upper[entry]) : upper[entry];
    }

    /** The subgradient of least magnitude at a value, given the gradient of the terms. It ignores the bounds. */
    public double steepest(int entry, double value, double gradient) {
        return value != 0 ? gradient : Math.copySign(Math.max(0, Math.abs(gradient) - kink(entry)), gradient);
    }

    /** The change |x + d| - |x|, without cancellation where the sign stays. */
    public static double changeOfMagnitude(double x, double d) {
        return x * (x + d) > 0 ? Math.signum(x) * d : Math.abs(x + d) - Math.abs(x);
    }

    /** The nearest value within the bounds of an entry. */
    public double clip(int entry, double value) {
        return value < lower[entry] ? lower[entry] : value > upper[entry] ? upper[entry] : value;
    }

    /** The minimiser along one coordinate, given its value, the gradient of the terms and the curvature. */
    public double minimum(int entry, double value, double gradient, double curvature) {
        double free = value - (gradient - kink(entry) * Math.signum(value)) / curvature;
        return isEmpty()
                ? free
                : clip(entry, Math.copySign(Math.max(0, Math.abs(free) - kink(entry) / curvature), free) + 0.0);
    }

    /** The nearest point within the bounds. */
    public double[] project(double[] x) {
        double[] point = new double[x.length];
        for (int i = 0; i < point.length; i++) {
            point[i] = clip(i, x[i]);
        }
        return point;
    }

    /** The largest t for which x + t d breaks no bound by more than {@code slack}. */
    public double largestStep(double[] x, double[] d, double slack) {
        double largest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < lower.length; i++) {
            double room = slack + (d[i] < 0 ? x[i] - lower[i] : upper[i] - x[i]);
            largest = d[i] != 0 && room < largest * Math.abs(d[i]) ? room / Math.abs(d[i]) : largest;
        }
        return largest;
    }

    /** The bounds of {@code count} selected entries. */
    public Bounds at(int count, IntUnaryOperator entries) {
        return isEmpty()
                ? NONE
                : new Bounds(
                        pick(lower, count, entries),
                        pick(upper, count, entries),
                        pick(kinks, kinks.length == 0 ? 0 : count, entries));
    }

    /** The bounds of a range of entries. The range may pass the end of the arrays, where entries are unbounded. */
    public Bounds range(int from, int to) {
        return isEmpty()
                ? NONE
                : new Bounds(
                        padded(lower, from, to, Double.NEGATIVE_INFINITY),
                        padded(upper, from, to, Double.POSITIVE_INFINITY),
                        kinks.length == 0 ? kinks : padded(kinks, from, to, 0));
    }

    private static double[] padded(double[] values, int from, int to, double beyond) {
        return IntStream.range(from, to)
                .mapToDouble(i -> i < values.length ? values[i] : beyond)
                .toArray();
    }

    private static double[] pick(double[] values, int count, IntUnaryOperator entries) {
        double[] picked = new double[count];
        Arrays.setAll(picked, i -> values[entries.applyAsInt(i)]);
        return picked;
    }
}
