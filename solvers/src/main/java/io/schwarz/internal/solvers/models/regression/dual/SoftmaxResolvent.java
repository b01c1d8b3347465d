package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import java.util.Arrays;

/**
 * The step of a row with several classes: the probabilities that minimise sum (p log p + a p^2 / 2 - c p). They satisfy
 * a_k p_k = W(a_k exp(c_k - nu)) with Lambert's W, and Newton's method finds the nu for which they sum to 1.
 */
final class SoftmaxResolvent implements Resolvent {
    /** Below this, a rational function gives W to seven digits, and the row's energy to fourteen. */
    private static final double SMALL = 0.05;

    private final double[] ratios;
    private final double[] slopes;
    private final double[] ones;
    private final double[] target;
    private final double[] result;

    SoftmaxResolvent(int classes) {
        ratios = new double[classes];
        slopes = new double[classes];
        ones = new double[classes];
        Arrays.fill(ones, 1);
        target = new double[classes];
        result = new double[classes];
    }

    /** The label's residual is summed from the others, which keeps its digits when it is tiny. */
    @Override
    public void step(double response, double[] margins, double[] a, double[] residuals, int at) {
        int label = (int) response;
        for (int k = 0; k < target.length; k++) {
            target[k] = margins[k] - a[k] * residuals[at + k];
        }
        target[label] += a[label];
        solve(target, a, result);
        result[label] = 0;
        double others = 0;
        for (int k = 0; k < target.length; k++) {
            residuals[at + k] = -result[k];
            others += result[k];
        }
        residuals[at + label] = others;
    }

    /** Writes p. */
    void solve(double[] c, double[] a, double[] p) {
        int likeliest = 0;
        double top = c[0];
        for (int k = 1; k < c.length; k++) {
            if (c[k] > top) {
                top = c[k];
                likeliest = k;
            }
        }
        for (int k = 0; k < c.length; k++) {
            ratios[k] = c[k] - top;
        }
        Kernels.BEST.exp(ratios, c.length);
        double total = Dense.dot(ratios, ones, c.length);
        // With nu = top - x, the class of the largest c has log p + a p = x with p at most 1, and no p is above its
        // ratio times exp(x).
        double low = -Math.log(total);
        double high = a[likeliest];
        double x = Math.min(high, low + high / total);
        for (int step = 0; step < 100; step++) {
            probabilities(c, x - top, Math.exp(Math.min(x, 600)), a, p);
            for (int k = 0; k < c.length; k++) {
                slopes[k] = p[k] / (1 + a[k] * p[k]);
            }
            double slope = Dense.dot(slopes, ones, c.length);
            double sum = Dense.dot(p, ones, c.length);
            if (Math.abs(sum - 1) < 1e-4 * slope) {
                // The last Newton step is taken along the tangent.
                DesignMatrix.addScaled((1 - sum) / slope, slopes, 0, p, 0, c.length);
                break;
            }
            low = sum < 1 ? x : low;
            high = sum < 1 ? high : x;
            double next = x - Math.log(sum) * sum / slope;
            x = next > low && next < high ? next : next >= high && step == 0 ? high : (low + high) / 2;
        }
        double inverse = 1 / Dense.dot(p, ones, c.length);
        for (int k = 0; k < c.length; k++) {
            p[k] *= inverse;
        }
    }

    /** The first loop has no branch, so the compiler gives it SIMD instructions. */
    private void probabilities(double[] c, double shift, double scale, double[] a, double[] p) {
        for (int k = 0; k < p.length; k++) {
            p[k] = scale * ratios[k] * damped(a[k] * scale * ratios[k]);
        }
        for (int k = 0; k < p.length; k++) {
            double y = a[k] * (scale < 1e100 ? scale * ratios[k] : Math.exp(c[k] + shift));
            if (y >= SMALL) {
                p[k] = omega(y, c[k] + shift, a[k]) / a[k];
            } else if (scale >= 1e100) {
                p[k] = Math.exp(c[k] + shift) * damped(y);
            }
        }
    }

    /** W(y) / y for a small y. */
    private static double damped(double y) {
        return (60 + y * (114 + 17 * y)) / (60 + y * (174 + 101 * y));
    }

    /** W(y), where y = a exp(z) may have overflowed: a guess within 2%, and one step of Fritsch's of fourth order. */
    private static double omega(double y, double z, double a) {
        if (y < 1.4) { // the rational guess, and one step of Halley's
            double w = y * damped(y);
            double image = y * Math.exp(-w);
            return w + 2 * (image - w) * (1 + image) / (2 * (1 + image) * (1 + image) - (image - w) * image);
        }
        double log = y < 1e100 ? Math.log(1 + y) : z + Math.log(a);
        double w = log * (1 - Math.log(1 + log) / (2 + log));
        double residual = (y < 1e100 ? Math.log(y / w) : log - Math.log(w)) - w;
        double q = 2 * (1 + w) * (1 + w + 2 * residual / 3);
        return w * (1 + residual / (1 + w) * (q - residual) / (q - 2 * residual));
    }
}
