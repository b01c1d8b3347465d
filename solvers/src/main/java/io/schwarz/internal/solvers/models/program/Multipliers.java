package io.schwarz.internal.solvers.models.program;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.Dense;
import io.schwarz.internal.solvers.linear.Stripes;
import io.schwarz.internal.solvers.models.sparse.Quadratic;
import io.schwarz.internal.solvers.models.sparse.Responses;
import io.schwarz.internal.solvers.models.sparse.SparseProblem;
import io.schwarz.internal.solvers.schwarz.problem.AffineScaling;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.OuterLoop;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The method of multipliers for a quadratic under linear constraints. A round minimises the augmented Lagrangian, which
 * needs no inverse of A and is as sparse as A + C'C, and then moves the multipliers to their responses.
 *
 * <p>A long row would make C'C full, so it is summed in a tree: each short run of it defines a further unknown.
 */
final class Multipliers implements OuterLoop {
    private static final int LONGEST_ROW = 48;
    private static final int RUN = 16;
    private static final double FIRST_TIE = 1e-2;
    private static final double LOOSEST_TIE = 1e-10;

    /** The condition number that is allowed for, in turning a residual into an error. */
    private static final double CONDITION = 1e8;

    /** An unknown that ends at 0 is judged by this share of the terms of its own equation. */
    private static final double OWN_FLOOR = 1e-3;

    /** A row whose every number may be 0 is judged by this share of the largest unknown, at the least. */
    private static final double FLOOR = 1e-9;

    /** With so few unknowns, a long row may stay whole. */
    private static final int DENSE_UP_TO = 300;

    private final Quadratic quadratic;
    private final LinearConstraints given;
    private final SparseRows a;
    private final double[] b;
    private final double constant;
    private final Bounds bounds;
    private final LinearConstraints constraints;
    private final double[] compliances; // one over the diagonal
    private final double[] norms;
    private final Responses responses;
    private final int unknowns;

    /** The constraints are on the answer for which the quadratic's unknowns stand. */
    Multipliers(Quadratic quadratic, LinearConstraints given) {
        this.quadratic = quadratic;
        this.given = given;
        this.a = quadratic.a();
        this.b = quadratic.b();
        this.constant = quadratic.constant();
        this.bounds = quadratic.bounds();
        AffineScaling frame = quadratic.frame();
        this.constraints = new LinearConstraints(
                frame.units().length == 0 ? given.rows() : given.rows().scaled(null, frame.units()),
                Stripes.residual(given.rows(), frame.answer(0, new double[b.length]), given.targets()),
                given.inequalities());
        double[] diagonal = a.diagonal();
        double mean =
                Arrays.stream(diagonal).filter(entry -> entry > 0).average().orElse(1);
        compliances = Arrays.stream(diagonal)
                .map(entry -> 1 / (entry > 0 ? entry : mean))
                .toArray();
        int count = constraints.count();
        norms = IntStream.range(0, count)
                .mapToDouble(row -> Math.sqrt(constraints.rows().squaresTimes(row, compliances)))
                .map(norm -> norm > 0 ? norm : 1)
                .toArray();
        Triplets forms = new Triplets();
        int sums = 0;
        for (int row = 0; row < count; row++) {
            sums = addRow(forms, row, sums);
        }
        unknowns = b.length + sums;
        int all = count + sums;
        responses = new Responses(
                forms.toRows(all),
                IntStream.range(0, all)
                        .mapToDouble(row -> row < count ? -constraints.targets()[row] / norms[row] : 0)
                        .toArray(),
                new double[all],
                2,
                IntStream.range(0, all)
                        .mapToDouble(row -> row < constraints.inequalities() ? 0 : Double.NEGATIVE_INFINITY)
                        .toArray(),
                DoubleStream.generate(() -> Double.POSITIVE_INFINITY).limit(all).toArray());
    }

    /** Adds a row, negated and of length 1, with the rows of its partial sums. Returns how many sums there are then. */
    private int addRow(Triplets forms, int row, int sumsBefore) {
        SparseRows c = constraints.rows();
        int[] columns = Arrays.copyOfRange(c.columns(), c.start()[row], c.start()[row + 1]);
        double[] values = Arrays.copyOfRange(c.values(), c.start()[row], c.start()[row + 1]);
        int length = columns.length;
        int sums = sumsBefore;
        while (length > LONGEST_ROW && b.length > DENSE_UP_TO) {
            for (int from = 0; from < length; from += RUN, sums++) {
                int to = Math.min(length, from + RUN);
                double norm = Math.sqrt(IntStream.range(from, to)
                        .mapToDouble(e -> values[e] * values[e] * compliance(columns[e]))
                        .sum());
                for (int e = from; e < to; e++) {
                    forms.add(constraints.count() + sums, columns[e], -values[e] / norm);
                }
                forms.add(constraints.count() + sums, b.length + sums, 1);
                columns[from / RUN] = b.length + sums;
                values[from / RUN] = norm;
            }
            length = (length + RUN - 1) / RUN;
        }
        for (int e = 0; e < length; e++) {
            forms.add(row, columns[e], -values[e] / norms[row]);
        }
        return sums;
    }

