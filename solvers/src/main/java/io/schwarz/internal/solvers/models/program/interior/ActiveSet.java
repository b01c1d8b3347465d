package io.schwarz.internal.solvers.models.program.interior;

import io.schwarz.internal.solvers.linear.dense.Dense;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Guesses from an interior point which rows hold with equality, and solves the equations that this leaves. A wrong guess shows as a multiplier out of its
 * range or a broken row, and is corrected a few times. The result has its zeros and its active bounds exactly.
 */
final class ActiveSet {
    private static final int GUESSES = 4;
    private static final int REFINEMENTS = 6;

    /** A row or a multiplier may be off by this share of the largest. */
    private static final double ROUNDING = 1e-13;

    private final StandardForm form;
    private final Point from;

    /** The multiplier of each row that is not active, which is at an end of its range. NaN for an active row. */
    private final double[] fixed;

    /** Of a slack and the matching distance of its multiplier, the one that fell faster in the last step is going to 0. */
    ActiveSet(StandardForm form, Point from, Point before) {
        this.form = form;
        this.from = from;
        fixed = new double[form.rows()];
        Arrays.setAll(fixed, row -> {
            double least = form.least[row];
            double most = form.most[row];
            if (from.above()[row] / before.above()[row] > (from.y()[row] - least) / (before.y()[row] - least)) {
                return least;
            }
            return from.below()[row] / before.below()[row] > (most - from.y()[row]) / (most - before.y()[row])
                    ? most
                    : Double.NaN;
        });
    }

    /** The function makes the system for a softness of each row. */
    Optional<Point> solve(Function<double[], KktSystem> systems) {
        long wrong = Long.MAX_VALUE;
        for (int guess = 0; guess < GUESSES; guess++) {
            Point found = refined(systems.apply(Arrays.stream(fixed)
                    .map(y -> Double.isNaN(y) ? 0 : Double.POSITIVE_INFINITY)
                    .toArray()));
            long before = wrong;
            wrong = correct(found);
            if (wrong == 0) {
                IntStream.range(form.constraints, form.rows())
                        .filter(row -> Double.isNaN(fixed[row]))
                        .forEach(row -> found.x()[form.unknownOf(row)] = form.valueOf(row));
                Arrays.setAll(found.y(), row -> Math.max(form.least[row], Math.min(form.most[row], found.y()[row])));
                return Optional.of(found);
            }
            if (wrong >= before) {
                break;
            }
        }
        return Optional.empty();
    }

    /** The proximal terms keep the solution near the interior point, along any direction that the equations leave open. */
    private Point refined(KktSystem system) {
        double[] x = from.x().clone();
        double[] y = new double[form.rows()];
        Arrays.setAll(y, row -> Double.isNaN(fixed[row]) ? from.y()[row] : fixed[row]);
        double[] g = new double[y.length];
        double moved = Double.POSITIVE_INFINITY;
        for (int k = 0; k < REFINEMENTS && (k < 2 || moved > ROUNDING * form.largest(x)); k++) {
            Arrays.setAll(g, row -> Double.isNaN(fixed[row]) ? form.d[row] - form.c.times(row, x) : 0);
            KktSystem.Step step = system.solve(form.residual(x, y), g);
            Dense.add(x, step.x());
            Dense.add(y, step.y());
            double before = moved;
            moved = form.largest(step.x());
            // Steps that shrink slowly are only the first of many.
            moved = k == REFINEMENTS - 1 ? moved / Math.max(1e-3, 1 - moved / before) : moved;
        }
        return new Point(x, y, new double[y.length], new double[y.length], moved);
    }

    /** Changes the guess wherever the solution contradicts it, and counts those rows. */
    private long correct(Point found) {
        double pull = ROUNDING * Math.max(form.slope, Dense.largest(found.y()));
        double slack = ROUNDING * Dense.largest(found.x());
        long wrong = 0;
        for (int row = 0; row < fixed.length; row++) {
            double y = found.y()[row];
            double surplus = form.c.times(row, found.x()) - form.d[row];
            if (Double.isNaN(fixed[row])
                    ? y < form.least[row] - pull || y > form.most[row] + pull
                    : y == form.least[row] ? surplus < -slack : surplus > slack) {
                fixed[row] =
                        !Double.isNaN(fixed[row]) ? Double.NaN : y < form.least[row] ? form.least[row] : form.most[row];
                wrong++;
            }
        }
        return wrong;
    }
}
