package io.schwarz.internal.solvers.newton;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Dense;
import io.schwarz.internal.solvers.linear.Hessian;
import io.schwarz.internal.solvers.problem.Bounds;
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
    static double minimise(Hessian h, double[] g, double[] x, Bounds bounds, double[] d, Workspace workspace) {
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
        for (int round = 0; round < 50 + free; round++) {
            int heldCount = 0;
            for (int i = 0; i < free; i++) {
                boolean presses = (d[i] <= bounds.lower()[i] - x[i] && residual[i] >= 0)
                        || (d[i] >= bounds.upper()[i] - x[i] && residual[i] <= 0);
                // With no force on it, an entry at a bound follows its neighbours away, if they go that way.
                presses &= round > 0 || residual[i] != 0 || bounds.lower()[i] == bounds.upper()[i];
                solved &= presses || held[i] == 0;
                held[i] = presses ? 1 : 0;
                heldCount += held[i];
                direction[i] = presses ? 0 : -residual[i];
            }
            if (solved || heldCount == free) {
                break;
            }
            (heldCount == 0 ? h.factor(workspace) : h.factor(held, workspace)).solve(direction, workspace);
            solved = staysWithin(x, d, direction, bounds, free);
            double change = advance(h, x, bounds, direction, d, residual, workspace);
            value += change;
            if (change >= 1e-15 * value) {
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

    /** Moves d and the residual to the first of the steps 1, 1/2, 1/4, ... whose projection lowers the value. */
    private static double advance(
            Hessian h,
            double[] x,
            Bounds bounds,
            double[] direction,
            double[] d,
            double[] residual,
            Workspace workspace) {
        int free = h.sparsity().free();
        double[] move = workspace.zeros(MOVE, h.sparsity().size());
        double[] force = workspace.doubles(FORCE, h.sparsity().size());
        for (double t = 1; t > 1e-30; t /= 2) {
            for (int i = 0; i < free; i++) {
                move[i] = clip(d[i] + t * direction[i], x, bounds, i) - d[i];
            }
            h.multiply(move, force);
            double slope = Dense.dot(residual, move, free);
            double change = slope + Dense.dot(force, move, free) / 2;
            if (change <= 0 && change <= 0.01 * slope) {
                for (int i = 0; i < free; i++) {
                    d[i] = clip(d[i] + t * direction[i], x, bounds, i);
                    residual[i] += force[i];
                }
                return change;
            }
        }
        return 0;
    }

    private static double clip(double step, double[] x, Bounds bounds, int i) {
        double lower = bounds.lower()[i] - x[i];
        double upper = bounds.upper()[i] - x[i];
        return step < lower ? lower : step > upper ? upper : step;
    }
}
