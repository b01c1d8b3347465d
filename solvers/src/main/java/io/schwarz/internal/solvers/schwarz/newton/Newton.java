package io.schwarz.internal.solvers.schwarz.newton;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.LocalSteps;
import io.schwarz.internal.solvers.schwarz.problem.Smooth;
import java.util.Arrays;

/**
 * Minimises a smooth convex function within bounds: minimise its quadratic model there, search the line, and repeat.
 */
public final class Newton {
    /** The damping of a first step. */
    public static final double FIRST_DAMPING = 1e-4;

    /** The relative accuracy of a line search. The share of the decrease that is lost is about its square. */
    public static final double SEARCH_ACCURACY = 0.2;

    private static final Workspace.Slot<double[]> POINT = Workspace.doubles();
    private static final Workspace.Slot<double[]> GRADIENT = Workspace.doubles();
    private static final Workspace.Slot<double[]> DIRECTION = Workspace.doubles();
    private static final Workspace.Slot<LineSearch> SEARCH = new Workspace.Slot<>(LineSearch::new);

    private Newton() {}

    /** Writes the w that minimises f(start + w), for vectors of this size. Returns f(start + w) - f(start). */
    static double minimise(
            Smooth f,
            int size,
            double[] start,
            Bounds bounds,
            ModelSolver model,
            LocalSteps steps,
            double[] w,
            Workspace workspace) {
        double[] gradient = workspace.doubles(GRADIENT, size);
        if (f.isQuadratic()) {
            return model.lower(f.linearise(start, 0, gradient, workspace), gradient, start, bounds, w, workspace);
        }
        double[] x = workspace.doubles(POINT, size);
        double[] d = workspace.doubles(DIRECTION, size);
        System.arraycopy(start, 0, x, 0, size);
        Arrays.fill(w, 0, size, 0);
        double damping = FIRST_DAMPING;
        double total = 0;
        for (int step = 0; step < steps.limit(); step++) {
            SymmetricMatrix hessian = f.linearise(x, damping, gradient, workspace);
            int free = hessian.sparsity().free();
            double planned = model.lower(hessian, gradient, x, bounds, d, workspace);
            LineSearch search = workspace
                    .get(SEARCH)
                    .start(
                            Dense.dot(gradient, d, free),
                            1,
                            steps.isGradient() ? 1 : Math.max(1, bounds.largestStep(x, d, 0)),
                            SEARCH_ACCURACY);
            while (!search.isDone()) {
                search.tell(f.change(x, d, search.trial(), workspace));
            }
            boolean moved = move(start, search.step(), d, bounds, free, w, x);
            total += search.change();
            boolean asPlanned = Math.abs(search.change() - planned) <= -0.3 * planned;
            double enough = steps.adaptive() ? 1e-2 : asPlanned ? 1e-10 : 1e-13;
            if (!moved || (asPlanned && steps.adaptive()) || search.change() >= enough * total) {
                break;
            }
            damping = nextDamping(damping, search.step());
        }
        return total;
    }

    /** More damping after a step that had to be cut short, and less after a full one. */
    public static double nextDamping(double damping, double step) {
        return step < 0.5
                ? Math.min(1, 30 * Math.max(damping, 1e-6))
                : step > 0.8 ? Math.max(1e-12, damping / 10) : damping;
    }

    /** Adds t d to w and sets x = start + w. Says whether x changed by more than rounding. */
    private static boolean move(double[] start, double t, double[] d, Bounds bounds, int free, double[] w, double[] x) {
        boolean moved = false;
        for (int i = 0; i < free; i++) {
            w[i] += t * d[i];
            moved |= Math.abs(t * d[i]) > 1e-14 * Math.abs(x[i]);
            x[i] = bounds.isEmpty() ? start[i] + w[i] : bounds.clip(i, start[i] + w[i]);
        }
        return moved;
    }
}
