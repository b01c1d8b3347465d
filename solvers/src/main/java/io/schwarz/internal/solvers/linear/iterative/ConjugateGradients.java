package io.schwarz.internal.solvers.linear.iterative;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.direct.Factor;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Preconditioned conjugate gradients for a sparse matrix in this process. It takes beta = -z'Ap / p'Ap, which does not
 * rely on orthogonal residuals, so the residual may be recomputed at any step. An instance is not thread-safe.
 */
public final class ConjugateGradients {
    /**
     * An iterate with its residual r and its next direction. The arrays never change.
     *
     * @param work r'z, for the preconditioned residual z
     */
    public record State(double[] x, double[] residual, double[] direction, double work) {}

    /** A step, and how far it lowered the energy. Its size is 0 if the curvature was not positive. */
    public record Step(State next, double size, double gain) {}

    private final SparseRows a;
    private final Preconditioner preconditioner;
    private final double[] product; // A p
    private final double[] z;

    public ConjugateGradients(SparseRows a, Preconditioner preconditioner) {
        this.a = a;
        this.preconditioner = preconditioner;
        product = new double[a.rows()];
        z = new double[a.rows()];
    }

    /** The state that starts from x, whose residual is given. */
    public State at(double[] x, double[] residual) {
        preconditioner.apply(residual, z);
        return new State(x, residual, z.clone(), Stripes.dot(residual, z));
    }

    /** The preconditioned residual of the state that was made last. */
    public double[] correction() {
        return z;
    }

    /** Takes one step. If b is given the residual is recomputed as b - A x, and otherwise it is updated. */
    public Step step(State from, double @Nullable [] b) {
        Loop loop = new Loop(from, b);
        loop.advance();
        return new Step(new State(loop.x, loop.r, loop.p, loop.work), loop.alpha(), loop.lastGain());
    }

    /**
     * Overwrites a right-hand side with the solution, stopping when r'z has fallen by the factor {@code accuracy}.
     * Returns false if the matrix or the preconditioner turned out not to be positive definite.
     */
    public boolean solve(double[] x, double accuracy, int steps) {
        Loop loop = new Loop(at(new double[a.rows()], Arrays.copyOf(x, a.rows())), null);
        double goal = accuracy * Math.abs(loop.work);
        boolean positive = true;
        for (int k = 0; k < steps && positive && loop.work > goal; k++) {
            positive = loop.advance() && loop.alpha() != 0;
        }
        System.arraycopy(loop.x, 0, x, 0, a.rows());
        return positive && loop.work >= -goal;
    }

    /** A solver that iterates until the solution is exact to rounding. */
    public Factor asFactor() {
        return (x, workspace) -> solve(x, 1e-22, 500);
    }

    /** {@link ConjugateGradientLoop#errorRatio} in the maximum norm, from a test vector. */
    public double errorRatio(double[] error, int steps, Predicate<double[]> removed) {
        Loop loop = new Loop(at(error, Stripes.residual(a, error, new double[error.length])), null);
        return loop.errorRatio(steps, () -> removed.test(loop.x), () -> Dense.largest(loop.x) / Dense.largest(z));
    }

    private final class Loop extends ConjugateGradientLoop {
        private final double @Nullable [] b;
        private double[] x;
        private double[] r;
        private double[] p;
        private double work;

        Loop(State from, double @Nullable [] b) {
            this.b = b;
            x = from.x;
            r = from.residual;
            p = from.direction;
            work = from.work;
        }

        @Override
        protected double curvature() {
            return Stripes.dot(p, Stripes.times(a, p, product));
        }

        @Override
        protected double slope() {
            return Stripes.dot(p, r);
        }

        @Override
        protected void move(double size) {
            x = Stripes.plus(x, size, p);
            r = b == null ? Stripes.plus(r, -size, product) : Stripes.residual(a, x, b);
            preconditioner.apply(r, z);
            work = Stripes.dot(r, z);
        }

        @Override
        protected double conjugate(double curvature) {
            double beta = -Stripes.dot(z, product) / curvature;
            p = Stripes.plus(z, beta, p);
            return beta;
        }
    }
}
