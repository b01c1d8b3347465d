package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.schwarz.problem.Terms;
import org.jspecify.annotations.Nullable;

/** Other terms plus a patch's part of the {@link RobinCoefficients}. */
final class BoundaryTerms implements Terms {
    private static final Workspace.Slot<SymmetricMatrix> HESSIAN = SymmetricMatrix.slot();

    private final Terms others;
    private final RobinCoefficients skin;

    /** The Hessian if that is constant, so that it is factorised once. */
    private @Nullable SymmetricMatrix constant;

    BoundaryTerms(Terms others, RobinCoefficients skin) {
        this.others = others;
        this.skin = skin;
    }

    @Override
    public int[] entries() {
        return others.entries();
    }

    @Override
    public boolean isQuadratic() {
        return others.isQuadratic();
    }

    @Override
    public Sparsity sparsity() {
        return others.sparsity();
    }

    @Override
    public void addValue(double[] v, CompensatedSum sum) {
        others.addValue(v, sum);
        for (int k = 0; k < skin.nodes().length; k++) {
            double value = v[skin.nodes()[k]];
            double gap = value - skin.ambients()[k];
            sum.add(skin.transfers()[k] * gap * gap / 2 - skin.inflows()[k] * value);
            sum.add(skin.rests()[k]);
        }
    }

    @Override
    public double change(double[] v, double[] d, double t, Workspace workspace) {
        double sum = 0;
        for (int k = 0; k < skin.nodes().length; k++) {
            double step = t * d[skin.nodes()[k]];
            sum += step * (slope(k, v) + skin.transfers()[k] * step / 2);
        }
        return others.change(v, d, t, workspace) + sum;
    }

    private double slope(int k, double[] v) {
        return skin.transfers()[k] * (v[skin.nodes()[k]] - skin.ambients()[k]) - skin.inflows()[k];
    }

    @Override
    public SymmetricMatrix linearise(double[] v, double damping, double[] gradient, Workspace workspace) {
        SymmetricMatrix theirs = others.linearise(v, damping, gradient, workspace);
        for (int k = 0; k < skin.nodes().length; k++) {
            gradient[skin.nodes()[k]] += slope(k, v);
        }
        if (constant != null) {
            return constant;
        }
        SymmetricMatrix hessian =
                (isQuadratic() ? new SymmetricMatrix(sparsity()) : workspace.get(HESSIAN)).copy(theirs);
        for (int k = 0; k < skin.nodes().length; k++) {
            hessian.excess()[skin.nodes()[k]] += skin.transfers()[k];
        }
        constant = isQuadratic() ? hessian.freeze() : null;
        return hessian;
    }
}
