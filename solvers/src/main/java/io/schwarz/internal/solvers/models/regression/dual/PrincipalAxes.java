package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowBlockBuilder;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.rows.SparseRow;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.family.Gaussian;
import io.schwarz.internal.solvers.models.regression.objective.ObjectivePass;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.GramMatrices;
import io.schwarz.internal.solvers.models.regression.rows.GramSums;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.schwarz.newton.DenseQuadratic;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * The principal axes of the features, in the units of the L2 penalty. The Hessian is nearly diagonal in them, so a diagonal
 * proximal term matches it however correlated the features are. A row x has the coordinates T'(x - mean), and the
 * coefficients are T w, where T = inverse(S) V for the scales S and the eigenvectors V.
 */
final class PrincipalAxes implements Basis {
    private final Penalty penalty;
    private final int outputs;
    private final int[] used;
    private final double[] scales;

    /** Those of the used features, or 0 if the intercept cannot take them up. */
    private final double[] means;

    /** V, with a row for each used feature. */
    private final double[][] axes;

    private final double[] l2;
    private final RowEngine engine;

    /** Takes one pass for the covariance, and another to make a copy of the rows. */
    PrincipalAxes(TrainingRows rows, Penalty penalty) {
        this.penalty = penalty;
        outputs = penalty.outputs;
        Moments moments = rows.moments();
        used = IntStream.range(0, penalty.features)
                .filter(j -> !penalty.fixed.get(j))
                .toArray();
        scales = Arrays.stream(used)
                .mapToDouble(j -> penalty.isStronglyConvex() ? Math.sqrt(penalty.l2[j]) : moments.deviation(j))
                .toArray();
        means = penalty.hasMovableIntercept() ? Dense.pick(moments.means(), used) : new double[used.length];
        axes = used.length == 0
                ? new double[0][]
                : new EigenDecomposition(new Array2DRowRealMatrix(covariance(rows), false))
                        .getV()
                        .getData();
        l2 = new double[used.length + 1];
        Arrays.fill(l2, penalty.isStronglyConvex() ? 1 : 0);
        l2[used.length] = penalty.fixed.get(penalty.features) ? Double.POSITIVE_INFINITY : penalty.l2[penalty.features];
        double[][] transform = new double[penalty.features][0];
        double[] origin = new double[used.length];
        for (int a = 0; a < used.length; a++) {
            transform[used[a]] = Dense.combine(1 / scales[a], axes[a], 0, axes[a]);
            DesignMatrix.addScaled(-means[a], transform[used[a]], 0, origin, 0, origin.length);
        }
        engine = rows.engine().copy(transform, (partition, matrix) -> rotated(partition, matrix, origin));
    }

    /** In the units S. It is the Hessian of least squares. */
    private double[][] covariance(TrainingRows rows) {
        GramMatrices grams = new GramMatrices(used, GramMatrices.Kind.SHARED, 1);
        double[] sums = new TrainingRows(rows.engine(), new Gaussian(), rows.moments(), rows.shifts())
                .pass(
                        (family, in) ->
                                new ObjectivePass(family, new double[0], new double[0], new GramSums(grams, in.rows())),
                        grams.length(),
                        false,
                        List.of(new double[penalty.features + 1]),
                        List.of())
                .sums();
        double[][] covariance = new double[used.length][used.length];
        for (int a = 0; a < used.length; a++) {
            for (int b = 0; b <= a; b++) {
                covariance[a][b] = (sums[sums.length - grams.length() + grams.place(a, b)] - means[a] * means[b])
                        / scales[a]
                        / scales[b];
                covariance[b][a] = covariance[a][b];
            }
        }
        return covariance;
    }

