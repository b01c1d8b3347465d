package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.solvers.kernel.Workspace;

/**
 * Solves roughly with the matrices of one pattern: conjugate gradients on symmetric over-relaxation, in the form of Eisenstat,
 * "Efficient implementation of a class of preconditioned conjugate gradient methods". Scaled to the diagonal w, the matrix is
 * (I + L) + (I + U) - (2 - w) I, so a step is one sweep down and one up, with no product beside them.
 */
final class Sweeps {
    /** The w above. */
    private static final double OVER_RELAXATION = 1.3;

    /** It ends with a step that adds less than this share to the fall of the energy. */
    private static final double ENOUGH = 1e-3;

    /** A matrix that needs more is better factorised. */
    private static final int MOST_STEPS = 50;

    private static final Workspace.Slot<double[]> SCALES = Workspace.doubles();
    private static final Workspace.Slot<double[]> UPPER = Workspace.doubles();
    private static final Workspace.Slot<double[]> RESIDUAL = Workspace.doubles();
    private static final Workspace.Slot<double[]> DIRECTION = Workspace.doubles();
    private static final Workspace.Slot<double[]> MOVE = Workspace.doubles();
    private static final Workspace.Slot<double[]> FORCE = Workspace.doubles();

    private final int size;
    /** The edges between free rows, by their lower ends. */
    private final Buckets edges;

    private final int[] columns;

    Sweeps(Sparsity sparsity) {
        size = sparsity.free();
        int[] rows = new int[sparsity.first().length];
        for (int e = 0; e < rows.length; e++) {
            rows[e] = sparsity.second()[e] < size ? sparsity.first()[e] : -1;
        }
        edges = Buckets.invert(rows, 1, size);
        columns = new int[edges.items().length];
        for (int k = 0; k < columns.length; k++) {
            columns[k] = sparsity.second()[edges.items()[k]];
        }
    }

    /** Writes x with H x near -g on the free rows, and says whether that succeeded. Then x'Hx = -g'x, as for the solution. */
    boolean descend(SymmetricMatrix h, double[] g, double[] x, Workspace workspace) {
        double[] scales = h.diagonal(workspace.doubles(SCALES, h.sparsity().size()));
        double[] residual = workspace.doubles(RESIDUAL, size);
        double[] direction = workspace.zeros(DIRECTION, size);
        double[] move = workspace.doubles(MOVE, size);
        double[] force = workspace.doubles(FORCE, size);
        for (int i = 0; i < size; i++) {
            scales[i] = Math.sqrt(OVER_RELAXATION / scales[i]);
            residual[i] = -g[i] * scales[i];
            x[i] = 0;
        }
        double[] upper = scaled(h.coupling(), scales, workspace.doubles(UPPER, columns.length));
        down(upper, residual);
        double fall = 0;
        double before = 1;
        for (int step = 0; step < MOST_STEPS; step++) {
            double work = Dense.dot(residual, residual, size);
            if (work == 0) {
                return unscale(x, scales);
            }
            up(upper, work / before, residual, direction, move, force);
            down(upper, force);
            double length = work / (Dense.dot(direction, move, size) + Dense.dot(direction, force, size));
            if (!(length > 0 && length < Double.POSITIVE_INFINITY)) {
                return false;
            }
            advance(length, move, force, x, residual);
            fall += length * work;
            if (length * work <= ENOUGH * fall) {
                return unscale(x, scales);
            }
            before = work;
        }
        return false;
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

    /** p = r + turn p; t = inverse(I + U) p; and f = p - (2 - w) t. */
    private void up(double[] upper, double turn, double[] r, double[] p, double[] t, double[] f) {
        int[] start = edges.start();
        for (int i = size - 1; i >= 0; i--) {
            p[i] = r[i] + turn * p[i];
            double sum = p[i];
            for (int k = start[i]; k < start[i + 1]; k++) {
                sum -= upper[k] * t[columns[k]];
            }
            t[i] = sum;
            f[i] = p[i] - (2 - OVER_RELAXATION) * sum;
        }
    }

    /** v = inverse(I + L) v. */
    private void down(double[] upper, double[] v) {
        int[] start = edges.start();
        for (int i = 0; i < size; i++) {
            double value = v[i];
            for (int k = start[i]; k < start[i + 1]; k++) {
                v[columns[k]] -= upper[k] * value;
            }
        }
    }

    private void advance(double length, double[] move, double[] force, double[] x, double[] residual) {
        for (int i = 0; i < size; i++) {
            x[i] += length * move[i];
            residual[i] -= length * (move[i] + force[i]);
        }
    }

    private boolean unscale(double[] x, double[] scales) {
        for (int i = 0; i < size; i++) {
            x[i] *= scales[i];
        }
        return true;
    }
}
