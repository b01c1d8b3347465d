package io.schwarz.internal.solvers.linear.iterative;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.dense.Dense;
import java.util.Arrays;

/**
 * Solves approximately with the matrices of one pattern, by conjugate gradients with symmetric successive
 * over-relaxation, in the form of Eisenstat, "Efficient implementation of a class of preconditioned conjugate gradient
 * methods". Scaled to the diagonal w, the matrix is A = (I + L) + (I + U) - (2 - w) I. The iteration runs on
 * inverse(I + L) A inverse(I + U), whose product takes one backward and one forward sweep, and no product with A.
 */
public final class Ssor {
    /** The w above. */
    private static final double OVER_RELAXATION = 1.3;

    /** The solve ends with a step that adds less than this share to the decrease of the energy. */
    private static final double ENOUGH = 1e-3;

    /** A matrix that needs more steps is better factorised. */
    private static final int MOST_STEPS = 50;

    private static final Workspace.Slot<double[]> UPPER = Workspace.doubles();
    private static final Workspace.Slot<double[]> RESIDUAL = Workspace.doubles();
    private static final Workspace.Slot<double[]> DIRECTION = Workspace.doubles();
    private static final Workspace.Slot<double[]> BACKWARD = Workspace.doubles();
    private static final Workspace.Slot<double[]> FORWARD = Workspace.doubles();

    private final int size;

    /** The edges between the first {@code size} rows, grouped by their lower ends. */
    private final Buckets edges;

    private final int[] columns;

    /** For the first {@code size} rows of a pattern whose edges have these lower and higher ends. */
    public Ssor(int size, int[] first, int[] second) {
        this.size = size;
        int[] rows = new int[first.length];
        Arrays.setAll(rows, e -> second[e] < size ? first[e] : -1);
        edges = Buckets.invert(rows, 1, size);
        columns = new int[edges.items().length];
        Arrays.setAll(columns, k -> second[edges.items()[k]]);
    }

    /**
     * Writes an x with H x near -g, and says whether that succeeded. Then x'Hx = -g'x, as for the exact solution.
     *
     * @param diagonal that of H, which is overwritten
     * @param coupling the negated entry of H on each edge
     */
    public boolean descend(double[] diagonal, double[] coupling, double[] g, double[] x, Workspace workspace) {
        double[] scales = diagonal;
        double[] residual = workspace.doubles(RESIDUAL, size);
        for (int i = 0; i < size; i++) {
            scales[i] = Math.sqrt(OVER_RELAXATION / diagonal[i]);
            residual[i] = -g[i] * scales[i];
            x[i] = 0;
        }
        double[] upper = scaled(coupling, scales, workspace.doubles(UPPER, columns.length));
        forwardSweep(upper, residual);
        boolean solved = new Loop(upper, residual, x, workspace).solve();
        for (int i = 0; i < size; i++) {
            x[i] *= scales[i];
        }
        return solved;
    }

    private double[] scaled(double[] coupling, double[] scales, double[] upper) {
        int[] start = edges.start();
        for (int i = 0; i < size; i++) {
            for (int k = start[i]; k < start[i + 1]; k++) {
                upper[k] = -coupling[edges.items()[k]] * scales[i] * scales[columns[k]];
            }
        }
        return upper;
    }

    /** Sets p = r + beta p, t = inverse(I + U) p and f = p - (2 - w) t, in one pass. */
    private void backwardSweep(double[] upper, double beta, double[] r, double[] p, double[] t, double[] f) {
        int[] start = edges.start();
        for (int i = size - 1; i >= 0; i--) {
            p[i] = r[i] + beta * p[i];
            double sum = p[i];
            for (int k = start[i]; k < start[i + 1]; k++) {
                sum -= upper[k] * t[columns[k]];
            }
            t[i] = sum;
            f[i] = p[i] - (2 - OVER_RELAXATION) * sum;
        }
    }

    /** Sets v = inverse(I + L) v. */
    private void forwardSweep(double[] upper, double[] v) {
        int[] start = edges.start();
        for (int i = 0; i < size; i++) {
            double value = v[i];
            for (int k = start[i]; k < start[i + 1]; k++) {
                v[columns[k]] -= upper[k] * value;
            }
        }
    }

    /** In the transformed system z = r, and the product with p is t + f. The untransformed x moves along t. */
    private final class Loop extends ConjugateGradientLoop {
        private final double[] upper;
        private final double[] x;
        private final double[] r;
        private final double[] p;
        private final double[] t;
        private final double[] f;
        private double residualSquare;

        Loop(double[] upper, double[] r, double[] x, Workspace workspace) {
            this.upper = upper;
            this.r = r;
            this.x = x;
            p = workspace.zeros(DIRECTION, size);
            t = workspace.doubles(BACKWARD, size);
            f = workspace.doubles(FORWARD, size);
            residualSquare = Dense.dot(r, r, size);
        }

        boolean solve() {
            double total = 0;
            for (int step = 0; step < MOST_STEPS && residualSquare != 0; step++) {
                if (!advance() || !(alpha() > 0 && Double.isFinite(alpha()))) {
                    return false;
                }
                total += lastGain();
                if (lastGain() <= ENOUGH * total) {
                    return true;
                }
            }
            return residualSquare == 0;
        }

        @Override
        protected double curvature() {
            backwardSweep(upper, beta(), r, p, t, f);
            forwardSweep(upper, f);
            return Dense.dot(p, t, size) + Dense.dot(p, f, size);
        }

        @Override
        protected double slope() {
            return residualSquare;
        }

        @Override
        protected void move(double alpha) {
            for (int i = 0; i < size; i++) {
                x[i] += alpha * t[i];
                r[i] -= alpha * (t[i] + f[i]);
            }
        }

        /** The next backward sweep forms the direction. */
        @Override
        protected double conjugate(double curvature) {
            double before = residualSquare;
            residualSquare = Dense.dot(r, r, size);
            return residualSquare / before;
        }
    }
}
