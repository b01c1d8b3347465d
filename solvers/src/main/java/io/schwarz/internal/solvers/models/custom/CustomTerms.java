package io.schwarz.internal.solvers.models.custom;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.models.sparse.LocalEdges;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.Terms;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A user's terms at some unknowns. */
final class CustomTerms implements Terms {
    private static final Workspace.Slot<SymmetricMatrix> HESSIAN = SymmetricMatrix.slot();

    private final TermEvaluator value;
    private final double meanDiagonal;
    private final int[] entries;
    private final int inner;
    private final double[] l1; // the weights of the inner unknowns, or empty
    private final int[] numbers;
    private final int[] start;
    private final int[] positions;
    private final int[] edges;
    private final Sparsity sparsity;

    /** Damping adds a multiple of {@code meanDiagonal}, the Hessian's mean diagonal entry, to the diagonal. */
    CustomTerms(
            SparseRows terms,
            SparseRows termsAt,
            TermEvaluator value,
            Bounds bounds,
            double meanDiagonal,
            Neighbourhood near,
            int inner,
            boolean reach) {
        this.value = value;
        this.meanDiagonal = meanDiagonal;
        this.inner = inner;
        entries = IntStream.range(0, near.size()).map(near::member).toArray();
        l1 = bounds.at(inner, near::member).kinks();
        numbers = LocalEdges.termsOf(terms, termsAt, near, inner, reach);
        SparseRows own = terms.rows(numbers, near::position);
        start = own.start();
        positions = own.columns();
        LocalEdges pairs = new LocalEdges();
        edges = pairs.within(start, positions, reach ? inner : entries.length);
        sparsity = pairs.sparsity(entries.length, reach ? inner : 0);
    }

    @Override
    public int[] entries() {
        return entries;
    }

    @Override
    public Sparsity sparsity() {
        return sparsity;
    }

    @Override
    public boolean isQuadratic() {
        return false;
    }

    @Override
    public void addValue(double[] x, CompensatedSum sum) {
        for (int k = 0; k < numbers.length; k++) {
            sum.add(value.checked(numbers[k], positions, start[k], start[k + 1], x));
        }
        for (int i = 0; i < l1.length; i++) {
            sum.add(l1[i] * Math.abs(x[i]));
        }
    }

    /** Where the difference of two values would be mostly rounding, the trapezoid rule on the slope is exact enough. */
    @Override
    public double change(double[] x, double[] d, double t, Workspace workspace) {
        double sum = 0;
        for (int k = 0; k < numbers.length; k++) {
            double before = value.at(numbers[k], positions, start[k], start[k + 1], x, 0, d);
            double slope = value.slope(positions, start[k], d);
            double after = value.at(numbers[k], positions, start[k], start[k + 1], x, t, d);
            double trapezoid = t * (slope + value.slope(positions, start[k], d)) / 2;
            double size = Math.abs(before);
            for (int i = 0; i < value.width(); i++) {
                size += Math.abs(value.first(i) * x[positions[start[k] + i]]);
            }
            sum += Math.abs(after - before - trapezoid) <= 1e-13 * size ? trapezoid : after - before;
        }
        for (int i = 0; i < l1.length; i++) {
            sum += l1[i] * Bounds.changeOfMagnitude(x[i], t * d[i]);
        }
        return sum;
    }

    @Override
    public SymmetricMatrix linearise(double[] x, double damping, double[] gradient, Workspace workspace) {
        SymmetricMatrix hessian = workspace.get(HESSIAN).reset(sparsity);
        Arrays.fill(gradient, 0, entries.length, 0);
        double floor = damping * damping * meanDiagonal;
        Arrays.fill(hessian.excess(), 0, inner, floor);
        for (int k = 0, pair = 0; k < numbers.length; k++) {
            value.checked(numbers[k], positions, start[k], start[k + 1], x);
            for (int i = 0; i < value.width(); i++) {
                gradient[positions[start[k] + i]] += value.first(i);
                for (int j = 0; j < value.width(); j++) {
                    hessian.excess()[positions[start[k] + i]] += value.second(i, j);
                }
                for (int j = 0; j < i; j++, pair++) {
                    if (edges[pair] >= 0) {
                        hessian.coupling()[edges[pair]] -= value.second(i, j);
                    }
                }
            }
        }
        for (int i = 0; i < l1.length; i++) {
            gradient[i] += l1[i] * Math.signum(x[i]);
        }
        return hessian;
    }
}
