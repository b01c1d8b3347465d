package io.schwarz.internal.solvers.schwarz.newton;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;

/**
 * Minimises g'd + d'Hd / 2 for a sparse H, with bounds on x + d and l1 terms. Each step holds the entries whose bounds
 * are active, solves for the others, and backtracks along the projected path until the value falls. An l1 term is
 * linear within an orthant, so it becomes one more bound, and an outer loop goes from one orthant to the next.
 */
final class ProjectedNewton {
    private static final int MAX_ORTHANTS = 200;

    private static final Workspace.Slot<double[]> GRADIENT = Workspace.doubles();
    private static final Workspace.Slot<double[]> DIRECTION = Workspace.doubles();
    private static final Workspace.Slot<double[]> MOVE = Workspace.doubles();
    private static final Workspace.Slot<double[]> PRODUCT = Workspace.doubles();
    private static final Workspace.Slot<double[]> LOWER = Workspace.doubles();
    private static final Workspace.Slot<double[]> UPPER = Workspace.doubles();
    private static final Workspace.Slot<int[]> HELD = Workspace.ints();
    private static final Workspace.Slot<double[]> POINT = Workspace.doubles();
    private static final Workspace.Slot<double[]> SMOOTH = Workspace.doubles();
    private static final Workspace.Slot<double[]> STEP = Workspace.doubles();
    private static final Workspace.Slot<double[]> VIOLATIONS = Workspace.doubles();

    private final SymmetricMatrix h;
    private final Workspace workspace;
    private final int size;
    private final int free;

    // The bounds on the step, and the model's gradient at the step so far.
    private final double[] lower;
    private final double[] upper;
    private final double[] gradient;

    private final double[] direction;
    private final double[] move; // the last trial of the search
    private final double[] product; // H times that

    private ProjectedNewton(SymmetricMatrix h, Workspace workspace) {
        this.h = h;
        this.workspace = workspace;
        size = h.sparsity().size();
        free = h.sparsity().free();
        lower = workspace.doubles(LOWER, free);
        upper = workspace.doubles(UPPER, free);
        gradient = workspace.doubles(GRADIENT, free);
        direction = workspace.doubles(DIRECTION, free);
        move = workspace.zeros(MOVE, size);
        product = workspace.doubles(PRODUCT, size);
    }

    /** Writes the minimiser d, which is 0 beyond the free entries, and returns the value there. */
    static double minimise(SymmetricMatrix h, double[] g, double[] x, Bounds bounds, double[] d, Workspace workspace) {
        int free = h.sparsity().free();
        Arrays.fill(d, 0, h.sparsity().size(), 0);
        if (bounds.isEmpty()) {
            for (int i = 0; i < free; i++) {
                d[i] = -g[i];
            }
            h.factor(workspace).solve(d, workspace);
            return Dense.dot(g, d, free) / 2;
        }
        ProjectedNewton solver = new ProjectedNewton(h, workspace);
        if (bounds.kinks().length > 0) {
            return solver.overOrthants(g, x, bounds, d);
        }
        for (int i = 0; i < free; i++) {
            solver.gradient[i] = g[i];
            solver.lower[i] = bounds.lower()[i] - x[i];
            solver.upper[i] = bounds.upper()[i] - x[i];
        }
        return solver.inBox(d);
    }

    /** Minimises between {@link #lower} and {@link #upper} from d = 0, and returns the value. */
    private double inBox(double[] d) {
        int[] held = workspace.ints(HELD, free);
        double value = 0;
        boolean solved = false; // whether d is the minimum with the present entries held
        boolean cutShort = false; // then no entry leaves its bound until the others have settled
        for (int round = 0; round < 50 + free; round++) {
            int heldCount = 0;
            for (int i = 0; i < free; i++) {
                boolean active = (d[i] <= lower[i] && gradient[i] >= 0) || (d[i] >= upper[i] && gradient[i] <= 0);
                // At first, an entry at a bound with a zero gradient is free to follow its neighbours away from it.
                active &= round > 0 || gradient[i] != 0 || lower[i] == upper[i];
                active |= cutShort && (d[i] <= lower[i] || d[i] >= upper[i]);
                solved &= active || held[i] == 0;
                held[i] = active ? 1 : 0;
                heldCount += held[i];
                direction[i] = active ? 0 : -gradient[i];
            }
            if (!cutShort && (solved || heldCount == free)) {
                break;
            }
            (heldCount == 0 ? h.factor(workspace) : h.factor(held, workspace)).solve(direction, workspace);
            solved = isFullStepFeasible(d);
            double t = search(d);
            double change = t == 0 ? 0 : advance(d, t);
            value += change;
            boolean mayEnd = !cutShort;
            cutShort = !solved && t > 0 && t < 1;
            if (mayEnd && !cutShort && change >= 1e-15 * value) {
                break;
            }
        }
        return value;
    }

