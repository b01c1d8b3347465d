package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.space.Preconditioned;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** A point that has lowered the energy by enough, the step s to it, and the change y of the gradient. */
record ArmijoStep(double[] point, double[] s, double[] y, double size, double change) {
    private static final int MOST = 30;

    /** Backtracks from 1 along a path from u. Returns null if nothing gains. */
    static @Nullable ArmijoStep search(Preconditioned problem, double[] u, DoubleFunction<double[]> path) {
        Preconditioned.Slope here = problem.slope(u);
        double t = 1;
        for (int trial = 0; trial < MOST; trial++) {
            double[] next = path.apply(t);
            double[] s = Dense.combine(1, next, -1, u);
            double promised = Dense.dot(here.smooth(), s, s.length) + problem.kinkChange(u, next);
            if (!(promised < 0)) {
                t /= 2;
                continue;
            }
            Preconditioned.Slope there = problem.slope(next);
            double[] y = Dense.combine(1, there.smooth(), -1, here.smooth());
            double change = there.energy() - here.energy();
            if (Math.abs(change) <= 1e-13 * here.energy()) { // lost in rounding, so take the trapezoid rule's
                change = promised + Dense.dot(y, s, s.length) / 2;
            }
            if (change <= 1e-4 * promised) {
                return new ArmijoStep(next, s, y, t, change);
            }
            t *= Double.isFinite(change) ? Math.max(0.1, Math.min(0.5, promised / (2 * (promised - change)))) : 0.1;
        }
        return null;
    }
}
