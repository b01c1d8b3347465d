package io.schwarz.internal.solvers.models.program.interior;

import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.dense.DroppingCholesky;
import io.schwarz.internal.solvers.linear.direct.Cholesky;
import io.schwarz.internal.solvers.linear.direct.Factor;
import io.schwarz.internal.solvers.linear.direct.Fill;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves (A + R) dx - C' dy = f and C dx + dy / w = g, for a small proximal term R and a weight w of at least 0 for each row. Short rows are eliminated into
 * H = A + R + C'WC. Long rows would fill H, so they go through their Schur complement.
 *
 * <p>Of a dense A, only the unknowns that no bound holds are factorised. The others count by their diagonal, and conjugate gradients make up for that.
 */
final class KktSystem {
    /** The most multiplications for a sparse factor, of which a run needs a few dozen. */
    private static final double MOST_WORK = 3e10;

    static final int LONG_ROW = 100;
    private static final int MOST_LONG_ROWS = 3000;

    /** An unknown counts as held if its bounds add this share of its row's size to the diagonal. */
    private static final double HELD = 0.1;

    private static final int STEPS = 30;
    private static final int REFINEMENTS = 2;

    /** A solution. */
    record Step(double[] x, double[] y) {}

    private final StandardForm form;
    private final double[] proximal;
    private final int[] longRows;

    /** The weights, with 0 for the long rows. */
    private final double[] eliminated;

    private final UnaryOperator<double[]> inverse;

    /** The solution with H for each long row. */
    private final double[][] responses;

    private final DroppingCholesky schur;
    private boolean exact = true;

    KktSystem(StandardForm form, double[] proximal, double[] weights) {
        this.form = form;
        this.proximal = proximal;
        longRows = Arrays.stream(longRows(form)).filter(row -> weights[row] > 0).toArray();
        eliminated = weights.clone();
        Arrays.stream(longRows).forEach(row -> eliminated[row] = 0);
        inverse = isDense(form)
                ? denseInverse()
                : Objects.requireNonNull(sparseInverse(form, proximal, eliminated, Double.POSITIVE_INFINITY));
        responses = Arrays.stream(longRows)
                .parallel()
                .mapToObj(row -> {
                    double[] dense = new double[form.size];
                    form.c.addRow(row, 1, dense, 0);
                    return inverse.apply(dense);
                })
                .toArray(double[][]::new);
        schur = new DroppingCholesky(
                longRows.length,
                (i, j) -> form.c.times(longRows[i], responses[j]) + (i == j ? 1 / weights[longRows[i]] : 0),
                1e-15);
    }

    private static boolean isDense(StandardForm form) {
        return form.a.isDense() && form.constraints <= MOST_LONG_ROWS;
    }

    /** The constraints that are not eliminated. Where more rows are long than there are unknowns, H is the smaller matrix. */
    static int[] longRows(StandardForm form) {
        int[] rows = IntStream.range(0, form.constraints)
                .filter(row -> isDense(form) || form.c.start()[row + 1] - form.c.start()[row] >= LONG_ROW)
                .toArray();
        return isDense(form) || rows.length <= Math.min(form.size, MOST_LONG_ROWS) ? rows : new int[0];
    }

    static boolean isAffordable(StandardForm form) {
        int[] longRows = longRows(form);
        if (form.a.isDense()) {
            return Memory.holds(2.0 * Double.BYTES * form.size * form.size);
        }
        double[] weights = DoubleStream.generate(() -> 1).limit(form.rows()).toArray();
        Arrays.stream(longRows).forEach(row -> weights[row] = 0);
        double products = IntStream.range(0, form.rows())
                .mapToDouble(row ->
                        weights[row] * Math.pow(form.c.start()[row + 1] - form.c.start()[row], 2))
                .sum();
        return products <= MOST_WORK / 10
                && Memory.holds(4.0
                        * Double.BYTES
                        * ((double) longRows.length * form.size
                                + 4 * Math.min(products, (double) form.size * form.size)))
                && sparseInverse(form, form.units, weights, MOST_WORK) != null;
    }

