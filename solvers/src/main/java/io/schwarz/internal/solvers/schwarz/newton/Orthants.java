package io.schwarz.internal.solvers.schwarz.newton;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Dense;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;

/** Minimises a quadratic model with kinks. Within an orthant they are linear, so it goes from one orthant to the next. */
final class Orthants {
    private static final Workspace.Slot<double[]> POINT = Workspace.doubles();
    private static final Workspace.Slot<double[]> SMOOTH = Workspace.doubles();
    private static final Workspace.Slot<double[]> SLOPE = Workspace.doubles();
    private static final Workspace.Slot<double[]> STEP = Workspace.doubles();
    private static final Workspace.Slot<double[]> LOWER = Workspace.doubles();
    private static final Workspace.Slot<double[]> UPPER = Workspace.doubles();
    private static final Workspace.Slot<double[]> PULLS = Workspace.doubles();
    private static final int MAX_ORTHANTS = 200;

    private Orthants() {}

    static double minimise(SymmetricMatrix h, double[] g, double[] x, Bounds bounds, double[] d, Workspace workspace) {
        int size = h.sparsity().size();
        int free = h.sparsity().free();
        double[] point = workspace.doubles(POINT, size);
        double[] smooth = workspace.doubles(SMOOTH, size);
        double[] slope = workspace.doubles(SLOPE, size);
        double[] step = workspace.doubles(STEP, size);
        double[] pulls = workspace.doubles(PULLS, free);
        Bounds orthant = new Bounds(workspace.doubles(LOWER, free), workspace.doubles(UPPER, free));
        System.arraycopy(x, 0, point, 0, size);
        Arrays.fill(d, 0, size, 0);
        for (int i = 0; i < free; i++) {
            smooth[i] = g[i] - bounds.kink(i) * Math.signum(x[i]);
        }
        double value = 0;
        for (int round = 0; round < MAX_ORTHANTS; round++) {
            for (int i = 0; i < free; i++) {
                pulls[i] = point[i] == 0 ? pull(i, smooth[i], bounds) : 0;
            }
            double least = leastPull(pulls, point, h.sparsity());
            for (int i = 0; i < free; i++) {
                double side = Math.signum(point[i] != 0 ? point[i] : pulls[i] > least ? -smooth[i] : 0);
                slope[i] = smooth[i] + side * bounds.kink(i);
                orthant.lower()[i] = Math.min(point[i], bounds.linearFrom(i, side));
                orthant.upper()[i] = Math.max(point[i], bounds.linearTo(i, side));
            }
            double change = BoxQuadratic.minimise(h, slope, point, orthant, step, workspace);
            value += change;
            h.multiply(step, slope);
            for (int i = 0; i < free; i++) {
                point[i] = orthant.clip(i, point[i] + step[i]);
                smooth[i] += slope[i];
                d[i] = point[i] == 0 ? -x[i] : d[i] + step[i];
            }
            if (change >= 1e-12 * value) {
                break;
            }
        }
        return value;
    }

    /**
     * Only the strongest pulls free an entry from 0: too many at once can make a wide problem singular. In a full matrix
     * all may pull alike, so there their number is limited too.
     */
    private static double leastPull(double[] pulls, double[] point, Sparsity sparsity) {
        double strongest = 0;
        int support = 0;
        for (int i = 0; i < sparsity.free(); i++) {
            strongest = Math.max(strongest, pulls[i]);
            support += point[i] == 0 ? 0 : 1;
        }
        if (strongest == 0 || sparsity.first().length < 50L * sparsity.free()) {
            return 0.3 * strongest;
        }
        int[] most = Dense.largest(pulls, sparsity.free(), 4 + support / 6);
        return Math.max(0.3 * strongest, Math.nextDown(pulls[most[most.length - 1]]));
    }

    /** The force on an entry at 0 beyond what its kink holds, unless a bound is in the way. */
    private static double pull(int i, double gradient, Bounds bounds) {
        return (gradient < 0 ? bounds.upper()[i] : bounds.lower()[i]) == 0
                ? 0
                : Math.abs(bounds.steepest(i, 0, gradient));
    }
}
