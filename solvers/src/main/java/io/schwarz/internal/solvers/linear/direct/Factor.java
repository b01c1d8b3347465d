package io.schwarz.internal.solvers.linear.direct;

import io.schwarz.internal.solvers.kernel.Workspace;

/** A factorised matrix, ready for solving. */
public interface Factor {
    /** Overwrites the free entries of a right-hand side with the solution. */
    void solve(double[] x, Workspace workspace);
}
