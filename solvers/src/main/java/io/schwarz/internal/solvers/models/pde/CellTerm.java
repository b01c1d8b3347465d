package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import java.util.Arrays;

/** A gradient term that is evaluated cell by cell. The loops are written out for each dimension. */
abstract sealed class CellTerm implements GradientTerm permits TriangleTerm, TetrahedronTerm {
    private static final Workspace.Slot<SymmetricMatrix> HESSIAN = SymmetricMatrix.slot();

    final Simplices cells;
    /** Each cell's measure times its coefficient. */
    final double[] weights;

    final PowerLaw law;

    CellTerm(Simplices cells, double[] weights, PowerLaw law) {
        this.cells = cells;
        this.weights = weights;
        this.law = law;
    }

    @Override
    public final boolean isQuadratic() {
        return false;
    }

    @Override
    public final Sparsity sparsity() {
        return cells.sparsity;
    }

    @Override
    public final void addValue(double[] u, CompensatedSum sum) {
        for (int cell = 0; cell < weights.length; cell++) {
            sum.add(weights[cell] * law.value(squaredGradient(u, cell)));
        }
    }

    @Override
    public final SymmetricMatrix linearise(double[] u, double damping, double[] gradient, Workspace workspace) {
        int size = cells.sparsity.size();
        SymmetricMatrix hessian = workspace.get(HESSIAN).reset(cells.sparsity);
        if (size == 0) {
            return hessian;
        }
        Arrays.fill(gradient, 0, size, 0);
        double least = u[0];
        double most = u[0];
        for (int i = 1; i < size; i++) {
            least = u[i] < least ? u[i] : least;
            most = u[i] > most ? u[i] : most;
        }
        assemble(
                u,
                law.floor(damping, most - least),
                law.flat(most - least, Math.abs(most), cells.diameter),
                law.bend(damping),
                gradient,
                hessian.coupling());
        return hessian;
    }

    abstract double squaredGradient(double[] u, int cell);

    /** Adds to the gradient and to the Hessian's couplings. {@link PowerLaw} explains floor, flat and bend. */
    abstract void assemble(double[] u, double floor, double flat, double bend, double[] gradient, double[] coupling);
}