    private double compliance(int unknown) {
        return unknown < b.length ? compliances[unknown] : 1;
    }

    SmoothProblem problem() {
        return new SparseProblem(quadratic.widened(unknowns), responses, FIRST_TIE, new double[0], 0, this);
    }

    private double[] responses(double[] u) {
        return IntStream.range(0, responses.count())
                .mapToDouble(
                        row -> responses.at(row, responses.forms().times(row, u), u[unknowns + row], u[tieEntry()]))
                .toArray();
    }

    /** The y for which Ax - b = C'y, where no bound or kink holds x. */
    double[] of(double[] u) {
        double[] all = responses(u);
        return IntStream.range(0, constraints.count())
                .mapToDouble(row -> all[row] / norms[row] + 0.0)
                .toArray();
    }

    /** The gradient of the Lagrangian with some rows and their factors. */
    private double[] gradient(double[] u, SparseRows rows, double sign, double[] factors, int length) {
        double[] gradient = new double[length];
        for (int i = 0; i < b.length; i++) {
            gradient[i] = a.times(i, u) - b[i] + bounds.kink(i) * Math.signum(u[i]);
        }
        for (int row = 0; row < factors.length; row++) {
            rows.addRow(row, sign * factors[row], gradient, 0);
        }
        return gradient;
    }

    /** The squared length of the steps that the unknowns would take alone, in the diagonal's norm. */
    private double squaredResidual(double[] u, double[] gradient) {
        return IntStream.range(0, gradient.length)
                .mapToDouble(i -> {
                    double step = i >= b.length || bounds.isEmpty()
                            ? gradient[i] * compliance(i)
                            : u[i] - bounds.minimum(i, u[i], gradient[i], 1 / compliances[i]);
                    return step * step / compliance(i);
                })
                .sum();
    }

    @Override
    public Finding assess(double[] u, double tolerance) {
        double[] y = of(u);
        CompensatedSum objective = new CompensatedSum();
        objective.add(constant);
        IntStream.range(0, b.length)
                .forEach(i -> objective.add(u[i] * (a.times(i, u) / 2 - b[i]) + bounds.kink(i) * Math.abs(u[i])));
        double slack = IntStream.range(0, y.length)
                .mapToDouble(row -> Math.abs(
                        y[row] * (constraints.rows().times(row, u) - constraints.targets()[row])))
                .sum();
        double residual = squaredResidual(u, gradient(u, constraints.rows(), -1, y, b.length));
        DoubleSummaryStatistics breaches = Arrays.stream(breaches(u)).summaryStatistics();
        return new Finding(
                objective.value(),
                Double.NaN,
                slack + CONDITION * residual / 2,
                breaches.getMax(),
                breaches.getAverage(),
                true);
    }

    /** The multipliers have moved, so a Newton step there mends the breaches too. */
    @Override
    public UnaryOperator<double[]> outlook() {
        return u -> {
            double[] next = u.clone();
            System.arraycopy(responses(u), 0, next, unknowns, responses.count());
            return next;
        };
    }

    double violation(double[] u) {
        return Arrays.stream(breaches(u)).max().orElse(0);
    }

    /** Each row's breach, over the sizes of its own target and terms. */
    private double[] breaches(double[] u) {
        AffineScaling frame = quadratic.frame();
        double[] y = of(u);
        double[] sizes = new double[b.length];
        SparseRows c = constraints.rows();
        for (int row = 0; row < y.length; row++) {
            for (int e = c.start()[row]; e < c.start()[row + 1]; e++) {
                sizes[c.columns()[e]] += Math.abs(y[row] * c.values()[e]);
            }
        }
        Arrays.setAll(
                sizes,
                i -> Math.abs(frame.answer(i, u[i]) / frame.unit(i))
                        + OWN_FLOOR * compliances[i] * (sizes[i] + Math.abs(b[i]) + a.sizesTimes(i, u)));
        double largest = IntStream.range(0, b.length)
                .mapToDouble(i -> Math.abs(u[i]) / Math.sqrt(compliances[i]))
                .max()
                .orElse(0);
        return IntStream.range(0, y.length)
                .mapToDouble(row -> {
                    double breach = Math.abs(constraints.breach(row, u));
                    double target = Math.abs(given.targets()[row]);
                    return breach == 0
                            ? 0
                            : breach
                                    / (c.sizesTimes(row, sizes) + (target > 0 ? target : FLOOR * largest * norms[row]));
                })
                .toArray();
    }

