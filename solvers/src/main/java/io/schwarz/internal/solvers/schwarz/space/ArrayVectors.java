package io.schwarz.internal.solvers.schwarz.space;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.List;

/** The algebra of vectors that are arrays on the driver. */
public record ArrayVectors(Bounds bounds, double[] first) implements Vectors<double[]> {
    @Override
    public double[] start() {
        return project(first);
    }

    @Override
    public double[] combine(double a, double[] x, double b, double[] y) {
        return Dense.combine(a, x, b, y);
    }

    @Override
    public double dot(double[] x, double[] y) {
        return Dense.dot(x, y, x.length);
    }

    @Override
    public boolean isBounded() {
        return !bounds.isEmpty();
    }

    @Override
    public double[] project(double[] x) {
        return isBounded() ? bounds.project(x) : x;
    }

    @Override
    public double largestStep(double[] x, double[] d, double slack) {
        return bounds.largestStep(x, d, slack);
    }

    @Override
    public List<VectorStore.Part> store(double[] x, VectorStore store) {
        return store.put(0, x);
    }

    @Override
    public double[] fetch(List<VectorStore.Part> parts, VectorStore store) {
        return store.get(parts, 0, first.length);
    }
}
