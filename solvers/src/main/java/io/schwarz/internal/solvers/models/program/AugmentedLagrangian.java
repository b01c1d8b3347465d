package io.schwarz.internal.solvers.models.program;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.sparse.ConjugateTerms;
import io.schwarz.internal.solvers.models.sparse.Quadratic;
import io.schwarz.internal.solvers.models.sparse.SparseProblem;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.OuterLoop;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The method of multipliers for a quadratic under linear constraints. A round minimises the augmented Lagrangian, which
 * needs no inverse of A and is as sparse as A + C'C, and then updates the multipliers. The proximal weight on the
 * multipliers is the reciprocal of the usual penalty parameter.
 */
final class AugmentedLagrangian implements OuterLoop {

    private static final double FIRST_PROXIMAL = 1e-2;
    private static final double LEAST_PROXIMAL = 1e-10;

    /** The condition number that is allowed for, in turning a residual into an error. */
    private static final double CONDITION = 1e8;

    private final Quadratic quadratic;

    private final SparseRows a;
    private final double[] b;

    private final Bounds bounds;
    private final LinearConstraints constraints;
    private final ScaledConstraints scaled;

    private final ConjugateTerms conjugates;
    private final int unknowns;

    /** The given constraints are on the solution x, of which the quadratic's unknowns are an affine scaling. */
    AugmentedLagrangian(Quadratic quadratic, LinearConstraints given) {
        this.quadratic = quadratic;

        this.a = quadratic.a();
        this.b = quadratic.b();

        this.bounds = quadratic.bounds();
        this.scaled = new ScaledConstraints(quadratic, given);
        this.constraints = scaled.constraints;
        this.conjugates = ConstraintTerms.of(scaled);
        this.unknowns = b.length + conjugates.count() - constraints.count();
    }

    SmoothProblem problem() {
        return new SparseProblem(quadratic.widened(unknowns), conjugates, FIRST_PROXIMAL, new double[0], 0, this);
    }

    /** The updated multipliers of the normalised rows, and of the rows of their partial sums. */
    private double[] maximisers(double[] u) {
        return IntStream.range(0, conjugates.count())
                .mapToDouble(row ->
                        conjugates.at(row, conjugates.forms().times(row, u), u[unknowns + row], u[proximalEntry()]))
                .toArray();
    }

    /** The multipliers y of the given rows: Ax - b = C'y wherever no bound or kink holds x. */
    double[] multipliers(double[] u) {
        double[] all = maximisers(u);
        return IntStream.range(0, constraints.count())
                .mapToDouble(row -> all[row] / scaled.norms[row] + 0.0)
                .toArray();
    }

    /** The gradient of the Lagrangian whose constraints are these rows, with the multipliers sign * factors. */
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

    /** The squared length of the projected Jacobi step, in the norm of the diagonal. */
    private double squaredResidual(double[] u, double[] gradient) {
        return IntStream.range(0, gradient.length)
                .mapToDouble(i -> {
                    double step = i >= b.length || bounds.isEmpty()
                            ? gradient[i] * scaled.inverseDiagonal(i)
                            : u[i] - bounds.minimum(i, u[i], gradient[i], 1 / scaled.inverseDiagonal[i]);
                    return step * step / scaled.inverseDiagonal(i);
                })
                .sum();
    }

    @Override
    public Assessment assess(double[] u, double tolerance) {
        double[] y = multipliers(u);
        CompensatedSum objective = new CompensatedSum();
        objective.add(quadratic.constant());
        IntStream.range(0, b.length)
                .forEach(i -> objective.add(u[i] * (a.times(i, u) / 2 - b[i]) + bounds.kink(i) * Math.abs(u[i])));
        double slack = IntStream.range(0, y.length)
                .mapToDouble(row -> Math.abs(
                        y[row] * (constraints.rows().times(row, u) - constraints.targets()[row])))
                .sum();
        double residual = squaredResidual(u, gradient(u, constraints.rows(), -1, y, b.length));
        DoubleSummaryStatistics violations =
                Arrays.stream(scaled.violations(u, y)).summaryStatistics();
        return new Assessment(
                objective.value(),
                Double.NaN,
                slack + CONDITION * residual / 2,
                violations.getMax(),
                violations.getAverage(),
                true);
    }

    /** With updated multipliers, a Newton step corrects the violations too. */
    @Override
    public UnaryOperator<double[]> multiplierUpdate() {
        return u -> withMultipliers(u, maximisers(u));
    }

    private double[] withMultipliers(double[] u, double[] y) {
        double[] next = u.clone();
        System.arraycopy(y, 0, next, unknowns, y.length);
        return next;
    }

    double violation(double[] u) {
        return Arrays.stream(scaled.violations(u, multipliers(u))).max().orElse(0);
    }

    /** The penalty grows while a round gains little. It shrinks again at the end, because it magnifies rounding. */
    @Override
    public double @Nullable [] next(double[] u, int age) {
        double[] y = maximisers(u);
        double proximal = u[proximalEntry()];
        double[] moves = Dense.combine(1, y, -1, Arrays.copyOfRange(u, unknowns, unknowns + y.length));
        double infeasibility = proximal * Math.sqrt(Dense.dot(moves, moves, moves.length));
        double length = Math.sqrt(IntStream.range(0, unknowns)
                .mapToDouble(i -> u[i] * u[i] / scaled.inverseDiagonal(i))
                .sum());
        double residual = Math.sqrt(squaredResidual(u, gradient(u, conjugates.forms(), 1, y, unknowns)));
        if (residual > Math.max(0.01 * infeasibility / Math.sqrt(proximal), 1e-14 * length / proximal)) {
            return null;
        }
        double[] violations = scaled.violations(u, multipliers(u));
        // The rounding of large rows that hold would hide a contradiction among small ones.
        scaled.requireFeasible(
                IntStream.range(0, violations.length)
                        .mapToDouble(row -> violations[row] < FEASIBLE ? 0 : moves[row])
                        .toArray(),
                u);
        double[] next = withMultipliers(u, y);
        double last = u[proximalEntry() + 1];
        next[proximalEntry()] = infeasibility < 1e-13 * length
                ? Math.min(FIRST_PROXIMAL, 10 * proximal)
                : last > 0 && infeasibility > 0.2 * last ? Math.max(LEAST_PROXIMAL, proximal / 10) : proximal;
        next[proximalEntry() + 1] = infeasibility;
        return next;
    }

    @Override
    public double scale() {
        double[] origin = new double[b.length];
        return Math.abs(quadratic.constant())
                + IntStream.range(0, b.length)
                        .mapToDouble(i -> b[i] * b[i] * scaled.inverseDiagonal[i])
                        .sum()
                + IntStream.range(0, constraints.count())
                        .mapToDouble(row -> Math.pow(constraints.violation(row, origin) / scaled.norms[row], 2))
                        .sum();
    }

    /** The entry of the proximal weight, after the multipliers. The last round's infeasibility follows it. */
    private int proximalEntry() {
        return unknowns + conjugates.count();
    }
}
