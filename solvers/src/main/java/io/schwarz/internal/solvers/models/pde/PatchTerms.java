package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.schwarz.problem.Terms;

/** The gradient term of a patch, less loads . (level + u). */
record PatchTerms(int[] entries, GradientTerm gradientTerm, double[] loads, double level) implements Terms {
    @Override
    public boolean isQuadratic() {
        return gradientTerm.isQuadratic();
    }

    @Override
    public Sparsity sparsity() {
        return gradientTerm.sparsity();
    }

    @Override
    public void addValue(double[] u, CompensatedSum sum) {
        gradientTerm.addValue(u, sum);
        for (int i = 0; i < loads.length; i++) {
            sum.add(-loads[i] * (level + u[i]));
        }
    }

    @Override
    public double change(double[] u, double[] d, double t, Workspace workspace) {
        double work = 0;
        for (int i = 0; i < loads.length; i++) {
            work += loads[i] * d[i];
        }
        return gradientTerm.change(u, d, t, workspace) - t * work;
    }

    @Override
    public SymmetricMatrix linearise(double[] u, double damping, double[] gradient, Workspace workspace) {
        SymmetricMatrix hessian = gradientTerm.linearise(u, damping, gradient, workspace);
        for (int i = 0; i < loads.length; i++) {
            gradient[i] -= loads[i];
        }
        return hessian;
    }
}
