package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.schwarz.problem.Terms;

/** Other terms plus the potential (level + u)^4 / 4 by the vertex rule. Its Hessian vanishes at 0, so damping adds some. */
record QuarticTerms(Terms others, double[] masses, double level, double typicalHeight) implements Terms {
    private static final Workspace.Slot<SymmetricMatrix> HESSIAN = SymmetricMatrix.slot();

    @Override
    public int[] entries() {
        return others.entries();
    }

    @Override
    public boolean isQuadratic() {
        return false;
    }

    @Override
    public Sparsity sparsity() {
        return others.sparsity();
    }

    @Override
    public void addValue(double[] u, CompensatedSum sum) {
        others.addValue(u, sum);
        for (int i = 0; i < masses.length; i++) {
            double x = level + u[i];
            sum.add(masses[i] * (x * x) * (x * x) / 4);
        }
    }

    @Override
    public double change(double[] u, double[] d, double t, Workspace workspace) {
        double sum = 0;
        for (int i = 0; i < masses.length; i++) {
            double x = level + u[i];
            double growth = t * d[i] * (2 * x + t * d[i]); // of u^2
            sum += masses[i] * growth * (2 * x * x + growth);
        }
        return others.change(u, d, t, workspace) + sum / 4;
    }

    @Override
    public SymmetricMatrix linearise(double[] u, double damping, double[] gradient, Workspace workspace) {
        SymmetricMatrix hessian = workspace.get(HESSIAN).copy(others.linearise(u, damping, gradient, workspace));
        double floor = damping * typicalHeight * typicalHeight;
        for (int i = 0; i < masses.length; i++) {
            double x = level + u[i];
            gradient[i] += masses[i] * x * x * x;
            hessian.excess()[i] += masses[i] * (3 * x * x + floor);
        }
        return hessian;
    }
}
