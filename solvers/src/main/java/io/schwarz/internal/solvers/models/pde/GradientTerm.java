package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.schwarz.problem.Smooth;

/** The integral of W(x, u, grad u) over a patch. */
interface GradientTerm extends Smooth {
    Sparsity sparsity();

    void addValue(double[] u, CompensatedSum sum);
}
