package io.schwarz.internal.solvers.space;

import io.schwarz.internal.solvers.runtime.Scope;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Preconditioned conjugate gradients on H d = -g, which find the residual anew at every step. */
final class Refinement<V> {
    private final Tangent<V> system;
    private final BlockVectors<V> vectors;
    private final @Nullable V gradient;
    private final Scope<V> scope;
    private V d;
    private V force;
    private Tangent.Response<V> response;
    private V direction;
    private double gain;

    /** From d = 0; or, with no gradient, from the given d, which is then all error. */
    Refinement(Tangent<V> system, BlockVectors<V> vectors, @Nullable V gradient, V d) {
        this.system = system;
        this.vectors = vectors;
        this.gradient = gradient;
        this.scope = vectors.scope();
        this.d = d;
        force = gradient == null ? system.times(d) : gradient;
        response = system.respond(force);
        direction = response.z();
        gain = response.coarseWork() / 2;
    }

    V solution() {
        return d;
    }

    /** The preconditioner's correction of the solution. */
    V correction() {
        return response.z();
    }

    /** The least that the whole Newton step lowers the quadratic model by. */
    double gain() {
        return gradient == null ? 0 : Math.max(gain, -vectors.dot(gradient, d) / 2);
    }

    /** Takes a step, unless rounding has left no direction with a positive curvature. */
    boolean advance() {
        V product = system.times(direction);
        double curvature = vectors.dot(direction, product);
        if (!(curvature > 0)) {
            return false;
        }
        d = vectors.addScaled(d, -vectors.dot(force, direction) / curvature, direction);
        force = gradient == null ? system.times(d) : vectors.addScaled(system.times(d), 1, gradient);
        response = system.respond(force);
        direction = vectors.addScaled(response.z(), -vectors.dot(response.z(), product) / curvature, direction);
        scope.keepOnly(List.of(d, force, response.z(), direction));
        return true;
    }
}