    /** The tie loosens while a round gains little, and tightens at the end, since it magnifies rounding. */
    @Override
    public double @Nullable [] next(double[] u, int age) {
        double[] y = responses(u);
        double tie = u[tieEntry()];
        double[] moves = Dense.combine(1, y, -1, Arrays.copyOfRange(u, unknowns, unknowns + y.length));
        double breach = tie * Math.sqrt(Dense.dot(moves, moves, moves.length));
        double length = Math.sqrt(IntStream.range(0, unknowns)
                .mapToDouble(i -> u[i] * u[i] / compliance(i))
                .sum());
        double residual = Math.sqrt(squaredResidual(u, gradient(u, responses.forms(), 1, y, unknowns)));
        if (residual > Math.max(0.01 * breach / Math.sqrt(tie), 1e-14 * length / tie)) {
            return null;
        }
        double[] breaches = breaches(u);
        // The rounding of large rows that hold would hide a contradiction among small ones.
        requireFeasible(
                IntStream.range(0, breaches.length)
                        .mapToDouble(row -> breaches[row] < FEASIBLE ? 0 : moves[row])
                        .toArray(),
                u);
        double[] next = u.clone();
        System.arraycopy(y, 0, next, unknowns, y.length);
        double last = u[tieEntry() + 1];
        next[tieEntry()] = breach < 1e-13 * length
                ? Math.min(FIRST_TIE, 10 * tie)
                : last > 0 && breach > 0.2 * last ? Math.max(LOOSEST_TIE, tie / 10) : tie;
        next[tieEntry() + 1] = breach;
        return next;
    }

    /** By Farkas's lemma: the multipliers' move adds the rows up to a constraint that no x of any sensible size meets. */
    private void requireFeasible(double[] moves, double[] u) {
        double near = 0;
        double[] combined = new double[b.length];
        double target = 0;
        double size = 0;
        int heaviest = 0;
        for (int row = 0; row < constraints.count(); row++) {
            double factor = (row < constraints.inequalities() ? Math.max(0, moves[row]) : moves[row]) / norms[row];
            constraints.rows().addRow(row, factor, combined, 0);
            target += factor * constraints.targets()[row];
            size += Math.abs(factor * given.targets()[row])
                    + Math.abs(factor * constraints.targets()[row]);
            if (factor != 0) {
                near = Math.max(
                        near,
                        (Math.abs(constraints.targets()[row])
                                        + constraints.rows().sizesTimes(row, u))
                                / norms[row]);
            }
            heaviest = Math.abs(moves[row]) > Math.abs(moves[heaviest]) ? row : heaviest;
        }
        double far = 1e5 * Math.sqrt(b.length) * near;
        double open = 0;
        for (int i = 0; i < b.length; i++) {
            double bound = bounds.isEmpty()
                    ? Double.POSITIVE_INFINITY
                    : combined[i] > 0 ? bounds.upper()[i] : bounds.lower()[i];
            if (Math.abs(bound) <= far * Math.sqrt(compliances[i])) {
                target -= combined[i] * bound;
                size += Math.abs(combined[i] * bound);
            } else {
                open += combined[i] * combined[i] * compliances[i];
            }
        }
        if (target - far * Math.sqrt(open) > 1e-11 * size) {
            boolean equality = heaviest >= constraints.inequalities();
            throw new InputException("No x satisfies the constraints: row "
                    + (heaviest + 1 - (equality ? constraints.inequalities() : 0)) + " of "
                    + (equality ? "option `equal`" : "option `at-least`") + " contradicts the other rows"
                    + (bounds.isEmpty() ? "" : " or the bounds")
                    + ", so the problem is infeasible. Relax or remove one.");
        }
    }

    @Override
    public double scale() {
        double[] origin = new double[b.length];
        return Math.abs(constant)
                + IntStream.range(0, b.length)
                        .mapToDouble(i -> b[i] * b[i] * compliances[i])
                        .sum()
                + IntStream.range(0, norms.length)
                        .mapToDouble(row -> Math.pow(constraints.breach(row, origin) / norms[row], 2))
                        .sum();
    }

    /** Where a vector has the round's tie, after the multipliers. The last breach follows it. */
    private int tieEntry() {
        return unknowns + responses.count();
    }
}
