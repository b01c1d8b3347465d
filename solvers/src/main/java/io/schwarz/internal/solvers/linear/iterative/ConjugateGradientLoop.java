package io.schwarz.internal.solvers.linear.iterative;

import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;

/**
 * The recurrence of preconditioned conjugate gradients on A x = b, with the residual r, the preconditioned residual z
 * and the direction p:
 *
 * <pre>{@code
 * alpha = p'r / p'Ap,  x = x + alpha p,  p = z + beta p
 * }</pre>
 *
 * A subclass holds the vectors and decides how the products are computed: on arrays, fused with triangular sweeps, or
 * in one pass over the partitions of an engine.
 */
public abstract class ConjugateGradientLoop {
    /** The safety factor on a measured ratio of error to correction, since a test vector may miss the worst mode. */
    public static final double SAFETY = 10;

    private double alpha;
    private double beta;
    private double gain;

    // The trace of the inverse of the Lanczos matrix is the sum of alpha |p|^2 / |z|^2, in the preconditioner's norm.
    private double directionSquare;
    private double inverseTrace;

    /** Returns p'Ap. It is called first in each step. */
    protected abstract double curvature();

    /** Returns p'r. */
    protected abstract double slope();

    /** Adds a multiple of p to x, and updates r and z. */
    protected abstract void move(double size);

    /** Replaces p by the conjugate direction z + beta p, and returns beta. The curvature is that of the old p. */
    protected abstract double conjugate(double curvature);

    /** Takes one step. Returns false, and leaves x alone, if the curvature along the direction is not positive. */
    public final boolean advance() {
        double curvature = curvature();
        if (!(curvature > 0)) {
            return false;
        }
        alpha = slope() / curvature;
        gain = alpha * alpha * curvature / 2;
        directionSquare = 1 + Math.abs(beta) * directionSquare;
        inverseTrace += Math.abs(alpha) * directionSquare;
        move(alpha);
        beta = conjugate(curvature);
        return true;
    }

    /** The size of the last step. */
    protected final double alpha() {
        return alpha;
    }

    /** The multiple of the previous direction in the present one, which is 0 before the first step. */
    protected final double beta() {
        return beta;
    }

    /** How far the last step lowered x'Ax / 2 - b'x. */
    protected final double lastGain() {
        return gain;
    }

    /**
     * Estimates how much larger than z an error can be. The iteration must have started from a test vector with b = 0,
     * so that x is the error. The estimate is at least the reciprocal of the least Ritz value, and is infinite if the
     * error is not removed within the given steps.
     *
     * @param removed whether x is now small enough
     * @param ratio the present |x| / |z|
     */
    public final double errorRatio(int steps, BooleanSupplier removed, DoubleSupplier ratio) {
        double largest = 1;
        for (int step = 0; step <= steps; step++) {
            if (removed.getAsBoolean()) {
                return Math.max(SAFETY * largest, inverseTrace);
            }
            largest = Math.max(largest, ratio.getAsDouble());
            if (!advance()) {
                break;
            }
        }
        return Double.POSITIVE_INFINITY;
    }
}
