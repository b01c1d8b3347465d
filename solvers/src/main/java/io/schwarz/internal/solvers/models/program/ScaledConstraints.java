package io.schwarz.internal.solvers.models.program;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import io.schwarz.internal.solvers.models.program.interior.StandardForm;
import io.schwarz.internal.solvers.models.sparse.Quadratic;
import io.schwarz.internal.solvers.schwarz.problem.AffineScaling;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A program's linear constraints on the unknowns that the solver works in, with the measures of their violation. The
 * measures use the diagonal D of A, so that they do not depend on the units of a row or of an unknown.
 */
final class ScaledConstraints {
    /** An unknown that ends at 0 is judged by this share of the terms of its own equation. */
    private static final double OWN_FLOOR = 1e-3;

    /** A row whose terms may all be 0 is judged by at least this share of the largest unknown. */
    private static final double FLOOR = 1e-9;

    final LinearConstraints constraints;

    /** The entries of D^-1. A zero on the diagonal counts as the mean of the others. */
    final double[] inverseDiagonal;

    /** The length of each row in the norm of D^-1. */
    final double[] norms;

    private final Quadratic quadratic;
    private final LinearConstraints given;
    private final SparseRows a;
    private final double[] b;
    private final Bounds bounds;

    /** The given constraints are on the solution x, of which the quadratic's unknowns are an affine scaling. */
    ScaledConstraints(Quadratic quadratic, LinearConstraints given) {
        this.quadratic = quadratic;
        this.given = given;
        this.a = quadratic.a();
        this.b = quadratic.b();
        this.bounds = quadratic.bounds();
        AffineScaling scaling = quadratic.scaling();
        this.constraints = new LinearConstraints(
                scaling.units().length == 0 ? given.rows() : given.rows().scaled(null, scaling.units()),
                Stripes.residual(given.rows(), scaling.solution(0, new double[b.length]), given.targets()),
                given.inequalities());
        double[] diagonal = a.diagonal();
        double mean =
                Arrays.stream(diagonal).filter(entry -> entry > 0).average().orElse(1);
        inverseDiagonal = Arrays.stream(diagonal)
                .map(entry -> 1 / (entry > 0 ? entry : mean))
                .toArray();
        int count = constraints.count();
        norms = IntStream.range(0, count)
                .mapToDouble(row -> Math.sqrt(constraints.rows().squaresTimes(row, inverseDiagonal)))
                .map(norm -> norm > 0 ? norm : 1)
                .toArray();
    }

    double inverseDiagonal(int unknown) {
        return unknown < b.length ? inverseDiagonal[unknown] : 1;
    }

    /** Each row's violation at u with the multipliers y, relative to the sizes of its own target and terms. */
    double[] violations(double[] u, double[] y) {
        AffineScaling scaling = quadratic.scaling();

        double[] sizes = new double[b.length];
        SparseRows c = constraints.rows();
        for (int row = 0; row < y.length; row++) {
            for (int e = c.start()[row]; e < c.start()[row + 1]; e++) {
                sizes[c.columns()[e]] += Math.abs(y[row] * c.values()[e]);
            }
        }
        Arrays.setAll(
                sizes,
                i -> Math.abs(scaling.solution(i, u[i]) / scaling.unit(i))
                        + OWN_FLOOR * inverseDiagonal[i] * (sizes[i] + Math.abs(b[i]) + a.sizesTimes(i, u)));
        double largest = IntStream.range(0, b.length)
                .mapToDouble(i -> Math.abs(u[i]) / Math.sqrt(inverseDiagonal[i]))
                .max()
                .orElse(0);
        return IntStream.range(0, y.length)
                .mapToDouble(row -> {
                    double violation = Math.abs(constraints.violation(row, u));
                    double target = Math.abs(given.targets()[row]);
                    return violation == 0
                            ? 0
                            : violation
                                    / (c.sizesTimes(row, sizes) + (target > 0 ? target : FLOOR * largest * norms[row]));
                })
                .toArray();
    }

    /**
     * Refuses constraints that contradict each other. By Farkas's lemma, the change of the multipliers then combines
     * the rows into a constraint that no x of a sensible size meets.
     */
    void requireFeasible(double[] moves, double[] u) {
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
            if (Math.abs(bound) <= far * Math.sqrt(inverseDiagonal[i])) {
                target -= combined[i] * bound;
                size += Math.abs(combined[i] * bound);
            } else {
                open += combined[i] * combined[i] * inverseDiagonal[i];
            }
        }
        if (target - far * Math.sqrt(open) > 1e-11 * size) {
            throw StandardForm.contradiction(heaviest, constraints.inequalities(), !bounds.isEmpty());
        }
    }
}
