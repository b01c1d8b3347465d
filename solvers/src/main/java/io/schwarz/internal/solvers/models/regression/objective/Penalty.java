package io.schwarz.internal.solvers.models.regression.objective;

import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.space.Preconditioned;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The sum over coefficients of l1 |b| + l2 b^2 / 2, within bounds. Its weights go by feature, the intercept last. */
public final class Penalty {
    /** How many coefficients a feature has. */
    public final int outputs;

    public final int features;
    public final double lambda;
    public final double[] l1;
    public final double[] l2;

    /** The features whose coefficients stay 0: constant ones as in MLlib, reference levels, aliases, and an absent intercept. */
    public final BitSet fixed = new BitSet();

    /** The other features that have no penalty. */
    public final BitSet free = new BitSet();

    public final Structure structure;
    public final Bounds bounds;

    /** Whether there is an intercept with no penalty. */
    public final boolean freeIntercept;

    public final boolean hasL1;
    private final boolean hasL2;
    private final double[] sorted;

    public Penalty(Regularisation form, double lambda, TrainingRows rows) {
        Moments moments = rows.moments();
        this.lambda = lambda;
        outputs = rows.family().outputs();
        features = moments.width();
        sorted = new double[outputs];
        l1 = new double[features + 1];
        l2 = new double[features + 1];
        boolean intercept = form.intercept() != Regularisation.Intercept.NONE;
        freeIntercept = form.hasFreeIntercept(lambda);
        for (int j = 0; j <= features; j++) {
            double scale = j == features ? (freeIntercept ? 0 : 1) : form.scale(moments, j);
            l1[j] = lambda * form.factor(j) * form.elasticNet() * scale;
            l2[j] = lambda * form.factor(j) * (1 - form.elasticNet()) * scale * scale;
            fixed.set(j, j == features ? !intercept : moments.deviation(j) == 0);
        }
        fixed.or(form.leftOut());
        structure = form.structure();
        if (structure.identification() == Structure.Identification.REFERENCES) {
            fixed.or(form.references(moments, lambda));
        }
        IntStream.range(0, features)
                .filter(j -> !fixed.get(j) && lambda * form.factor(j) == 0)
                .forEach(free::set);
        hasL1 = lambda * form.elasticNet() > 0;
        hasL2 = lambda * (1 - form.elasticNet()) > 0 && free.isEmpty();
        bounds = new Bounds(form.bounds().lower().clone(), form.bounds().upper().clone());
        for (int j = fixed.nextSetBit(0); j >= 0 && !bounds.isEmpty(); j = fixed.nextSetBit(j + 1)) {
            Arrays.fill(bounds.lower(), j * outputs, (j + 1) * outputs, 0);
            Arrays.fill(bounds.upper(), j * outputs, (j + 1) * outputs, 0);
        }
    }

    public int size() {
        return (features + 1) * outputs;
    }

    /** Whether the intercept can take up the features' means. */
    public boolean hasMovableIntercept() {
        return freeIntercept
                && IntStream.range(size() - outputs, bounds.lower().length)
                        .allMatch(i -> Double.isInfinite(bounds.lower()[i]) && Double.isInfinite(bounds.upper()[i]));
    }

    /** Whether there is neither a penalty nor a bound. */
    public boolean isAbsent() {
        return isSmooth() && lambda == 0;
    }

    /** Whether every feature has an L2 part. */
    public boolean isStronglyConvex() {
        return hasL2;
    }

    /**
     * How far a mean row's margin moves with its own residual in the dual form: x' inverse(L2) x times the row's share of the
     * weight. It is infinite without an L2 part.
     */
    public double rowCurvature(Moments moments) {
        return IntStream.range(0, features)
                        .filter(j -> !fixed.get(j))
                        .mapToDouble(j -> (Math.pow(moments.deviation(j), 2) + Math.pow(moments.means()[j], 2)) / l2[j])
                        .sum()
                / moments.rows();
    }

    /** The effective degrees of freedom, roughly: a coefficient that is not 0 counts by the loss's share of its curvature. */
    public double freedom(double[] b, Moments moments, double meanCurvature) {
        double free = 0;
        for (int i = 0; i < features * outputs; i++) {
            double curvature = meanCurvature * Math.pow(moments.deviation(i / outputs), 2);
            free += b[i] == 0 ? 0 : curvature / (curvature + l2[i / outputs]);
        }
        return outputs == 1 ? free : free * (outputs - 1) / outputs;
    }

