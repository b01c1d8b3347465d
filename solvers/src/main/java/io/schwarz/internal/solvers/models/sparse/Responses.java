package io.schwarz.internal.solvers.models.sparse;

import io.schwarz.internal.datasets.matrix.SparseRows;
import java.io.Serializable;

/**
 * Terms psi_j(b_j . v), each the conjugate of a cost on an interval:
 *
 * <pre>{@code
 * psi(t) = max over lower <= x <= upper of  t x - cost x - convex |x|^power / power - tie (x - centre)^2 / 2
 * }</pre>
 *
 * The maximiser, psi'(t), is the response: an arc's flow to the drop in price along it, or a constraint's multiplier.
 *
 * @param forms the rows b_j
 */
public record Responses(SparseRows forms, double[] costs, double[] convex, double power, double[] lower, double[] upper)
        implements Serializable {
    public Responses withCosts(double[] others) {
        return new Responses(forms, others, convex, power, lower, upper);
    }

    public int count() {
        return costs.length;
    }

    /** The cost of a response, without the tie. */
    public double cost(int j, double x) {
        return costs[j] * x
                + (convex[j] == 0 ? 0 : convex[j] * (power == 2 ? x * x : Math.pow(Math.abs(x), power)) / power);
    }

    /** The t at which x is the response, if no bound is in the way. */
    private double price(int j, double x, double centre, double tie) {
        return Double.isInfinite(x)
                ? x
                : costs[j]
                        + tie * (x - centre)
                        + convex[j] * (power == 2 ? x : Math.copySign(Math.pow(Math.abs(x), power - 1), x));
    }

    public double at(int j, double t, double centre, double tie) {
        double q = convex[j];
        double x = q == 0
                ? (t == costs[j] ? centre : centre + (t - costs[j]) / tie)
                : power == 2 ? (t - costs[j] + tie * centre) / (q + tie) : root(q, t - costs[j] + tie * centre, tie);
        return x < lower[j] ? lower[j] : x > upper[j] ? upper[j] : x;
    }

    /** Solves tie x + q |x|^(power - 1) = force by Newton's method on log x, in which it is convex, from above. */
    private double root(double q, double force, double tie) {
        double size = Math.abs(force);
        double x = Math.min(size / tie, Math.pow(size / q, 1 / (power - 1)));
        for (int step = 0; step < 60 && x > 0 && tie > 0; step++) {
            double bent = q * Math.pow(x, power - 1);
            double shrink = Math.log((tie * x + bent) / size) * (tie * x + bent) / (tie * x + (power - 1) * bent);
            x *= Math.exp(-shrink);
            if (!(shrink > 1e-9)) {
                break;
            }
        }
        return force == 0 ? 0 : Math.copySign(x, force);
    }

    /** psi(t + step) - psi(t), as the integral of the response. */
    double change(int j, double t, double step, double centre, double tie) {
        double from = at(j, t, centre, tie);
        double to = at(j, t + step, centre, tie);
        if (from == to) {
            return step * from;
        }
        if (power != 2 && convex[j] != 0 && Math.abs(to - from) > 1e-4 * Math.abs(from)) {
            return step * to + (to - from) * (t - tie * ((to + from) / 2 - centre)) - (cost(j, to) - cost(j, from));
        }
        double leaves = from == lower[j] || from == upper[j] ? price(j, from, centre, tie) - t : 0;
        double arrives = to == lower[j] || to == upper[j] ? price(j, to, centre, tie) - t : step;
        return step * (from + to) / 2 + (to - from) * (step - arrives - leaves) / 2;
    }

    /** The response's slope. On a bound that is 0, and the secant to a response so much {@code further} takes its place. */
    double slope(int j, double t, double x, double centre, double tie, double further) {
        double curvature = tie
                + convex[j]
                        * (power == 2 ? 1 : (power - 1) * Math.pow(Math.max(Math.abs(x), further + 1e-300), power - 2));
        if (x > lower[j] && x < upper[j]) {
            return 1 / curvature;
        }
        double distance = Math.abs(t - price(j, x, centre, tie));
        return further == 0 || lower[j] == upper[j] ? 0 : further / (distance + further * curvature);
    }
}
