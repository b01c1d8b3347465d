package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.kernel.Workspace;
import java.util.Arrays;

/** Solves a matrix that is too large to factorise, by conjugate gradients with a cycle over coarser ones. */
final class Multilevel implements Factor {
    /** The share of the solution's energy that may be left as error. */
    private static final double ACCURACY = 1e-22;

    private static final int MAX_STEPS = 500;

    private final SparseRows matrix;
    private final double[] diagonal;
    private final SparseRows prolongation;
    private final int coarseSize;
    private final Factor coarser;

    /** With so many levels, at least two, of which the last is factorised. Every row holds its diagonal entry. */
    Multilevel(SparseRows matrix, int levels) {
        this.matrix = matrix;
        this.diagonal = matrix.diagonal();
        Arrays.setAll(diagonal, i -> diagonal[i] > 0 ? diagonal[i] : 1);
        this.prolongation = Aggregation.prolongation(matrix, diagonal);
        this.coarseSize = prolongation.width();
        SparseRows coarse = prolongation.transposed(coarseSize).times(matrix.times(prolongation));
        if (levels > 2 && coarseSize > 1) {
            Multilevel next = new Multilevel(coarse, levels - 1);
            this.coarser = (x, workspace) -> System.arraycopy(next.cycle(x, workspace), 0, x, 0, x.length);
        } else {
            this.coarser = Hessian.of(coarse).factor(null, new Workspace());
        }
    }

    /** With enough levels for the last to be small. */
    static Multilevel of(SparseRows matrix) {
        return new Multilevel(matrix, 2 + (int) (Math.log(Math.max(1, matrix.rows() / 2000.0)) / Math.log(6)));
    }

    @Override
    public void solve(double[] x, Workspace workspace) {
        iterate(x, ACCURACY, MAX_STEPS, workspace);
    }

    /** Solves in place, and says whether the matrix was positive along every direction. */
    boolean iterate(double[] x, double accuracy, int steps, Workspace workspace) {
        int size = diagonal.length;
        double[] residual = Arrays.copyOf(x, size);
        double[] direction = new double[size];
        double[] force = new double[size];
        Arrays.fill(x, 0, size, 0);
        double first = 0;
        double last = Double.POSITIVE_INFINITY;
        for (int step = 0; step < steps; step++) {
            double[] z = cycle(residual, workspace);
            double energy = Dense.dot(z, residual, size);
            first = step == 0 ? energy : first;
            if (!(energy > accuracy * first)) {
                return energy >= -accuracy * Math.abs(first);
            }
            direction = Dense.combine(1, z, energy / last, direction);
            for (int i = 0; i < size; i++) {
                force[i] = matrix.times(i, direction);
            }
            double curvature = Dense.dot(force, direction, size);
            if (!(curvature > 0)) {
                return false;
            }
            for (int i = 0; i < size; i++) {
                x[i] += energy / curvature * direction[i];
                residual[i] -= energy / curvature * force[i];
            }
            last = energy;
        }
        return true;
    }

    /** Gauss-Seidel forwards, the coarser levels, and Gauss-Seidel backwards. */
    private double[] cycle(double[] b, Workspace workspace) {
        double[] x = new double[diagonal.length];
        for (int i = 0; i < x.length; i++) {
            x[i] = (b[i] - matrix.times(i, x)) / diagonal[i];
        }
        double[] coarse = new double[coarseSize];
        for (int i = 0; i < x.length; i++) {
            prolongation.addRow(i, b[i] - matrix.times(i, x), coarse, 0);
        }
        coarser.solve(coarse, workspace);
        for (int i = 0; i < x.length; i++) {
            x[i] += prolongation.times(i, coarse);
        }
        for (int i = x.length - 1; i >= 0; i--) {
            x[i] += (b[i] - matrix.times(i, x)) / diagonal[i];
        }
        return x;
    }
}
