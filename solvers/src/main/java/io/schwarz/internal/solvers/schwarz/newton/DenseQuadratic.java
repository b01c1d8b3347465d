package io.schwarz.internal.solvers.schwarz.newton;

import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.dense.DenseMatrix;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Minimises g'(x - x0) + (x - x0)'H (x - x0) / 2 + G(x), for a dense H and the bounds and l1 terms G. Sweeps of
 * coordinate descent find which entries are free, and a Newton step on those does what sweeps cannot where columns are
 * correlated. A sweep changes the active set for the cost of one product with H, where {@link ProjectedNewton} would
 * need a dense factorisation.
 */
public final class DenseQuadratic {
    private static final int SWEEPS = 4;
    private static final int MOST_ROUNDS = 50;
    private static final int HALVINGS = 8;

    /** No further round begins once the factorisations have taken this many multiplications. */
    private static final double BUDGET = 3e9;

    private final double[][] h;
    private final Bounds bounds;
    private final double[] x;
    private final double[] gradient; // of the quadratic alone
    private final Workspace workspace = new Workspace();

    public DenseQuadratic(double[][] h, double[] g, double[] x0, Bounds bounds) {
        this.h = h;
        this.bounds = bounds;
        this.x = x0.clone();
        this.gradient = g.clone();
    }

    /**
     * The minimiser, or a point close to it if the budget runs out. {@code tidy} may move a point along the null space
     * of H to lower G.
     */
    public double[] minimiser(Consumer<double[]> tidy) {
        if (bounds.isEmpty()) {
            return Dense.combine(
                    1, x, 1, newtonStep(IntStream.range(0, x.length).toArray()));
        }
        double gained = 0;
        double spent = 0;
        for (int round = 0; round < MOST_ROUNDS && spent < BUDGET; round++) {
            double gain = 0;
            for (int sweep = 0; sweep < SWEEPS; sweep++) {
                gain += sweep();
            }
            if (round > 0 && gain <= 1e-12 * gained) {
                break;
            }
            double[] tidied = x.clone();
            tidy.accept(tidied);
            moveTo(tidied);
            int[] free = IntStream.range(0, x.length)
                    .filter(i ->
                            x[i] > bounds.lower()[i] && x[i] < bounds.upper()[i] && (x[i] != 0 || bounds.kink(i) == 0))
                    .toArray();
            gained += gain + follow(newtonStep(free));
            spent += Math.pow(free.length, 3) / 3;
        }
        return x;
    }

    private double slope(int i) {
        return gradient[i] + bounds.kink(i) * Math.signum(x[i]);
    }

    /** One sweep of coordinate descent. Returns a lower bound on the decrease of the objective. */
    private double sweep() {
        double gain = 0;
        for (int i = 0; i < x.length; i++) {
            double next = bounds.minimum(i, x[i], slope(i), h[i][i]);
            gain += h[i][i] * (next - x[i]) * (next - x[i]) / 2;
            set(i, next);
        }
        return gain;
    }

    private void set(int i, double value) {
        if (value != x[i]) {
            Kernels.BEST.addScaled(value - x[i], h[i], 0, gradient, 0, x.length);
            x[i] = value;
        }
    }

    private void moveTo(double[] point) {
        for (int i = 0; i < x.length; i++) {
            set(i, point[i]);
        }
    }

    private double[] newtonStep(int[] free) {
        double[] step = new double[x.length];
        if (free.length > 0) {
            double[] descent = Arrays.stream(free).mapToDouble(i -> -slope(i)).toArray();
            DenseMatrix.of(free.length, (row, column) -> h[free[column]][free[row]])
                    .solve(descent, new BitSet(), workspace);
            IntStream.range(0, free.length).forEach(k -> step[free[k]] = descent[k]);
        }
        return step;
    }

    /**
     * Searches the projected path, on which entries stop at bounds and kinks, and returns the decrease. The objective
     * is sure to fall up to the first breakpoint.
     */
    private double follow(double[] step) {
        double first = 1;
        for (int i = 0; i < x.length; i++) {
            double room = (step[i] < 0 ? bounds.linearFrom(i, x[i]) : bounds.linearTo(i, x[i])) - x[i];
            first = step[i] == 0 ? first : Math.min(first, room / step[i]);
        }
        double[] best = x;
        double lowest = 0;
        for (int trial = 0; trial <= (first < 1 ? HALVINGS : 0); trial++) {
            // The trials go from the whole step down to the first breakpoint, by equal factors.
            double[] point = along(step, Math.pow(first * (1 + 1e-12), (double) trial / HALVINGS));
            double change = change(point);
            if (change < lowest) {
                best = point;
                lowest = change;
            }
        }
        moveTo(best);
        return -lowest;
    }

    private double[] along(double[] step, double t) {
        double[] point = new double[x.length];
        Arrays.setAll(
                point,
                i -> Math.max(bounds.linearFrom(i, x[i]), Math.min(bounds.linearTo(i, x[i]), x[i] + t * step[i])));
        return point;
    }

    /** The change in the objective on moving to a point, which must not lie across a kink. */
    private double change(double[] point) {
        double[] move = Dense.combine(1, point, -1, x);
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += move[i] == 0 ? 0 : move[i] * (slope(i) + Dense.dot(h[i], move, x.length) / 2);
        }
        return sum;
    }
}
