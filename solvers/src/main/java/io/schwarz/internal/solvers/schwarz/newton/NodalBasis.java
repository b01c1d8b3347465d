package io.schwarz.internal.solvers.schwarz.newton;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.Smooth;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Nodal basis functions on several levels, each of which spans a subspace of its own. Minimising along each in turn,
 * and then in reverse, is a V-cycle of multigrid.
 */
public final class NodalBasis implements ModelSolver {
    private static final Workspace.Slot<double[]> GRADIENT = Workspace.doubles();
    private static final Workspace.Slot<double[]> CURVATURES = Workspace.doubles();
    private static final Workspace.Slot<LineSearch> SEARCH = new Workspace.Slot<>(LineSearch::new);

    private final SparseRows values;
    private final SparseRows jumps; // across the edges

    private final int colours;

    /**
     * The levels start from the finest, and each needs {@code coloursOfLevel} colours. The functions are 0 beyond the
     * free entries.
     */
    public NodalBasis(List<SparseRows> levels, int coloursOfLevel, Sparsity sparsity) {
        values = SparseRows.stacked(levels);
        colours = coloursOfLevel * levels.size();
        Triplets incidence = new Triplets();
        for (int e = 0; e < sparsity.first().length; e++) {
            incidence.add(sparsity.first()[e], e, 1);
            incidence.add(sparsity.second()[e], e, -1);
        }
        jumps = values.times(incidence.toRows(sparsity.size())).withoutZeros();
    }

    private double[] curvatures(SymmetricMatrix h, Workspace workspace) {
        double[] curvatures = workspace.doubles(CURVATURES, values.rows());
        for (int k = 0; k < values.rows(); k++) {
            curvatures[k] = jumps.squaresTimes(k, h.coupling()) + values.squaresTimes(k, h.excess());
        }
        return curvatures;
    }

    /** The step to the minimum along function k from x + d, within the bounds. A null d stands for 0. */
    private double step(int k, double slope, double curvature, double[] x, double @Nullable [] d, Bounds bounds) {
        double t = curvature > 0 ? -slope / curvature : 0;
        for (int e = values.start()[k]; e < values.start()[k + 1] && !bounds.isEmpty(); e++) {
            int i = values.columns()[e];
            double at = d == null ? x[i] : x[i] + d[i];
            double value = values.values()[e];
            t = t < 0
                    ? Math.max(t, Math.min(0, (bounds.lower()[i] - at) / value))
                    : Math.min(t, Math.max(0, (bounds.upper()[i] - at) / value));
        }
        return t;
    }

    @Override
    public double lower(SymmetricMatrix h, double[] g, double[] x, Bounds bounds, double[] d, Workspace workspace) {
        double[] curvatures = curvatures(h, workspace);
        Arrays.fill(d, 0, h.sparsity().size(), 0);
        double value = 0;
        for (int turn = 0, count = values.rows(); turn < 2 * count; turn++) {
            int k = turn < count ? turn : 2 * count - 1 - turn;
            double slope = slope(k, h, g, d);
            double t = step(k, slope, curvatures[k], x, d, bounds);
            values.addRow(k, t, d, 0);
            value += t * (slope + t * curvatures[k] / 2);
        }
        return value;
    }

    private double slope(int k, SymmetricMatrix h, double[] g, double[] d) {
        int[] first = h.sparsity().first();
        int[] second = h.sparsity().second();
        double slope = 0;
        for (int e = values.start()[k]; e < values.start()[k + 1]; e++) {
            int i = values.columns()[e];
            slope += values.values()[e] * (g[i] + h.excess()[i] * d[i]);
        }
        for (int e = jumps.start()[k]; e < jumps.start()[k + 1]; e++) {
            int edge = jumps.columns()[e];
            slope += jumps.values()[e] * h.coupling()[edge] * (d[first[edge]] - d[second[edge]]);
        }
        return slope;
    }

    /**
     * Writes the sum of each function's own Newton step at x, and returns the sum of their changes. Where the mean of
     * the colours overshoots, all are shortened.
     */
    double sum(Smooth f, int size, double[] x, Bounds bounds, double[] w, Workspace workspace) {
        double[] g = workspace.doubles(GRADIENT, size);
        double[] curvatures =
                curvatures(f.linearise(x, f.isQuadratic() ? 0 : Newton.FIRST_DAMPING, g, workspace), workspace);
        Arrays.fill(w, 0, size, 0);
        double value = 0;
        for (int k = 0; k < values.rows(); k++) {
            double slope = values.times(k, g);
            double t = step(k, slope, curvatures[k], x, null, bounds);
            values.addRow(k, t, w, 0);
            value += t * (slope + t * curvatures[k] / 2);
        }
        if (f.isQuadratic()) {
            return value;
        }
        LineSearch search = workspace
                .get(SEARCH)
                .start(Dense.dot(g, w, size), 1.0 / colours, 1.0 / colours, Newton.SEARCH_ACCURACY);
        while (!search.isDone()) {
            search.tell(f.change(x, w, search.trial(), workspace));
        }
        double scale = colours * search.step();
        for (int i = 0; i < size; i++) {
            w[i] *= scale;
        }
        return Math.max(scale * value, colours * search.change());
    }
}
