package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.iterative.Preconditioner;
import io.schwarz.internal.solvers.linear.laplacian.ApproximateCholesky;
import io.schwarz.internal.solvers.models.regression.factors.BatchedGradients;
import io.schwarz.internal.solvers.models.regression.factors.SparseGram;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves with S = Z'hPZ plus a diagonal, by conjugate gradients on the driver. If S is small, one pass assembles it and the iterations need
 * no job. If the groups mix the levels so well that S fills in, each product is a pass, but few are needed.
 *
 * <p>The first preconditioner is the diagonal. If that is slow, it gives way to additive Schwarz over the factors: each one's own block of S
 * is a graph Laplacian, and is solved by approximate Cholesky.
 */
final class SchurComplement {
    /** The diagonal is kept while so many iterations bring the size of the residual down to this share. */
    private static final int TRIAL = 5;

    private static final double BRISK = 0.01;
    private static final int MOST_ITERATIONS = 2000;

    /** The most entries of a matrix that is brought to the driver. */
    private static final double MOST_ENTRIES = 6e6;

    /** How S is held, which the sizes alone decide. The entries are those of S, if it is assembled. */
    record Plan(boolean assembled, double entries) {
        /** A product with S should cost less than a pass. On Spark a pass also costs a job, which is worth two million entries. */
        static Plan of(Design design) {
            SchurAssembly.Size size = SchurAssembly.Size.of(design.panels());
            double cells = (double) design.census().rows() * design.index().others().length;
            // The probes of random effects need many more products.
            double share = design.factors().fixed() < design.factors().count() ? 2 : 0.5;
            double worth = Math.min(MOST_ENTRIES, share * cells + (design.inProcess() ? 2e4 : 2e6));
            return new Plan(size.entries() <= worth && size.work() <= 100 * cells + 2e7, size.entries());
        }
    }

    /** Solutions and their residuals. */
    record Solved(List<double[]> solutions, List<double[]> residuals) {}

    private final Design design;
    private final Panels.Held curvatures;
    private final double[] added;
    private final @Nullable SparseRows matrix;
    private Preconditioner preconditioner;
    private boolean blocks;
    private boolean converged = true;

    SchurComplement(Design design, Plan plan, Expansion expansion) {
        this.design = design;
        curvatures = expansion.held;
        added = expansion.added();
        LevelIndex index = design.index();
        int levels = design.levels();
        matrix = levels == 0
                ? SparseRows.empty(0)
                : !plan.assembled
                        ? null
                        : design.panels()
                                .reduce(
                                        in -> new SchurAssembly(in, index).whole(),
                                        SparseGram::sum,
                                        1.5 * plan.entries,
                                        List.of(),
                                        List.of(curvatures));
        double[] diagonal = matrix != null
                ? matrix.diagonal()
                : design.panels()
                        .sum(in -> new SchurAssembly(in, index).diagonal(), levels, List.of(), List.of(curvatures));
        Dense.add(diagonal, added);
        preconditioner = (r, z) -> Arrays.setAll(z, level -> r[level] / diagonal[level]);
    }

    /** The name of how it solves, for the summary. */
    String name() {
        return blocks ? "schwarz-laplacians" : "schur-diagonal";
    }

    /** Whether every solve so far has met its tolerance. */
    boolean hasConverged() {
        return converged;
    }

    /** See {@link BatchedGradients} for the share and the floors. */
    Solved solve(List<double[]> rights, double share, double[] floors) {
        BatchedGradients gradients = new BatchedGradients(this::times, preconditioner, rights, share, floors);
        double expected = BRISK;
        while (!blocks && !gradients.advance(TRIAL)) {
            if (gradients.remaining() > expected) {
                blocks = true;
                preconditioner = new ApproximateCholesky(laplacians(), 0);
                gradients.restart(preconditioner);
            }
            expected *= BRISK;
        }
        converged &= gradients.advance(MOST_ITERATIONS);
        return new Solved(
                IntStream.range(0, rights.size()).mapToObj(gradients::solution).toList(),
                IntStream.range(0, rights.size()).mapToObj(gradients::residual).toList());
    }

    private List<double[]> times(List<double[]> vectors) {
        int levels = design.levels();
        SparseRows assembled = matrix;
        List<double[]> products = assembled != null
                ? vectors.parallelStream()
                        .map(x -> SparseGram.times(assembled, x))
                        .toList()
                : onRows(vectors);
        for (int k = 0; k < vectors.size(); k++) {
            double[] x = vectors.get(k);
            double[] product = products.get(k);
            for (int level = 0; level < levels; level++) {
                product[level] += added[level] * x[level];
            }
        }
        return products;
    }

    private List<double[]> onRows(List<double[]> vectors) {
        int levels = design.levels();
        double[] all = new double[Math.multiplyExact(vectors.size(), levels)];
        IntStream.range(0, vectors.size()).forEach(k -> System.arraycopy(vectors.get(k), 0, all, k * levels, levels));
        double[] sums = design.panels()
                .sum(in -> SchurAssembly.times(in, levels), all.length, List.of(all), List.of(curvatures));
        return IntStream.range(0, vectors.size())
                .mapToObj(k -> Arrays.copyOfRange(sums, k * levels, (k + 1) * levels))
                .toList();
    }

    /** All the factors' own blocks, as one matrix. */
    private SparseRows laplacians() {
        LevelIndex index = design.index();
        if (matrix == null) {
            double edges = (double) design.census().rows() / design.panels().partitions();
            return SparseGram.sum(List.of(
                    SparseRows.diagonalOf(added),
                    design.panels()
                            .reduce(
                                    in -> new SchurAssembly(in, index).sampledBlocks(in.partition()),
                                    SparseGram::sum,
                                    1.5 * edges,
                                    List.of(),
                                    List.of(curvatures))));
        }
        int[] first = index.first();
        return SparseGram.sum(List.of(
                SparseRows.diagonalOf(added),
                SparseRows.stacked(IntStream.range(0, first.length - 1)
                        .mapToObj(f -> Objects.requireNonNull(matrix)
                                .rows(
                                        IntStream.range(first[f], first[f + 1]).toArray(),
                                        column -> column >= first[f] ? column : -1))
                        .toList())));
    }
}
