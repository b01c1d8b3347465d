package io.schwarz.internal.solvers.models.sparse;

import io.schwarz.internal.datasets.matrix.SparseRows;
import java.io.Serializable;

/**
 * Terms psi_j(b_j . v), each the conjugate of a cost on an interval:
 *
 * <pre>{@code
 * psi(t) = max over lower <= x <= upper of  t x - cost x - convex |x|^power / power - proximal (x - centre)^2 / 2
 * }</pre>
 *
 * The maximiser x = psi'(t) is an arc's flow at the drop t in price along it, or a constraint's multiplier.
 *
 * @param forms the rows b_j
 */
public record ConjugateTerms(
        SparseRows forms, double[] costs, double[] convex, double power, double[] lower, double[] upper)
        implements Serializable {
    public ConjugateTerms withCosts(double[] others) {
        return new ConjugateTerms(forms, others, convex, power, lower, upper);
    }

    public int count() {
        return costs.length;
    }

    /** The cost of x, without the proximal term. */
    public double cost(int j, double x) {
        return costs[j] * x
                + (convex[j] == 0 ? 0 : convex[j] * (power == 2 ? x * x : Math.pow(Math.abs(x), power)) / power);
    }

    /** The t at which x is the maximiser, if no bound is in the way. */
    private double argumentAt(int j, double x, double centre, double proximal) {
        return Double.isInfinite(x)
                ? x
                : costs[j]
                        + proximal * (x - centre)
                        + convex[j] * (power == 2 ? x : Math.copySign(Math.pow(Math.abs(x), power - 1), x));
    }

    /** The maximiser psi_j'(t). */
    public double at(int j, double t, double centre, double proximal) {
        double q = convex[j];
        double x = q == 0
                ? (t == costs[j] ? centre : centre + (t - costs[j]) / proximal)
                : power == 2
                        ? (t - costs[j] + proximal * centre) / (q + proximal)
                        : root(q, t - costs[j] + proximal * centre, proximal);
        return x < lower[j] ? lower[j] : x > upper[j] ? upper[j] : x;
    }

    /** Solves proximal x + q |x|^(power - 1) = target by Newton's method from above on log x, in which it is convex. */
    private double root(double q, double target, double proximal) {
        double size = Math.abs(target);
        double x = Math.min(size / proximal, Math.pow(size / q, 1 / (power - 1)));
        for (int step = 0; step < 60 && x > 0 && proximal > 0; step++) {
            double convexPart = q * Math.pow(x, power - 1);
            double shrink = Math.log((proximal * x + convexPart) / size)
                    * (proximal * x + convexPart)
                    / (proximal * x + (power - 1) * convexPart);
            x *= Math.exp(-shrink);
            if (!(shrink > 1e-9)) {
                break;
            }
        }
        return target == 0 ? 0 : Math.copySign(x, target);
    }

    /** psi(t + step) - psi(t), as the integral of psi'. */
    double change(int j, double t, double step, double centre, double proximal) {
        double from = at(j, t, centre, proximal);
        double to = at(j, t + step, centre, proximal);
        if (from == to) {
            return step * from;
        }
        if (power != 2 && convex[j] != 0 && Math.abs(to - from) > 1e-4 * Math.abs(from)) {
            return step * to
                    + (to - from) * (t - proximal * ((to + from) / 2 - centre))
                    - (cost(j, to) - cost(j, from));
        }
        double leaves = from == lower[j] || from == upper[j] ? argumentAt(j, from, centre, proximal) - t : 0;
        double arrives = to == lower[j] || to == upper[j] ? argumentAt(j, to, centre, proximal) - t : step;
        return step * (from + to) / 2 + (to - from) * (step - arrives - leaves) / 2;
    }

    /**
     * The second derivative psi''(t). With x on a bound that is 0, which would make the Hessian singular, so the secant
     * to a maximiser that is {@code further} inside takes its place.
     */
    double slope(int j, double t, double x, double centre, double proximal, double further) {
        double curvature = proximal
                + convex[j]
                        * (power == 2 ? 1 : (power - 1) * Math.pow(Math.max(Math.abs(x), further + 1e-300), power - 2));
        if (x > lower[j] && x < upper[j]) {
            return 1 / curvature;
        }
        double distance = Math.abs(t - argumentAt(j, x, centre, proximal));
        return further == 0 || lower[j] == upper[j] ? 0 : further / (distance + further * curvature);
    }
}
