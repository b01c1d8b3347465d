package io.schwarz.internal.solvers.schwarz.problem;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;

/** A convex function as Newton's method needs it. */
public interface Smooth {
    /** A damping too small to hide a small eigenvalue, which still keeps a Hessian from vanishing. */
    double UNDAMPED = 1e-30;

    boolean isQuadratic();

    /** f(x + t d) - f(x), computed term by term: near a minimum, the difference of two values is all rounding. */
    double change(double[] x, double[] d, double t, Workspace workspace);

    /**
     * Writes the exact gradient and returns a positive definite Hessian, which may live in the workspace. The Hessian
     * is regularised by {@code damping}: from near 0 for Newton's own, to 1 for the most cautious.
     */
    SymmetricMatrix linearise(double[] x, double damping, double[] gradient, Workspace workspace);
}
