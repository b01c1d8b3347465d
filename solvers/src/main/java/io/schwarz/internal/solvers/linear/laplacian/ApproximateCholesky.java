package io.schwarz.internal.solvers.linear.laplacian;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.iterative.Preconditioner;
import java.util.Arrays;

/**
 * A sparse factor L D L' whose expectation is a Laplacian plus a diagonal of at least 0. It eliminates a node of least degree at each step,
 * as Cholesky's method would, but keeps only a sample of the edges that fill in. See Gao, Kyng and Spielman, "Robust and practical solution
 * of Laplacian equations by approximate elimination". It is exact on a forest.
 *
 * <p>A connected component with nothing added to its diagonal is singular. Its last pivot is then 0, and the solution is 0 at that node.
 */
public final class ApproximateCholesky implements Preconditioner {
    /** What the diagonal has beyond its edges is rounding if it is below this share. */
    private static final double ROUNDING = 1e-14;

    private final int[] order;
    private final double[] inversePivots;

    /** For each step, the node's neighbours with their weights over its pivot: a column of -L. */
    private final SparseRows columns;

    /** Of a matrix by its lower triangle, with no positive entry beside the diagonal. The same seed gives the same factor. */
    public ApproximateCholesky(SparseRows lower, long seed) {
        int size = lower.rows();
        double[] excess = excess(lower);
        Multigraph graph = new Multigraph(lower);
        DegreeQueue queue = new DegreeQueue(graph.degrees);
        CliqueSampler sampler = new CliqueSampler(seed);
        CliqueSampler.Edges fill = graph::add;
        order = new int[size];
        inversePivots = new double[size];
        int[] start = new int[size + 1];
        IntList rows = new IntList(lower.columns().length);
        DoubleList shares = new DoubleList(lower.columns().length);
        for (int step = 0; step < size; step++) {
            int node = queue.take();
            int count = graph.remove(node);
            double pivot = excess[node];
            for (int k = 0; k < count; k++) {
                pivot += graph.weights[k];
            }
            for (int k = 0; k < count; k++) {
                rows.add(graph.neighbours[k]);
                shares.add(graph.weights[k] / pivot);
                excess[graph.neighbours[k]] += graph.weights[k] / pivot * excess[node];
                sampler.add(graph.neighbours[k], graph.weights[k], graph.copies[k]);
            }
            sampler.draw(pivot, fill);
            for (int k = 0; k < count; k++) {
                queue.update(graph.neighbours[k], graph.degrees[graph.neighbours[k]]);
            }
            order[step] = node;
            inversePivots[step] = pivot >= Double.MIN_NORMAL ? 1 / pivot : 0;
            start[step + 1] = rows.size();
        }
        columns = new SparseRows(start, rows.toArray(), shares.toArray());
    }

    /** Each row's sum, which is its node's edge to the ground. */
    private static double[] excess(SparseRows lower) {
        double[] diagonal = lower.diagonal();
        double[] excess = diagonal.clone();
        Multigraph.forEachEdge(lower, (a, b, weight) -> {
            excess[a] -= weight;
            excess[b] -= weight;
        });
        Arrays.setAll(excess, node -> excess[node] > ROUNDING * diagonal[node] ? excess[node] : 0);
        return excess;
    }

    /** How many entries L has beside its diagonal. */
    public int entries() {
        return columns.columns().length;
    }

    @Override
    public void apply(double[] r, double[] z) {
        System.arraycopy(r, 0, z, 0, order.length);
        for (int step = 0; step < order.length; step++) {
            columns.addRow(step, z[order[step]], z, 0);
        }
        for (int step = order.length - 1; step >= 0; step--) {
            z[order[step]] = z[order[step]] * inversePivots[step] + columns.times(step, z);
        }
    }
}
