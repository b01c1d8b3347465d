package io.schwarz.internal.solvers.models.program.interior;

import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.problem.OuterLoop;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** Measures a point against the conditions of the optimum. It reads only x and y, with x moved within its bounds. */
record Optimality(StandardForm form, boolean singular, double tolerance) {
    /** The last step, times this, estimates the distance to the solution. */
    private static final double MARGIN = 3;

    /** Terms that all vanish are judged by this share of the largest. */
    private static final double FLOOR = 1e-5;

    /** In a matrix of low rank, the terms of the gradient may cancel to this share of the size that its diagonal suggests. */
    static final double CANCELLED = 1e-10;

    /** Once the active set is solved, no unknown is further from the minimum than so many of its last steps, unless the objective is flat there. */
    private static final double REMAINING_STEPS = 1e3;

    double[] withinBounds(double[] x) {
        double[] within = x.clone();
        for (int row = form.constraints; row < form.rows(); row++) {
            if (Double.isInfinite(form.most[row]) && (form.least[row] < 0 || form.c.times(row, within) < form.d[row])) {
                within[form.unknownOf(row)] = form.valueOf(row);
            }
        }
        return within;
    }

    /** The worst violation of a constraint, over the sizes of its target and terms. */
    double violation(double[] x) {
        double floor = FLOOR * Math.max(Dense.largest(x), FLOOR * form.length);
        return IntStream.range(0, form.constraints)
                .filter(row -> Double.isInfinite(form.most[row]))
                .mapToDouble(row -> {
                    double shortfall = form.d[row] - form.c.times(row, x);
                    return (form.least[row] == 0 ? Math.max(0, shortfall) : Math.abs(shortfall))
                            / (Math.abs(form.d[row]) + form.c.sizesTimes(row, x) + floor);
                })
                .max()
                .orElse(0);
    }

    /** The error adds up the complementarity and what the residual of the gradient could be worth. It is the duality gap where that residual is 0. */
    Certificate.Reading of(Point point) {
        double[] x = withinBounds(point.x());
        double[] y = point.y();
        double[] product = form.a.times(x);
        double[] residual = form.addTransposed(y, Dense.combine(1, form.b, -1, product));
        CompensatedSum sum = new CompensatedSum();
        boolean solved = point.complementarity(form) == 0 && !Double.isNaN(point.moved());
        double rounding = Math.ulp(Dense.largest(x));
        double terms = 0;
        double unbalanced = 0;
        double gap = 0;
        for (int i = 0; i < x.length; i++) {
            sum.addProduct(x[i], product[i] / 2 - form.b[i]);
            terms += Math.abs(x[i] * form.b[i]);
            gap += Math.abs(residual[i])
                    * Math.min(
                            Math.abs(x[i]),
                            solved
                                    ? REMAINING_STEPS * (point.moved() / form.units[i] + rounding)
                                    : Double.POSITIVE_INFINITY);
            unbalanced = Math.max(unbalanced, Math.abs(residual[i]) - rounding * form.a.rowSizes[i]);
        }
        for (int row = 0; row < y.length; row++) {
            double surplus = form.c.times(row, x) - form.d[row];
            double kink = Double.isFinite(form.most[row]) ? form.most[row] * Math.abs(surplus) : 0;
            sum.add(kink);
            gap += Math.abs(kink + y[row] * surplus);
        }
        double objective = sum.value();
        double error = Math.max(
                Math.ulp(1.0),
                gap / Math.max(Math.abs(objective), 100 * FLOOR * terms + CANCELLED * form.slope * form.length));
        double violation = violation(x);
        double imbalance = unbalanced
                / Math.max(
                        Math.max(Dense.largest(form.b), CANCELLED * form.slope),
                        Math.max(Dense.largest(product), Dense.largest(y)));
        DoubleSummaryStatistics all = IntStream.range(0, x.length)
                .mapToDouble(i -> x[i] * form.units[i])
                .summaryStatistics();
        double size = form.largest(x);
        double range = all.getMax() - all.getMin();
        double solutionError =
                size == 0 ? 0 : (MARGIN * point.moved() + Math.ulp(size)) / (range > 1e-9 * size ? range : size);
        boolean near = solutionError <= Certificate.promise(tolerance);
        boolean feasible = violation < OuterLoop.FEASIBLE;
        boolean converged =
                feasible && error <= tolerance && imbalance <= 10 * tolerance && (near || (singular && solved));
        return new Certificate.Reading(
                objective,
                Double.NaN,
                Math.max(error, imbalance / 10),
                converged,
                error + violation + imbalance,
                feasible && imbalance < OuterLoop.FEASIBLE,
                near || !singular ? solutionError : Double.NaN);
    }
}
