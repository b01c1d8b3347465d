package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.schwarz.problem.Terms;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The energy on a patch: its gradient term, less loads . (level + u), plus its nodal terms. */
final class PatchTerms implements Terms {
    private static final Workspace.Slot<SymmetricMatrix> HESSIAN = SymmetricMatrix.slot();
    private static final Workspace.Slot<double[]> DISCARDED = Workspace.doubles();

    private final int[] entries;
    private final GradientTerm gradientTerm;
    private final double[] loads;
    private final double level;
    private final NodalTerm[] nodalTerms;
    private final boolean quadratic;

    /** The Hessian of a quadratic energy with nodal terms. It is kept so that it is factorised only once. */
    private @Nullable SymmetricMatrix constantHessian;

    PatchTerms(int[] entries, GradientTerm gradientTerm, double[] loads, double level, List<NodalTerm> nodalTerms) {
        this.entries = entries;
        this.gradientTerm = gradientTerm;
        this.loads = loads;
        this.level = level;
        this.nodalTerms = nodalTerms.toArray(NodalTerm[]::new);
        quadratic = gradientTerm.isQuadratic() && nodalTerms.stream().allMatch(NodalTerm::isQuadratic);
    }

    @Override
    public int[] entries() {
        return entries;
    }

    @Override
    public boolean isQuadratic() {
        return quadratic;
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
        for (NodalTerm term : nodalTerms) {
            term.addValue(u, sum);
        }
    }

    @Override
    public double change(double[] u, double[] d, double t, Workspace workspace) {
        double work = 0;
        for (int i = 0; i < loads.length; i++) {
            work += loads[i] * d[i];
        }
        double change = gradientTerm.change(u, d, t, workspace) - t * work;
        for (NodalTerm term : nodalTerms) {
            change += term.change(u, d, t);
        }
        return change;
    }

    @Override
    public SymmetricMatrix linearise(double[] u, double damping, double[] gradient, Workspace workspace) {
        SymmetricMatrix stiffness = gradientTerm.linearise(u, damping, gradient, workspace);
        for (int i = 0; i < loads.length; i++) {
            gradient[i] -= loads[i];
        }
        if (nodalTerms.length == 0) {
            return stiffness;
        }
        if (constantHessian != null) {
            addNodalTerms(u, damping, gradient, workspace.doubles(DISCARDED, loads.length));
            return constantHessian;
        }
        // Other patches may share the stiffness matrix, so the nodal terms are added to a copy.
        SymmetricMatrix hessian =
                (quadratic ? new SymmetricMatrix(sparsity()) : workspace.get(HESSIAN)).copy(stiffness);
        addNodalTerms(u, damping, gradient, hessian.excess());
        constantHessian = quadratic ? hessian.freeze() : null;
        return hessian;
    }

    private void addNodalTerms(double[] u, double damping, double[] gradient, double[] diagonal) {
        for (NodalTerm term : nodalTerms) {
            term.linearise(u, damping, gradient, diagonal);
        }
    }
}
