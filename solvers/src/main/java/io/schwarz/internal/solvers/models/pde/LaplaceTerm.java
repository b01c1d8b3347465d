package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;

/**
 * The gradient term for s = 2, which is u'Hu / 2 for the stiffness matrix H. That is assembled and factorised once, and
 * the cells are not kept.
 */
final class LaplaceTerm implements GradientTerm {
    private final SymmetricMatrix stiffness;

    LaplaceTerm(CellTerm cells) {
        stiffness = new SymmetricMatrix(cells.sparsity());
        int size = cells.sparsity().size();
        cells.assemble(new double[size], 0, 0, 0, new double[size], stiffness.coupling());
        stiffness.freeze();
    }

    @Override
    public boolean isQuadratic() {
        return true;
    }

    @Override
    public Sparsity sparsity() {
        return stiffness.sparsity();
    }

    @Override
    public void addValue(double[] u, CompensatedSum sum) {
        int[] first = sparsity().first();
        int[] second = sparsity().second();
        for (int e = 0; e < first.length; e++) {
            double difference = u[first[e]] - u[second[e]];
            sum.add(stiffness.coupling()[e] * difference * difference / 2);
        }
    }

    @Override
    public double change(double[] u, double[] d, double t, Workspace workspace) {
        int[] first = sparsity().first();
        int[] second = sparsity().second();
        double[] coupling = stiffness.coupling();
        double sum = 0;
        for (int e = 0; e < first.length; e++) {
            double step = t * (d[first[e]] - d[second[e]]);
            sum += coupling[e] * step * (u[first[e]] - u[second[e]] + step / 2);
        }
        return sum;
    }

    @Override
    public SymmetricMatrix linearise(double[] u, double damping, double[] gradient, Workspace workspace) {
        stiffness.multiply(u, gradient);
        return stiffness;
    }
}
