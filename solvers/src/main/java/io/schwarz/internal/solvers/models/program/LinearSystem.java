package io.schwarz.internal.solvers.models.program;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.Inverse;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.iterative.ConjugateGradients;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.space.ArrayVectors;
import io.schwarz.internal.solvers.schwarz.space.Energy;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Space;
import io.schwarz.internal.solvers.schwarz.space.Vectors;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Minimises constant + v'Av / 2 - b'v in this process, where the solution is origin + v. The method is conjugate
 * gradients, and its one correction is the preconditioner of an {@link Inverse}.
 */
final class LinearSystem implements Space<double[]>, Energy<double[]> {
    /** The residual is found anew whenever r.z has fallen by this factor, so that its recurrence cannot drift. */
    private static final double REPLACED = 1e-12;

    final SparseRows a;
    final Inverse inverse;
    final double[] origin;
    final ConjugateGradients solver;
    private final double[] b;
    private final double constant;
    private double[] lastPoint;
    private double[] lastResidual;

    /** The state of conjugate gradients, with r.z when the residual was last computed anew. */
    record State(ConjugateGradients.State gradients, double replacedAt) {}

    LinearSystem(SparseRows a, double[] b, double constant, double[] origin, Inverse inverse) {
        this.a = a;
        this.b = b;
        this.constant = constant;
        this.origin = origin;
        this.inverse = inverse;
        solver = new ConjugateGradients(a, inverse.preconditioner());
        lastPoint = new double[b.length];
        lastResidual = b;
    }

    double[] residual(double[] v) {
        if (!Arrays.equals(v, lastPoint)) {
            lastResidual = Stripes.residual(a, v, b);
            lastPoint = v;
        }
        return lastResidual;
    }

    @Override
    public Vectors<double[]> vectors() {
        return new ArrayVectors(Bounds.NONE, new double[b.length]);
    }

    @Override
    public Energy<double[]> energy() {
        return this;
    }

    @Override
    public double at(double[] v) {
        double[] residual = residual(v);
        CompensatedSum sum = new CompensatedSum();
        for (int i = 0; i < v.length; i++) {
            sum.addProduct(v[i], -(b[i] + residual[i]) / 2);
        }
        return constant + sum.value();
    }

    @Override
    public double[] changes(double[] v, double[] d, double... steps) {
        double slope = -Dense.dot(residual(v), d, d.length);
        double curvature = Dense.dot(a.times(d), d, d.length);
        return Arrays.stream(steps).map(t -> t * (slope + t * curvature / 2)).toArray();
    }

    @Override
    public double[] weights() {
        return new double[] {1};
    }

    @Override
    public Correction<double[]> some(double[] v, BitSet chosen) {
        ConjugateGradients.State here = solver.at(v, residual(v));
        return new Correction<>(here.direction(), here.work() / 2);
    }

    @Override
    public double safeStep(BitSet chosen) {
        return 1;
    }

    @Override
    public WithGradient<double[]> allWithGradient(double[] v) {
        return new WithGradient<>(all(v), Dense.combine(-1, residual(v), 0, b));
    }

    /** Conjugate gradients as the driver steps them. */
    final class Gradients implements Method<double[], State> {
        @Override
        public State firstState(double[] start) {
            ConjugateGradients.State first = solver.at(start, residual(start));
            return new State(first, first.work());
        }

        /** With an exact factor, every step computes its residual anew, and so is a step of iterative refinement. */
        @Override
        public Step<double[], State> step(double[] v, State state) {
            double work = state.gradients.work();
            boolean anew = inverse.isFactor() || work < REPLACED * state.replacedAt;
            ConjugateGradients.Step step = solver.step(state.gradients, anew ? b : null);
            return new Step<>(
                    step.next().x(),
                    new State(step.next(), anew ? step.next().work() : state.replacedAt),
                    -step.gain(),
                    Math.max(0, work / 2),
                    step.size(),
                    false);
        }

        @Override
        public void note(State state, SavedState<double[]> notes) {
            notes.putVector("residual", state.gradients.residual())
                    .putVector("direction", state.gradients.direction())
                    .put("work", state.gradients.work(), state.replacedAt);
        }

        @Override
        public State recall(SavedState<double[]> notes) {
            return new State(
                    new ConjugateGradients.State(
                            notes.vector("iterate"),
                            notes.vector("residual"),
                            notes.vector("direction"),
                            notes.value("work")),
                    notes.values("work")[1]);
        }
    }
}
