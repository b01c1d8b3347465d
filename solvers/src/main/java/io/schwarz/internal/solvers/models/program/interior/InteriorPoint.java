package io.schwarz.internal.solvers.models.program.interior;

import io.schwarz.InputException;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.PointModel;
import io.schwarz.internal.solvers.schwarz.problem.OuterLoop;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Mehrotra's predictor-corrector method. Each Newton system has small proximal terms around the iterate, so the matrix may be singular and the rows
 * redundant. Near the end, {@link ActiveSet} tries to jump to the exact solution.
 */
public final class InteriorPoint implements PointModel.Steps<double[]> {
    /** The proximal terms, relative to the stiffness. A row that is eliminated into the matrix needs a larger one, or its rounding would swamp the rest. */
    private static final double PROXIMAL = 1e-10;

    private static final double ELIMINATED_ROW = 1e-7;
    private static final double OTHER_ROW = 1e-11;

    /** Relative to the diagonal, the proximal term is at least this, which is above the rounding of a singular matrix. */
    private static final double LEAST_PROXIMAL = 1e-12;

    /** A step goes this share of the way to the boundary. */
    private static final double TO_BOUNDARY = 0.995;

    /** The active set is guessed from this relative error on. */
    private static final double NEAR = 1e-5;

    /** A step below this size is blocked. The slacks may then be raised to a multiple of x. */
    private static final double BLOCKED = 0.05;

    private static final double LOOSENING = 100;

    /** An x of this many times the program's length must meet the constraints all the more closely to show that they can be met. */
    private static final double FAR = 1e3;

    /** A small contradiction shows in the multipliers only some steps after x has seemed to meet the constraints. */
    private static final int SETTLING = 8;

    private static final int PATIENCE = 25;
    private static final int MOST_ITERATIONS = 300;

    private final StandardForm form;
    private final Optimality optimality;
    private final Rays rays;
    private final @Nullable Function<double[], InputException> unbounded;
    private final double tolerance;

    /** The largest weight of each row, over the stiffness. */
    private final double[] heaviest;

    private @Nullable Boolean feasible;

    /** A {@code singular} matrix need not fix x. The function makes the error for a direction along which the objective falls without end, and is null if there can be none. */
    public InteriorPoint(
            StandardForm form,
            boolean singular,
            double tolerance,
            @Nullable Function<double[], InputException> unbounded) {
        this.unbounded = unbounded;
        this.form = form;
        this.tolerance = tolerance;
        optimality = new Optimality(form, singular, tolerance);
        rays = new Rays(form);
        heaviest = new double[form.rows()];
        Arrays.setAll(heaviest, row -> 1 / (row < form.constraints ? ELIMINATED_ROW : OTHER_ROW));
        Arrays.stream(KktSystem.longRows(form)).forEach(row -> heaviest[row] = 1 / OTHER_ROW);
    }

    /** The solution and the constraints' multipliers, in the given units. */
    public record Solution(double[] x, double[] multipliers, double violation) {}

    public Solution solution(double[] state) {
        Point point = Point.of(state, form);
        double[] x = optimality.withinBounds(point.x());
        return new Solution(
                IntStream.range(0, form.size)
                        .mapToDouble(i -> x[i] * form.units[i])
                        .toArray(),
                IntStream.range(0, form.constraints)
                        .mapToDouble(row -> point.y()[row] * form.rowUnits[row] + 0.0)
                        .toArray(),
                optimality.violation(x));
    }

    /** Refuses a program that has no minimum. It solves two further programs, and so is for a run that has failed. */
    public void requireMinimum() {
        if (isFeasible() && unbounded != null && Dense.largest(form.b) > 0) {
            StandardForm cone = form.recession();
            InteriorPoint method = new InteriorPoint(cone, true, 1e-12, null);
            double[] state = method.start();
            for (int k = 0; k < 3 * PATIENCE && !method.read(state).converged(); k++) {
                state = method.next(state);
                Optional<double[]> ray = rays.descent(Point.of(state, cone).x());
                if (ray.isPresent()) {
                    throw unbounded.apply(ray.get());
                }
            }
        }
    }

    /** Whether some x is known to meet the constraints. It is looked for once. */
    private boolean isFeasible() {
        if (feasible == null) {
            feasible = form.constraints == 0 || findsFeasible();
        }
        return feasible;
    }