    private static RowPartition rotated(RowPartition rows, double[][] transform, double[] origin) {
        int width = origin.length;
        RowBlockBuilder all = new RowBlockBuilder(rows.rows(), width, (long) rows.rows() * width);
        SparseRow entries = new SparseRow();
        double[] coordinates = new double[width];
        for (RowBlock block : rows.blocks()) {
            for (int row = 0; row < block.rows(); row++) {
                entries.read(block, row);
                System.arraycopy(origin, 0, coordinates, 0, width);
                for (int e = 0; e < entries.length; e++) {
                    double[] axis = transform[rows.features()[entries.columns[e]]];
                    DesignMatrix.addScaled(entries.values[e], axis, 0, coordinates, 0, axis.length);
                }
                for (int c = 0; c < width; c++) {
                    all.add(c, coordinates[c]);
                }
                all.endRow(block.responses()[row], block.weights()[row], block.offset(row));
            }
        }
        return RowPartition.of(List.of(all.build(width)), width);
    }

    @Override
    public RowEngine engine() {
        return engine;
    }

    @Override
    public double[] l2() {
        return l2;
    }

    @Override
    public double[] coordinates(double[] b) {
        double[] w = new double[l2.length * outputs];
        System.arraycopy(b, b.length - outputs, w, w.length - outputs, outputs);
        for (int a = 0; a < used.length; a++) {
            for (int c = 0; c < used.length; c++) {
                DesignMatrix.addScaled(scales[a] * axes[a][c], b, used[a] * outputs, w, c * outputs, outputs);
            }
            DesignMatrix.addScaled(means[a], b, used[a] * outputs, w, w.length - outputs, outputs);
        }
        return w;
    }

    /** S^power V w on the features, with the intercept's entries as they are. */
    private double[] onFeatures(double[] w, int power) {
        double[] b = new double[penalty.size()];
        System.arraycopy(w, w.length - outputs, b, b.length - outputs, outputs);
        for (int a = 0; a < used.length; a++) {
            double scale = Math.pow(scales[a], power);
            for (int c = 0; c < used.length; c++) {
                DesignMatrix.addScaled(scale * axes[a][c], w, c * outputs, b, used[a] * outputs, outputs);
            }
        }
        return b;
    }

    @Override
    public double[] featureProduct(double[] product) {
        double[] z = onFeatures(product, 1);
        for (int a = 0; a < used.length; a++) {
            DesignMatrix.addScaled(means[a], z, z.length - outputs, z, used[a] * outputs, outputs);
        }
        return z;
    }

    @Override
    public double[] coefficients(double[] unshrunk, ProximalTerm term) {
        double[] b = onFeatures(unshrunk, -1);
        for (int k = 0; k < outputs && !penalty.isSmooth(); k++) {
            shrink(b, k, term);
        }
        for (int a = 0; a < used.length; a++) {
            DesignMatrix.addScaled(-means[a], b, used[a] * outputs, b, b.length - outputs, outputs);
        }
        return b;
    }

    /** On the features the metric is the full matrix S V (l2 + kappa) V' S, so each output has a small quadratic program. */
    private void shrink(double[] b, int output, ProximalTerm term) {
        double[] curvatures = new double[l2.length];
        Arrays.setAll(curvatures, c -> l2[c] + term.weights()[c * outputs + output]);
        int[] places = Arrays.stream(used).map(j -> j * outputs + output).toArray();
        Bounds bounds = penalty.on(places);
        double[] target = Dense.pick(b, places);
        double[] start = bounds.project(target);
        double[] distance = Dense.combine(1, start, -1, target);
        double[][] metric = new double[used.length][used.length];
        double[] gradient = new double[used.length];
        double[] weighted = new double[used.length];
        for (int a = 0; a < used.length; a++) {
            double[] axis = axes[a];
            Arrays.setAll(weighted, c -> curvatures[c] * axis[c]);
            for (int other = 0; other < used.length; other++) {
                metric[a][other] = scales[a] * scales[other] * Dense.dot(weighted, axes[other], used.length);
            }
            gradient[a] = Dense.dot(metric[a], distance, used.length);
        }
        double[] nearest =
                used.length == 0 ? start : new DenseQuadratic(metric, gradient, start, bounds).minimiser(point -> {});
        IntStream.range(0, used.length).forEach(a -> b[places[a]] = nearest[a]);
        int intercept = b.length - outputs + output;
        b[intercept] = penalty.clip(
                intercept, Penalty.shrink(b[intercept], penalty.l1[penalty.features] / curvatures[used.length]));
    }

    @Override
    public boolean isSeparable() {
        return false;
    }
}