    /** A copy of b within the bounds, with 0 for the fixed features, and {@linkplain #centre centred}. */
    public double[] feasible(double[] b) {
        double[] point = bounds.isEmpty() ? b.clone() : bounds.project(b);
        fixed.stream().forEach(j -> Arrays.fill(point, j * outputs, (j + 1) * outputs, 0));
        centre(point);
        return point;
    }

    public boolean isSmooth() {
        return !hasL1 && bounds.isEmpty();
    }

    /** The bounds and L1 weights of some coefficients. */
    public Bounds on(int[] places) {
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

    public double clip(int i, double value) {
        return bounds.isEmpty() ? value : bounds.clip(i, value);
    }

    public double value(double[] b) {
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
    public double[] changes(double[] b, double t, double[] d) {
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
    public Preconditioned.Slope slope(double[] b, double loss, double[] product) {
        BitSet held = new BitSet();
        double[] steepest = hasL1 || !bounds.isEmpty() ? new double[b.length] : product;
        for (int j = 0, i = 0; j <= features; j++) {
            boolean used = !fixed.get(j);
            for (int k = 0; k < outputs; k++, i++) {
                double g = used ? l2[j] * b[i] - product[i] : 0;
                double least = b[i] == 0 ? shrink(g, l1[j]) : g + Math.signum(b[i]) * l1[j];
                boolean presses =
                        !bounds.isEmpty() && (least > 0 ? b[i] <= bounds.lower()[i] : b[i] >= bounds.upper()[i]);
                product[i] = g;
                if (presses || (b[i] == 0 && l1[j] > 0 && least == 0)) {
                    held.set(i);
                } else {
                    steepest[i] = least;
                }
            }
        }
        return new Preconditioned.Slope(loss + value(b), product, steepest, held);
    }

    /** Soft thresholding, the proximal map of the absolute value. */
    public static double shrink(double value, double threshold) {
        return value > threshold ? value - threshold : value < -threshold ? value + threshold : 0;
    }

    /** b + step for one coefficient, stopped at its bounds and at 0, which it leaves only against the slope. */
    public double advance(int feature, int i, double b, double step, double steepest) {
        double side = b != 0 ? b : -steepest;
        return clip(i, l1[feature] > 0 && !((b + step) * Math.signum(side) > 0) ? 0 : b + step);
    }

    /** Shifts each feature's coefficients for all classes alike to the least penalty. That changes no probability. */
    public void centre(double[] b) {
        for (int j = 0; j <= features && outputs > 1; j++) {
            centre(j, b, j * outputs);
        }
    }

    /** The same for one feature, whose coefficients stand from {@code first}. */
    public void centre(int j, double[] b, int first) {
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
     * The dual objective, from the rows' part of it and the product X'Wr. With L1 alone, the residuals r are first scaled
     * into the domain of the penalty's conjugate. What is free counts at the given coefficients, so the value is a bound only
     * if the residuals meet the {@link InterceptConstraint}, or the constraints of a {@link NewtonBound}.
     */
    public double dual(double rowsPart, double[] product, double[] b) {
        double scale = 1;
        CompensatedSum conjugate = new CompensatedSum();
        for (int j = fixed.nextClearBit(0); j <= features; j = fixed.nextClearBit(j + 1)) {
            double term = 0;
            for (int i = j * outputs; i < (j + 1) * outputs; i++) {
                if (j == features ? freeIntercept : free.get(j)) {
                    term += product[i] * b[i];
                } else if (l2[j] == 0) {
                    scale = Math.min(scale, l1[j] / Math.abs(product[i]));
                } else {
                    double best = clip(i, shrink(product[i], l1[j]) / l2[j]);
                    term += best * (product[i] - l2[j] * best / 2) - l1[j] * Math.abs(best);
                }
            }
            conjugate.add(term);
        }
        // The rows' part is concave and 0 at r = 0, so the scaled residuals keep at least their share of it.
        return scale * (rowsPart - conjugate.value());
    }
}
