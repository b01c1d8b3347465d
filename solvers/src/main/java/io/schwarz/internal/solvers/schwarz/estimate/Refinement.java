package io.schwarz.internal.solvers.schwarz.estimate;

import io.schwarz.internal.solvers.linear.RitzTrace;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Preconditioned conjugate gradients on H d = -g, which find the residual anew at every step. A step is one job. */
final class Refinement<V> {
    // The places of the solution, its correction and the last direction in a survey.
    private static final int D = 0;
    private static final int Z = 1;
    private static final int P = 2;

    final RitzTrace ritz = new RitzTrace();
    private final NewtonSystem<V> system;
    private final BlockVectors<V> vectors;
    private final V g;
    private final double[] coarseGradient;
    private final double coarseGain;
    private final Scope<V> scope;
    private List<V> x;
    private InnerProductsTask.Products found;

    /** From d = 0; or, with no gradient, from the given d, which is then all error. */
    Refinement(NewtonSystem<V> system, BlockVectors<V> vectors, @Nullable V gradient, V d, int coarseSize) {
        this.system = system;
        this.vectors = vectors;
        g = gradient == null ? vectors.minus(d, d) : gradient;
        scope = vectors.scope();
        coarseGradient = gradient == null ? new double[coarseSize] : system.restrict(g);
        double[] force = coarseGradient.clone();
        if (gradient == null) {
            system.innerProducts(g, List.of(d, g)).addCoarse(D, 1, force);
        }
        NewtonSystem.Correction<V> response = system.precondition(g, d, force);
        coarseGain = response.coarseWork() / 2;
        x = List.of(d, response.z());
        found = system.innerProducts(g, x);
    }

    Extent solution() {
        return found.extents[D];
    }

    /** Of the preconditioner's correction of the solution. */
    Extent correction() {
        return found.extents[Z];
    }

    /** The least that the whole Newton step lowers the quadratic model by. */
    double gain() {
        return Math.max(coarseGain, -found.slopes[D] / 2);
    }

    /** Takes a step along z + beta p, unless rounding has left no direction with a positive curvature. */
    boolean advance() {
        int last = x.size() - 1;
        double beta = last == P ? -found.product(Z, P) / found.product(P, P) : 0;
        double curvature = found.product(Z, Z) + beta * found.product(Z, last);
        if (!(curvature > 0)) {
            return false;
        }
        double step = -(slope(Z) + beta * slope(last)) / curvature;
        ritz.add(step, beta);
        double[] force = coarseGradient.clone();
        found.addCoarse(D, 1, force);
        found.addCoarse(Z, step, force);
        found.addCoarse(last, step * beta, force);
        V direction = vectors.addScaled(x.get(Z), beta, x.get(last));
        V d = vectors.addScaled(x.get(D), step, direction);
        x = List.of(d, system.precondition(g, d, force).z(), direction);
        found = system.innerProducts(g, x);
        scope.keepOnly(x);
        return true;
    }

    /** (g + H d) . x_k. */
    private double slope(int k) {
        return found.slopes[k] + found.product(k, D);
    }
}
