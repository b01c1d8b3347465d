package io.schwarz.internal.solvers.schwarz.problem;

import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.Sparsity;

/** Some terms of F, as a function of the entries that they touch. */
public interface Terms extends Smooth {
    /** The entries, in the order of the arrays that the other methods take. */
    int[] entries();

    /** The pattern of the Hessian. */
    Sparsity sparsity();

    void addValue(double[] x, CompensatedSum sum);
}
