package io.schwarz.internal.solvers.linear.iterative;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.direct.Factor;

/** A symmetric positive definite map M that approximates a matrix's inverse. */
public interface Preconditioner {
    /** Sets z = M r. */
    void apply(double[] r, double[] z);

    /** Returns e - M A e for an error e whose product A e is given. This is what iterative refinement leaves of e. */
    default double[] refine(double[] error, double[] product) {
        double[] correction = new double[error.length];
        apply(product, correction);
        return Dense.combine(1, error, -1, correction);
    }

    /** The exact inverse, by a factor. */
    static Preconditioner of(Factor factor) {
        Workspace workspace = new Workspace();
        return (r, z) -> {
            System.arraycopy(r, 0, z, 0, z.length);
            factor.solve(z, workspace);
        };
    }
}
