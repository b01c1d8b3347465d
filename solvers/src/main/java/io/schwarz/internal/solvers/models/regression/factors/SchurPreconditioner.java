package io.schwarz.internal.solvers.models.regression.factors;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.dense.DenseMatrix;
import io.schwarz.internal.solvers.linear.iterative.Preconditioner;
import io.schwarz.internal.solvers.linear.laplacian.ApproximateCholesky;
import io.schwarz.internal.solvers.linear.laplacian.CliqueSampler;
import io.schwarz.internal.solvers.models.regression.rows.Levels;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An approximate inverse of a sparse Hessian (D C; C' A), where D is the diagonal block of the category with the most levels. That is
 * eliminated exactly. The Schur complement A - C' inverse(D) C is solved by additive Schwarz: the numbers and the smallest categories share
 * one dense block, and each other category has a Laplacian, which is solved by approximate Cholesky. Until that is asked for, the Laplacians keep only their diagonal, which is enough where levels mix well.
 */
final class SchurPreconditioner implements Preconditioner {
    /** The most features in the dense block. Any further numbers keep only their diagonal. */
    private static final int DENSE = 400;

    // The blocks that a feature can be in. Those of the Laplacians follow.
    private static final int FIXED = -3;
    private static final int ELIMINATED = -2;
    private static final int IN_DENSE = -1;

    private final Levels largest;
    private final int[] blocks;
    private final double[] inversePivots;

    /** C, with a row for each level of the largest category. */
    private final SparseRows couplings;

    private final int[] dense;
    private final DenseMatrix denseBlock;
    private final double[] diagonal;
    private Preconditioner laplacians;
    private final BitSet none = new BitSet();
    private final Workspace workspace = new Workspace();

    /** Of a lower triangle, to whose diagonal the ridges are added. The fixed features are left out. */
    SchurPreconditioner(SparseRows lower, double[] ridges, List<Levels> categories, BitSet fixed) {
        List<Levels> bySize = categories.stream()
                .sorted(Comparator.comparingInt(Levels::count))
                .toList();
        largest = bySize.get(bySize.size() - 1);
        blocks = blocks(lower.rows(), bySize, fixed);
        dense = IntStream.range(0, blocks.length)
                .filter(j -> blocks[j] == IN_DENSE)
                .toArray();
        diagonal = Dense.combine(1, lower.diagonal(), 1, ridges);
        inversePivots = largest.features()
                .mapToDouble(j -> fixed.get(j) ? 0 : 1 / diagonal[j])
                .toArray();
        couplings = couplings(lower);
        denseBlock = denseBlock(lower, ridges);
        double[] reduced = diagonal.clone();
        for (int level = 0; level < inversePivots.length; level++) {
            for (int e = couplings.start()[level]; e < couplings.start()[level + 1]; e++) {
                reduced[couplings.columns()[e]] -=
                        couplings.values()[e] * couplings.values()[e] * inversePivots[level];
            }
        }
        laplacians = (r, z) -> Arrays.setAll(z, j -> blocks[j] > IN_DENSE && reduced[j] > 0 ? r[j] / reduced[j] : 0);
    }

    void factoriseLaplacians() {
        laplacians = new ApproximateCholesky(laplacians(), 0);
    }

    private static int[] blocks(int size, List<Levels> bySize, BitSet fixed) {
        int[] blocks = new int[size];
        Arrays.fill(blocks, IN_DENSE);
        for (int c = 0; c < bySize.size(); c++) {
            Levels levels = bySize.get(c);
            Arrays.fill(
                    blocks, levels.first(), levels.first() + levels.count(), c == bySize.size() - 1 ? ELIMINATED : c);
        }
        int room = DENSE;
        for (int j = size - 1; j >= 0; j--) {
            blocks[j] = blocks[j] == IN_DENSE && room-- <= 0 ? bySize.size() + j : blocks[j];
        }
        for (Levels levels : bySize.subList(0, bySize.size() - 1)) {
            room -= levels.count();
            if (room >= 0) {
                Arrays.fill(blocks, levels.first(), levels.first() + levels.count(), IN_DENSE);
            }
        }
        fixed.stream().forEach(j -> blocks[j] = FIXED);
        return blocks;
    }

    /** Each row has its entries by rising feature, so those of one category stand together. */
    private SparseRows couplings(SparseRows lower) {
        IntList owners = new IntList();
        IntList levels = new IntList();
        DoubleList values = new DoubleList();
        for (int row = 0; row < lower.rows(); row++) {
            for (int e = lower.start()[row]; e < lower.start()[row + 1]; e++) {
                int level = blocks[row] == ELIMINATED ? row : lower.columns()[e];
                int other = row + lower.columns()[e] - level;
                if (blocks[level] == ELIMINATED && blocks[other] >= IN_DENSE) {
                    owners.add(other);
                    levels.add(level - largest.first());
                    values.add(lower.values()[e]);
                }
            }
        }
        Buckets byFeature = Buckets.invert(owners.toArray(), 1, blocks.length);
        return new SparseRows(
                        byFeature.start(),
                        Arrays.stream(byFeature.items()).map(levels::get).toArray(),
                        Dense.pick(values.toArray(), byFeature.items()))
                .transposed(largest.count());
    }

    private DenseMatrix denseBlock(SparseRows lower, double[] ridges) {
        int[] places = new int[blocks.length];
        double[][] block = new double[dense.length][dense.length];
        for (int a = 0; a < dense.length; a++) {
            places[dense[a]] = a;
            block[a][a] = ridges[dense[a]];
            for (int e = lower.start()[dense[a]]; e < lower.start()[dense[a] + 1]; e++) {
                if (blocks[lower.columns()[e]] == IN_DENSE) {
                    block[a][places[lower.columns()[e]]] += lower.values()[e];
                }
            }
        }
        SparseRows own = couplings.rows(
                IntStream.range(0, largest.count()).toArray(), j -> blocks[j] == IN_DENSE ? places[j] : -1);
        for (int level = 0; level < own.rows(); level++) {
            for (int e = own.start()[level]; e < own.start()[level + 1]; e++) {
                double factor = own.values()[e] * inversePivots[level];
                double[] row = block[own.columns()[e]];
                for (int f = own.start()[level]; f <= e; f++) {
                    row[own.columns()[f]] -= factor * own.values()[f];
                }
            }
        }
        return DenseMatrix.of(dense.length, (row, column) -> block[row][column]);
    }

    /** All the Laplacians as one matrix, in which the other features have empty rows. */
    private SparseRows laplacians() {
        SparseGram matrix = new SparseGram(blocks.length);
        SparseSum clique = new SparseSum(blocks.length);
        CliqueSampler sampler = new CliqueSampler(0);
        int[] columns = couplings.columns();
        for (int level = 0; level < couplings.rows(); level++) {
            for (int e = couplings.start()[level], end = couplings.start()[level + 1]; e < end; e++) {
                if (blocks[columns[e]] > IN_DENSE) {
                    clique.add(columns[e], Math.abs(couplings.values()[e]));
                    if (e + 1 == end || blocks[columns[e + 1]] != blocks[columns[e]]) {
                        clique.eliminateBySample(1 / inversePivots[level], sampler, matrix);
                        clique.length = 0;
                    }
                }
            }
        }
        IntStream.range(0, blocks.length).filter(j -> blocks[j] > IN_DENSE).forEach(j -> matrix.add(j, j, diagonal[j]));
        return matrix.lower();
    }

    @Override
    public void apply(double[] r, double[] z) {
        double[] reduced = r.clone();
        for (int level = 0; level < inversePivots.length; level++) {
            couplings.addRow(level, -r[largest.first() + level] * inversePivots[level], reduced, 0);
        }
        laplacians.apply(reduced, z);
        double[] x = Dense.pick(reduced, dense);
        denseBlock.solve(x, none, workspace);
        for (int a = 0; a < dense.length; a++) {
            z[dense[a]] = x[a];
        }
        for (int level = 0; level < inversePivots.length; level++) {
            z[largest.first() + level] =
                    (r[largest.first() + level] - couplings.times(level, z)) * inversePivots[level];
        }
    }
}