    /** Minimises the violation. If the constraints contradict each other, its multipliers prove that, and they are refused. */
    private boolean findsFeasible() {
        StandardForm elastic = form.elastic();
        InteriorPoint method = new InteriorPoint(elastic, true, 1e-12, null);
        double[] state = method.start();
        int met = 0;
        boolean moving = true;
        for (int k = 0; k < 3 * PATIENCE && met < SETTLING && moving; k++) {
            double[] next = method.next(state);
            moving = !Arrays.equals(next, state);
            state = next;
            Point point = Point.of(state, elastic);
            double[] multipliers = IntStream.range(0, form.constraints)
                    .mapToDouble(row -> point.y()[row] + (form.least[row] == 0 ? 1 : 0))
                    .toArray();
            rays.requireFeasible(form.length, multipliers);
            rays.requireFeasible(form.length, Purification.of(form, rays.combination(multipliers)));
            // Far out along a ray, any violation is small beside the terms.
            double far = Math.max(1, Dense.largest(Arrays.copyOf(point.x(), form.size)) / (FAR * form.length));
            if (met > 0 || far * optimality.violation(optimality.withinBounds(point.x())) < OuterLoop.FEASIBLE) {
                met++;
            }
        }
        return met > 0;
    }

    /** All products of complementarity begin equal, so a bound that is far away gets a small multiplier. */
    @Override
    public double[] start() {
        double[] x = optimality.withinBounds(new double[form.size]);
        Point first =
                new Point(x, new double[form.rows()], new double[form.rows()], new double[form.rows()], Double.NaN);
        for (int row = 0; row < form.rows(); row++) {
            if (form.least[row] == 0) {
                first.above()[row] = Math.max(form.length, form.c.times(row, x) - form.d[row]);
                first.y()[row] = form.slope * form.length / first.above()[row];
            } else if (Double.isFinite(form.most[row])) {
                first.above()[row] = form.length * Math.max(1, form.slope / form.most[row]);
                first.below()[row] = first.above()[row];
            }
        }
        return first.flat();
    }

    @Override
    public Certificate.Reading read(double[] state) {
        return optimality.of(Point.of(state, form));
    }

    @Override
    public boolean isSpent(List<Iteration> history) {
        int best = IntStream.range(0, history.size())
                .boxed()
                .min(Comparator.comparingDouble(k -> history.get(k).error()))
                .orElseThrow();
        return history.size() > MOST_ITERATIONS
                || history.size() > best + (history.get(best).error() < NEAR ? 1 : 3) * PATIENCE;
    }

    @Override
    public double[] next(double[] state) {
        Point point = Point.of(state, form);
        if (Arrays.stream(form.least).anyMatch(Double::isFinite) && point.complementarity(form) == 0) {
            return state;
        }
        Point next = predictAndCorrect(point);
        if (!Arrays.stream(next.flat()).allMatch(Double::isFinite)) {
            return state;
        }
        if (optimality.of(next).error() <= Math.max(NEAR, tolerance)) {
            Optional<Point> exact = new ActiveSet(form, next, point)
                    .solve(softness -> system(next, softness))
                    .filter(found -> optimality.of(found).converged());
            if (exact.isPresent()) {
                return exact.get().flat();
            }
        }
        return next.flat();
    }

    /** The system in which each row gives way by its softness, per unit of its multiplier. */
    private KktSystem system(Point point, double[] softness) {
        double stiffness = point.stiffness(form);
        return new KktSystem(
                form,
                Arrays.stream(form.a.diagonal)
                        .map(entry -> PROXIMAL * stiffness + LEAST_PROXIMAL * entry)
                        .toArray(),
                IntStream.range(0, form.rows())
                        .mapToDouble(row -> 1 / (softness[row] + 1 / (heaviest[row] * stiffness)))
                        .toArray());
    }

