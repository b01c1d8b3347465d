package io.schwarz.internal.solvers.schwarz.estimate;

import io.schwarz.internal.solvers.linear.iterative.ConjugateGradientLoop;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Conjugate gradients on the Newton system H d = -g, with the vectors on an engine and the Schwarz corrections as the
 * preconditioner. The residual is recomputed at every step. All inner products of a step come from one {@link Survey},
 * so that a step is one job.
 */
final class Refinement<V> extends ConjugateGradientLoop {
    // The places of the solution, its correction and the last direction in a survey.
    private static final int D = 0;
    private static final int Z = 1;
    private static final int P = 2;

    private final NewtonSystem<V> system;
    private final BlockVectors<V> vectors;
    private final V g;
    private final double[] coarseGradient;
    private final double coarseGain;
    private final Scope<V> scope;
    private List<V> x;
    private InnerProductsTask.Products found;

    /** Starts from d, which is 0 if there is a gradient. Without one the solution is 0, and d is a test vector. */
    Refinement(NewtonSystem<V> system, BlockVectors<V> vectors, @Nullable V gradient, V d, int coarseSize) {
        this.system = system;
        this.vectors = vectors;
        g = gradient == null ? vectors.minus(d, d) : gradient;
        scope = vectors.scope();
        coarseGradient = gradient == null ? new double[coarseSize] : system.restrict(g);
        double[] coarseResidual = coarseGradient.clone();
        if (gradient == null) {
            system.innerProducts(g, List.of(d, g)).addCoarse(D, 1, coarseResidual);
        }
        NewtonSystem.Correction<V> response = system.precondition(g, d, coarseResidual);
        coarseGain = response.coarseWork() / 2;
        x = List.of(d, response.z());
        found = system.innerProducts(g, x);
    }

    Extent solution() {
        return found.extents[D];
    }

    /** The extent of the preconditioned residual. */
    Extent correction() {
        return found.extents[Z];
    }

    /** A lower bound on how far the full Newton step lowers the quadratic model. */
    double gain() {
        return Math.max(coarseGain, -found.slopes[D] / 2);
    }

    /** The place of the last direction. Before the first step there is none, and beta is 0. */
    private int last() {
        return x.size() - 1;
    }

    @Override
    protected double curvature() {
        return found.product(Z, Z) + beta() * found.product(Z, last());
    }

    @Override
    protected double slope() {
        return -(derivative(Z) + beta() * derivative(last()));
    }

    @Override
    protected void move(double size) {
        double[] coarseResidual = coarseGradient.clone();
        found.addCoarse(D, 1, coarseResidual);
        found.addCoarse(Z, size, coarseResidual);
        found.addCoarse(last(), size * beta(), coarseResidual);
        V direction = vectors.addScaled(x.get(Z), beta(), x.get(last()));
        V d = vectors.addScaled(x.get(D), size, direction);
        x = List.of(d, system.precondition(g, d, coarseResidual).z(), direction);
        found = system.innerProducts(g, x);
        scope.keepOnly(x);
    }

    /** The next move forms the direction. */
    @Override
    protected double conjugate(double curvature) {
        return -found.product(Z, P) / found.product(P, P);
    }

    /** The derivative of the model along vector k, (g + H d) . x_k. */
    private double derivative(int k) {
        return found.slopes[k] + found.product(k, D);
    }
}