    private static @Nullable UnaryOperator<double[]> sparseInverse(
            StandardForm form, double[] proximal, double[] weights, double work) {
        SparseRows weighted = form.c
                .scaled(weights, DoubleStream.generate(() -> 1).limit(form.size).toArray())
                .withoutZeros();
        SparseRows h = form.a
                .sparse()
                .plus(1, SparseRows.diagonalOf(proximal))
                .plus(1, weighted.transposed(form.size).times(form.c).sorted());
        Factor factor = Fill.isSurelyBeyond(h, work) ? null : Cholesky.within(h, work);
        return factor == null
                ? null
                : r -> {
                    double[] z = r.clone();
                    factor.solve(z, new Workspace());
                    return z;
                };
    }

    private UnaryOperator<double[]> denseInverse() {
        double[] added = proximal.clone();
        IntStream.range(form.constraints, form.rows()).forEach(row -> added[form.unknownOf(row)] += eliminated[row]);
        int[] free = IntStream.range(0, form.size)
                .filter(i -> added[i] < HELD * form.a.rowSizes[i])
                .toArray();
        exact = free.length == form.size;
        DroppingCholesky factor = new DroppingCholesky(
                free.length, (i, j) -> form.a.at(free[j], free[i]) + (i == j ? added[free[i]] : 0), 1e-15);
        return r -> {
            double[] z = new double[r.length];
            Arrays.setAll(z, i -> r[i] / (added[i] + form.a.diagonal[i]));
            double[] own = factor.solve(Dense.pick(r, free));
            IntStream.range(0, free.length).forEach(k -> z[free[k]] = own[k]);
            return z;
        };
    }

    /** The solution with the factor in place of H. It meets the second equation exactly. */
    private Step approximate(double[] f, double[] g) {
        double[] y = new double[g.length];
        Arrays.setAll(y, row -> eliminated[row] * g[row]);
        double[] x = inverse.apply(form.addTransposed(y, f.clone()));
        double[] multipliers = schur.solve(Arrays.stream(longRows)
                .mapToDouble(row -> g[row] - form.c.times(row, x))
                .toArray());
        for (int k = 0; k < longRows.length; k++) {
            Kernels.BEST.addScaled(multipliers[k], responses[k], 0, x, 0, x.length);
        }
        Arrays.setAll(y, row -> eliminated[row] * (g[row] - form.c.times(row, x)));
        IntStream.range(0, longRows.length).forEach(k -> y[longRows[k]] = multipliers[k]);
        return new Step(x, y);
    }

    /** The left side of the first equation. */
    private double[] times(Step step) {
        double[] product = form.a.times(step.x);
        double[] pulled = form.addTransposed(step.y, new double[product.length]);
        Arrays.setAll(product, i -> product[i] + proximal[i] * step.x[i] - pulled[i]);
        return product;
    }

    /** Conjugate gradients on the first equation, along directions that keep the second. */
    Step solve(double[] f, double[] g) {
        Step step = approximate(f, g);
        double[] r = Dense.combine(1, f, -1, times(step));
        Step direction = step;
        double first = 0;
        double before = Double.POSITIVE_INFINITY;
        for (int k = 0; k < (exact ? REFINEMENTS : STEPS); k++) {
            Step z = approximate(r, new double[g.length]);

            double work = Dense.dot(r, z.x, r.length);
            first = Math.max(first, work);
            direction = new Step(
                    Dense.combine(1, z.x, work / before, direction.x),
                    Dense.combine(1, z.y, work / before, direction.y));
            if (!(work > 1e-10 * first)) {
                break;
            }
            double[] product = times(direction);
            double size = work / Dense.dot(direction.x, product, r.length);
            if (!(size > 0 && Double.isFinite(size))) {
                break;
            }
            step = new Step(Dense.combine(1, step.x, size, direction.x), Dense.combine(1, step.y, size, direction.y));
            r = Dense.combine(1, r, -size, product);
            before = work;
        }
        return step;
    }
}