    private Point predictAndCorrect(Point point) {
        int rows = form.rows();
        double[] y = point.y();
        double[] softness = new double[rows];
        Arrays.setAll(
                softness,
                row -> point.above()[row] / (y[row] - form.least[row])
                        + point.below()[row] / (form.most[row] - y[row]));
        KktSystem system = system(point, softness);
        double[] residual = form.residual(point.x(), y);
        Point none = new Point(point.x(), new double[rows], new double[rows], new double[rows], 0);
        Point predictor = direction(point, system, residual, 0, none);
        rays.requireFeasible(Math.max(form.length, Dense.largest(point.x())), predictor.y());
        if (unbounded != null) {
            Optional<double[]> ray = rays.descent(predictor.x()).or(() -> rays.descent(point.x()));
            // A direction means nothing unless some x meets the constraints.
            if (ray.isPresent() && isFeasible()) {
                throw unbounded.apply(ray.get());
            }
        }
        double gap = point.complementarity(form);
        double pairs = DoubleStream.concat(Arrays.stream(form.least), Arrays.stream(form.most))
                .filter(Double::isFinite)
                .count();
        if (pairs == 0) {
            return point.plus(1, predictor);
        }
        double reach = Math.min(1, largestStep(point, predictor));
        double centring = Math.pow(point.plus(reach, predictor).complementarity(form) / gap, 3);
        // The second-order term of a predictor that is soon blocked would mislead.
        Point corrector =
                direction(point, system, residual, Math.min(1, centring) * gap / pairs, reach > 0.1 ? predictor : none);
        double size = Math.min(1, TO_BOUNDARY * largestStep(point, corrector));
        double left = Dense.largest(residual);
        // Beyond a limit, x is more likely to be following a ray.
        boolean outgrown = size < BLOCKED
                && Dense.largest(point.x()) < Math.pow(LOOSENING, 6) * form.length
                && left > 1e-2 * Dense.largest(form.b)
                && gap / pairs < 1e-2 * left * Dense.largest(point.x());
        return outgrown ? loosened(point, left) : point.plus(size, corrector);
    }

    /**
     * The method is quick only from slacks and multipliers that are larger than the solution's. In a matrix of low rank, x may be far larger than the diagonal
     * suggests. So once x has outgrown the slacks and the steps are blocked, they are raised.
     */
    private Point loosened(Point blocked, double residual) {
        Point point = Point.of(blocked.flat(), form);
        double length = LOOSENING * Dense.largest(point.x());
        for (int row = 0; row < form.rows(); row++) {
            point.above()[row] += Double.isFinite(form.least[row]) ? length : 0;
            point.below()[row] += Double.isFinite(form.most[row]) ? length : 0;
            if (Double.isFinite(form.most[row])) {
                point.y()[row] = 0;
            } else if (form.least[row] == 0) {
                point.y()[row] += residual * Math.min(1, 2 * length / point.above()[row]);
            }
        }
        return point;
    }

    /** Newton's step towards products that all equal the target, with the second-order term of an earlier step. */
    private Point direction(Point point, KktSystem system, double[] residual, double target, Point earlier) {
        int rows = form.rows();
        double[] y = point.y();
        double[] above = new double[rows];
        double[] below = new double[rows];
        double[] g = new double[rows];
        for (int row = 0; row < rows; row++) {
            above[row] = (target - earlier.above()[row] * earlier.y()[row]) / (y[row] - form.least[row])
                    - point.above()[row];
            below[row] =
                    (target + earlier.below()[row] * earlier.y()[row]) / (form.most[row] - y[row]) - point.below()[row];
            g[row] = form.d[row]
                    - form.c.times(row, point.x())
                    + (point.above()[row] + above[row])
                    - (point.below()[row] + below[row]);
        }
        KktSystem.Step step = system.solve(residual, g);
        for (int row = 0; row < rows; row++) {
            above[row] -= point.above()[row] * step.y()[row] / (y[row] - form.least[row]);
            below[row] += point.below()[row] * step.y()[row] / (form.most[row] - y[row]);
        }
        return new Point(step.x(), step.y(), above, below, form.largest(step.x()));
    }

    private double largestStep(Point point, Point step) {
        double largest = Double.POSITIVE_INFINITY;
        for (int row = 0; row < form.rows(); row++) {
            largest = Math.min(
                    largest,
                    Math.min(
                            toZero(point.above()[row], step.above()[row]),
                            toZero(point.below()[row], step.below()[row])));
            largest = Math.min(
                    largest,
                    Math.min(
                            toZero(point.y()[row] - form.least[row], step.y()[row]),
                            toZero(form.most[row] - point.y()[row], -step.y()[row])));
        }
        return largest;
    }

    private static double toZero(double value, double change) {
        return change < 0 ? -value / change : Double.POSITIVE_INFINITY;
    }
}
