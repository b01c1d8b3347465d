package io.schwarz.internal.solvers.models.regression.factors;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.iterative.Preconditioner;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.rows.BlockElimination;
import io.schwarz.internal.solvers.models.regression.rows.Levels;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.PartialSum;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The Hessian of a model of categories as a sparse matrix: each pair of categories has a cross-table of its rows' curvatures. One pass
 * assembles it, and Newton's system is then solved on the driver by conjugate gradients, with no further pass.
 *
 * @param tables lower triangles on the features and the intercept. One output has one. Several classes have one for each pair k above l,
 *     weighted by p_k p_l, and the Hessian is their Laplacian.
 */
public record CrossTables(List<SparseRows> tables, int outputs) {
    /** The residual falls by the root of this. Newton's method gains no more from a step. */
    private static final double SHARE = 1e-7;

    /** So many iterations cost about as much as factorising the Laplacians. */
    private static final int ON_DIAGONAL = 60;

    private static final int MOST_ITERATIONS = 1000;
    private static final double MOST_NUMBERS = 6e7;

    /** What one pass finds: the sums and the product of an {@link ObjectivePass}, and the tables. */
    public record Measured(PartialSum.Total total, CrossTables tables) {}

    private record Part(PartialSum sums, ArrayList<SparseRows> tables) implements Serializable {
        static Part sum(List<Part> parts) {
            return new Part(
                    PartialSum.sum(parts.stream().map(Part::sums).toList()),
                    CrossTablePass.sum(parts.stream().map(Part::tables).toList()));
        }
    }

    /** At the coefficients b. The tables have up to so many entries each. */
    public static Measured measure(TrainingRows rows, double[] b, double entries) {
        Family family = rows.family();
        double weight = rows.moments().weight();
        int size = rows.moments().width() + 1;
        List<Part> parts = rows.engine()
                .sums(
                        in -> {
                            CrossTablePass pass =
                                    new CrossTablePass(family, in.rows().features(), size);
                            return new Part(pass.over(in.rows(), in.shared(), weight, true), pass.tables());
                        },
                        Part::sum,
                        b.length + 1.5 * entries * count(family.outputs()),
                        List.of(b),
                        List.of());
        return new Measured(
                PartialSum.total(parts.stream().map(Part::sums).toList(), family.outputs(), new double[b.length]),
                new CrossTables(
                        CrossTablePass.sum(parts.stream().map(Part::tables).toList()), family.outputs()));
    }

    /**
     * A bound on the entries of each table, or 0 if the tables would take more than so many numbers, or the time of more than a few dozen
     * passes. Two categories meet in at most as many pairs of levels as there are rows.
     */
    public static double entriesIfAffordable(Moments moments, List<Levels> categories, int outputs, double room) {
        double numbers = moments.width()
                + 1.0
                - categories.stream().mapToDouble(Levels::count).sum();
        double perRow = 1 + moments.entries() / moments.rows();
        if (categories.isEmpty()
                || moments.isDense()
                || count(outputs) * perRow * perRow > 30 * outputs * (8 + perRow)) {
            return 0;
        }
        double entries = (1 + numbers) * (moments.width() + 1);
        for (int a = 0; a < categories.size(); a++) {
            for (int b = 0; b < a; b++) {
                entries += Math.min(
                        moments.rows(),
                        (double) categories.get(a).count() * categories.get(b).count());
            }
        }
        // An entry is a number and its column.
        return entries <= 4 * moments.entries() && 1.5 * count(outputs) * entries <= Math.min(room, MOST_NUMBERS)
                ? entries
                : 0;
    }

    /** How many tables so many outputs have. */
    static int count(int outputs) {
        return Math.max(1, outputs * (outputs - 1) / 2);
    }

    /** Solves for a right side over all coefficients, with a ridge added to the diagonal. The solution is 0 at the fixed features. */
    public double[] solve(List<Levels> categories, BitSet fixed, BlockElimination.Ridge ridge, double[] right) {
        double[] ridges = new double[right.length];
        List<SchurPreconditioner> blocks = IntStream.range(0, outputs)
                .parallel()
                .mapToObj(k -> {
                    SparseRows own = ofOutput(k);
                    double[] added = own.diagonal();
                    for (int j = 0; j < added.length; j++) {
                        added[j] = ridge.at(j * outputs + k, added[j]);
                        ridges[j * outputs + k] = added[j];
                    }
                    return new SchurPreconditioner(own, added, categories, fixed);
                })
                .toList();
        Preconditioner preconditioner = (r, z) -> precondition(blocks, r, z);
        BatchedGradients gradients = new BatchedGradients(
                directions -> List.of(times(directions.get(0), ridges)),
                preconditioner,
                List.of(right),
                SHARE,
                new double[1]);
        if (!gradients.advance(ON_DIAGONAL)) {
            blocks.parallelStream().forEach(SchurPreconditioner::factoriseLaplacians);
            gradients.restart(preconditioner);
            gradients.advance(MOST_ITERATIONS);
        }

        return gradients.solution(0);
    }

    /** One output's own block of the Hessian. */
    private SparseRows ofOutput(int k) {
        return outputs == 1
                ? tables.get(0)
                : SparseGram.sum(IntStream.range(0, outputs)
                        .filter(l -> l != k)
                        .mapToObj(l -> table(k, l))
                        .toList());
    }

    private SparseRows table(int k, int l) {
        return k < l ? table(l, k) : tables.get(k * (k - 1) / 2 + l);
    }

    private double[] times(double[] x, double[] ridges) {
        double[] product = outputs == 1 ? SparseGram.times(tables.get(0), x) : new double[x.length];
        for (int k = 1; k < outputs; k++) {
            int upper = k;
            double[] own = column(x, k);
            List<double[]> flows = IntStream.range(0, k)
                    .parallel()
                    .mapToObj(l -> SparseGram.times(table(upper, l), Dense.combine(1, own, -1, column(x, l))))
                    .toList();
            for (int l = 0; l < k; l++) {
                double[] flow = flows.get(l);
                for (int j = 0; j < flow.length; j++) {
                    product[j * outputs + k] += flow[j];
                    product[j * outputs + l] -= flow[j];
                }
            }
        }
        for (int i = 0; i < x.length; i++) {
            product[i] += ridges[i] * x[i];
        }
        return product;
    }

    private double[] column(double[] x, int k) {
        double[] own = new double[x.length / outputs];
        Arrays.setAll(own, j -> x[j * outputs + k]);
        return own;
    }

    /** A shift of a feature for all classes alike changes no probability, so it is taken out before and after. */
    private void precondition(List<SchurPreconditioner> blocks, double[] r, double[] z) {
        double[] centred = r.clone();
        removeShifts(centred);
        IntStream.range(0, outputs).parallel().forEach(k -> {
            double[] solved = new double[r.length / outputs];
            blocks.get(k).apply(column(centred, k), solved);
            for (int j = 0; j < solved.length; j++) {
                z[j * outputs + k] = solved[j];
            }
        });
        removeShifts(z);
    }

    private void removeShifts(double[] x) {
        if (outputs > 1) {
            Dense.centreRuns(x, outputs);
        }
    }
}
