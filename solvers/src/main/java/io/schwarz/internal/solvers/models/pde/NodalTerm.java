package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.schwarz.problem.Smooth;

/** A sum over the nodes of a patch, in which each term depends on one node's value. Its Hessian is diagonal. */
interface NodalTerm {
    default boolean isQuadratic() {
        return false;
    }

    void addValue(double[] u, CompensatedSum sum);

    /** The value at u + t d less that at u, computed without cancellation. */
    double change(double[] u, double[] d, double t);

    /** Adds to a gradient and to the diagonal of a Hessian. {@link Smooth#linearise} explains the damping. */
    void linearise(double[] u, double damping, double[] gradient, double[] diagonal);
}
