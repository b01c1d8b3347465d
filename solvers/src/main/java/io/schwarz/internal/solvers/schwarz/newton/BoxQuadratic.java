package io.schwarz.internal.solvers.schwarz.newton;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Dense;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;

/**
 * Minimises g'd + d'Hd / 2 with x + d within bounds, by projected Newton steps. Each holds the entries that press on a
 * bound, solves for the others, and backs off along the projected path until the value falls.
 */
final class BoxQuadratic {
    private static final Workspace.Slot<double[]> RESIDUAL = Workspace.doubles();
    private static final Workspace.Slot<double[]> DIRECTION = Workspace.doubles();
    private static final Workspace.Slot<double[]> MOVE = Workspace.doubles();
    private static final Workspace.Slot<double[]> FORCE = Workspace.doubles();
    private static final Workspace.Slot<int[]> HELD = Workspace.ints();

    private BoxQuadratic() {}

    /** Writes d, which is 0 beyond the free entries, and returns the value there. */
    static double minimise(SymmetricMatrix h, double[] g, double[] x, Bounds bounds, double[] d, Workspace workspace) {
        int size = h.sparsity().size();
        int free = h.sparsity().free();
        Arrays.fill(d, 0, size, 0);
        if (bounds.isEmpty()) {
            for (int i = 0; i < free; i++) {
                d[i] = -g[i];
            }
            h.factor(workspace).solve(d, workspace);
            return Dense.dot(g, d, free) / 2;
        }
        double[] residual = workspace.doubles(RESIDUAL, free);
        double[] direction = workspace.doubles(DIRECTION, free);
        int[] held = workspace.ints(HELD, free);
        System.arraycopy(g, 0, residual, 0, free);
        double value = 0;
        boolean solved = false; // whether d is the minimum with the present entries held
        boolean cutShort = false; // then no entry leaves its bound until the others have settled
        for (int round = 0; round < 50 + free; round++) {
            int heldCount = 0;
            for (int i = 0; i < free; i++) {
                boolean presses = (d[i] <= bounds.lower()[i] - x[i] && residual[i] >= 0)
                        || (d[i] >= bounds.upper()[i] - x[i] && residual[i] <= 0);
                // With no force on it, an entry at a bound follows its neighbours away, if they go that way.
                presses &= round > 0 || residual[i] != 0 || bounds.lower()[i] == bounds.upper()[i];
                presses |= cutShort && (d[i] <= bounds.lower()[i] - x[i] || d[i] >= bounds.upper()[i] - x[i]);
                solved &= presses || held[i] == 0;
                held[i] = presses ? 1 : 0;
                heldCount += held[i];
                direction[i] = presses ? 0 : -residual[i];
            }
            if (!cutShort && (solved || heldCount == free)) {
                break;
            }
            (heldCount == 0 ? h.factor(workspace) : h.factor(held, workspace)).solve(direction, workspace);
            solved = staysWithin(x, d, direction, bounds, free);
            double t = search(h, x, bounds, direction, d, residual, workspace);
            double change = t == 0 ? 0 : advance(x, bounds, t, direction, d, residual, free, workspace);
            value += change;
            boolean mayEnd = !cutShort;
            cutShort = !solved && t > 0 && t < 1;
            if (mayEnd && !cutShort && change >= 1e-15 * value) {
                break;
            }
        }
        return value;
    }

    private static boolean staysWithin(double[] x, double[] d, double[] direction, Bounds bounds, int free) {
        for (int i = 0; i < free; i++) {
            if (d[i] + direction[i] < bounds.lower()[i] - x[i] || d[i] + direction[i] > bounds.upper()[i] - x[i]) {
                return false;
            }
        }
        return true;
    }

    /**
     * The first of the steps 1, 1/2, 1/4, ... whose projection lowers the value, or 0. The step to the nearest bound is
     * among them, since halving alone would creep up on it. Its move and force are left in the workspace.
     */
    private static double search(
            SymmetricMatrix h,
            double[] x,
            Bounds bounds,
            double[] direction,
            double[] d,
            double[] residual,
            Workspace workspace) {
        int free = h.sparsity().free();
        double[] move = workspace.zeros(MOVE, h.sparsity().size());
        double[] force = workspace.doubles(FORCE, h.sparsity().size());
        double t = 1;
        while (t > 1e-30) {
            for (int i = 0; i < free; i++) {
                move[i] = clip(d[i] + t * direction[i], x, bounds, i) - d[i];
            }
            h.multiply(move, force);
            double slope = Dense.dot(residual, move, free);
            double change = slope + Dense.dot(force, move, free) / 2;
            if (change <= 0 && change <= 0.01 * slope) {
                return t;
            }
            double nearest = Double.POSITIVE_INFINITY;
            for (int i = 0; i < free; i++) {
                nearest = move[i] == 0 ? nearest : Math.min(nearest, room(x, d, direction, bounds, i));
            }
            t = nearest < t ? Math.max(nearest, t / 2) : t / 2;
        }
        return 0;
    }

    /** The step that is sure to take an entry onto its bound. */
    private static double room(double[] x, double[] d, double[] direction, Bounds bounds, int i) {
        double bound = direction[i] < 0 ? bounds.lower()[i] : bounds.upper()[i];
        return (1 + 1e-6) * (bound - x[i] - d[i]) / direction[i];
    }

    /** Moves d and the residual by the step that {@link #search} found, and returns the change in the value. */
    private static double advance(
            double[] x,
            Bounds bounds,
            double t,
            double[] direction,
            double[] d,
            double[] residual,
            int free,
            Workspace workspace) {
        double[] move = workspace.doubles(MOVE, free);
        double[] force = workspace.doubles(FORCE, free);
        double change = Dense.dot(residual, move, free) + Dense.dot(force, move, free) / 2;
        for (int i = 0; i < free; i++) {
            d[i] = clip(d[i] + t * direction[i], x, bounds, i);
            residual[i] += force[i];
        }
        return change;
    }

    private static double clip(double step, double[] x, Bounds bounds, int i) {
        double lower = bounds.lower()[i] - x[i];
        double upper = bounds.upper()[i] - x[i];
        return step < lower ? lower : step > upper ? upper : step;
    }
}