    private boolean isFullStepFeasible(double[] d) {
        for (int i = 0; i < free; i++) {
            if (d[i] + direction[i] < lower[i] || d[i] + direction[i] > upper[i]) {
                return false;
            }
        }
        return true;
    }

    /**
     * The first of the steps 1, 1/2, 1/4, ... whose projection meets Armijo's condition, or 0. The step to the nearest
     * bound is tried too, since halving alone would only creep up on it.
     */
    private double search(double[] d) {
        double t = 1;
        while (t > 1e-30) {
            for (int i = 0; i < free; i++) {
                move[i] = clip(i, d[i] + t * direction[i]) - d[i];
            }
            h.multiply(move, product);
            double slope = Dense.dot(gradient, move, free);
            double change = slope + Dense.dot(product, move, free) / 2;
            if (change <= 0 && change <= 0.01 * slope) {
                return t;
            }
            double nearest = Double.POSITIVE_INFINITY;
            for (int i = 0; i < free; i++) {
                // The margin makes sure that the entry lands on its bound in spite of rounding.
                double room = (1 + 1e-6) * ((direction[i] < 0 ? lower[i] : upper[i]) - d[i]);
                nearest = move[i] == 0 ? nearest : Math.min(nearest, room / direction[i]);
            }
            t = nearest < t ? Math.max(nearest, t / 2) : t / 2;
        }
        return 0;
    }

    /** Takes the step that {@link #search} found, and returns the change in the value. */
    private double advance(double[] d, double t) {
        double change = Dense.dot(gradient, move, free) + Dense.dot(product, move, free) / 2;
        for (int i = 0; i < free; i++) {
            d[i] = clip(i, d[i] + t * direction[i]);
            gradient[i] += product[i];
        }
        return change;
    }

    private double clip(int i, double step) {
        return step < lower[i] ? lower[i] : step > upper[i] ? upper[i] : step;
    }

    private double overOrthants(double[] g, double[] x, Bounds bounds, double[] d) {
        double[] point = workspace.doubles(POINT, free);
        double[] smooth = workspace.doubles(SMOOTH, free); // the gradient without the l1 terms
        double[] violations = workspace.doubles(VIOLATIONS, free);
        for (int i = 0; i < free; i++) {
            point[i] = x[i];
            smooth[i] = g[i] - bounds.kink(i) * Math.signum(x[i]);
        }
        double value = 0;
        for (int round = 0; round < MAX_ORTHANTS; round++) {
            for (int i = 0; i < free; i++) {
                violations[i] = point[i] == 0 ? violation(i, smooth[i], bounds) : 0;
            }
            double least = leastViolation(violations, point, h.sparsity());
            for (int i = 0; i < free; i++) {
                double side = Math.signum(point[i] != 0 ? point[i] : violations[i] > least ? -smooth[i] : 0);
                gradient[i] = smooth[i] + side * bounds.kink(i);
                lower[i] = Math.min(0, bounds.linearFrom(i, side) - point[i]);
                upper[i] = Math.max(0, bounds.linearTo(i, side) - point[i]);
            }
            double[] step = workspace.zeros(STEP, size);
            double change = inBox(step);
            value += change;
            h.multiply(step, product);
            for (int i = 0; i < free; i++) {
                point[i] = step[i] == 0 ? point[i] : bounds.clip(i, point[i] + step[i]);
                smooth[i] += product[i];
                d[i] = point[i] == 0 ? -x[i] : d[i] + step[i];
            }
            if (change >= 1e-12 * value) {
                break;
            }
        }
        return value;
    }

    /**
     * The violation above which an entry is released from 0. Releasing too many at once can make an underdetermined
     * problem singular. In a dense matrix the violations may all be alike, so there their number is limited too.
     */
    private static double leastViolation(double[] violations, double[] point, Sparsity sparsity) {
        double largest = 0;
        int support = 0;
        for (int i = 0; i < sparsity.free(); i++) {
            largest = Math.max(largest, violations[i]);
            support += point[i] == 0 ? 0 : 1;
        }
        if (largest == 0 || sparsity.first().length < 50L * sparsity.free()) {
            return 0.3 * largest;
        }
        int[] most = Dense.largest(violations, sparsity.free(), 4 + support / 6);
        return Math.max(0.3 * largest, Math.nextDown(violations[most[most.length - 1]]));
    }

    /** How far the gradient at an entry that is 0 exceeds its l1 weight, or 0 if a bound blocks the way. */
    private static double violation(int i, double gradient, Bounds bounds) {
        return (gradient < 0 ? bounds.upper()[i] : bounds.lower()[i]) == 0
                ? 0
                : Math.abs(bounds.steepest(i, 0, gradient));
    }
}
