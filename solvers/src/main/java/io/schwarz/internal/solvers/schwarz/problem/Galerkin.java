package io.schwarz.internal.solvers.schwarz.problem;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Forms the Galerkin product P'HP on one subdomain's share of the terms, for Hessians H of one sparsity pattern. The
 * columns of P are the coarse functions. Congruent subdomains use the same instance.
 */
final class Galerkin {
    private static final Workspace.Slot<double[]> PRODUCT = Workspace.doubles();
    private static final Workspace.Slot<double[]> BLOCK = Workspace.doubles();
    private static final Workspace.Slot<double[]> DIAGONAL = Workspace.doubles();

    final SparseRows transpose;
    /** The pattern of the upper triangle of P'HP: entry p is in row {@code low[p]} and column {@code high[p]}. */
    final int[] low;

    final int[] high;

    private final Sparsity sparsity;
    private final SparseRows rows;
    private final int width;
    private @Nullable SparseRows byCouplings;

    Galerkin(Sparsity sparsity, SparseRows rows, int width) {
        this.sparsity = sparsity;
        this.rows = rows;
        this.width = width;
        this.transpose = rows.transposed(width);
        IntList lows = new IntList();
        IntList highs = new IntList();
        if (isNarrow()) {
            boolean[] joined = joined();
            for (int a = 0; a < width; a++) {
                for (int b = a; b < width; b++) {
                    if (joined[a * width + b] || joined[b * width + a]) {
                        lows.add(a);
                        highs.add(b);
                    }
                }
            }
        } else {
            sparseProduct(new SymmetricMatrix(sparsity), null, (a, b, value) -> {
                lows.add(a);
                highs.add(b);
            });
        }
        this.low = lows.toArray();
        this.high = highs.toArray();
    }

    /** With few functions, H P is fastest as a dense matrix. */
    private boolean isNarrow() {
        return width <= 128 && (long) sparsity.size() * width <= 4_000_000;
    }

    private boolean[] joined() {
        boolean[] joined = new boolean[width * width];
        for (int i = 0; i < sparsity.size(); i++) {
            join(i, i, joined);
        }
        for (int e = 0; e < sparsity.first().length; e++) {
            join(sparsity.first()[e], sparsity.second()[e], joined);
        }
        return joined;
    }

    private void join(int i, int j, boolean[] joined) {
        for (int a = rows.start()[i]; a < rows.start()[i + 1]; a++) {
            for (int b = rows.start()[j]; b < rows.start()[j + 1]; b++) {
                joined[rows.columns()[a] * width + rows.columns()[b]] = true;
            }
        }
    }

    private interface Visitor {
        void entry(int a, int b, double value);
    }

    /** Visits the upper triangle of P' M H M P, in a pattern and an order that do not depend on the values. */
    private void sparseProduct(SymmetricMatrix h, double @Nullable [] mask, Visitor visitor) {
        SparseRows masked = mask == null ? h.rows() : h.rows().scaled(mask, mask);
        SparseRows product = transpose.times(masked.times(rows));
        for (int a = 0; a < width; a++) {
            for (int e = product.start()[a]; e < product.start()[a + 1]; e++) {
                if (product.columns()[e] >= a) {
                    visitor.entry(a, product.columns()[e], product.values()[e]);
                }
            }
        }
    }

    /**
     * Tabulates each entry as a sum over the edges of coupling * (jump of function a) * (jump of function b). That is
     * ten times as fast to apply, and worth its memory where subdomains share it.
     */
    void tabulate() {
        if (byCouplings != null || !isNarrow()) {
            return;
        }
        int[] start = new int[low.length + 1];
        IntList edges = new IntList();
        DoubleList products = new DoubleList();
        for (int p = 0; p < low.length; p++) {
            double[] a = new double[sparsity.size()];
            double[] b = new double[sparsity.size()];
            transpose.addRow(low[p], 1, a, 0);
            transpose.addRow(high[p], 1, b, 0);
            for (int e = 0; e < sparsity.first().length; e++) {
                double product = (a[sparsity.first()[e]] - a[sparsity.second()[e]])
                        * (b[sparsity.first()[e]] - b[sparsity.second()[e]]);
                if (product != 0) {
                    edges.add(e);
                    products.add(product);
                }
            }
            start[p + 1] = edges.size();
        }
        byCouplings = new SparseRows(start, edges.toArray(), products.toArray());
    }

    /** Appends the entries of P' M H M P at the pairs. M is a diagonal of zeros and ones, or the identity if null. */
    void append(SymmetricMatrix h, double @Nullable [] mask, DoubleList entries, Workspace workspace) {
        SparseRows table = byCouplings;
        if (table != null && (mask == null || allAre(1, mask)) && allAre(0, h.excess())) {
            for (int p = 0; p < low.length; p++) {
                entries.add(table.times(p, h.coupling()));
            }
            return;
        }
        if (!isNarrow()) {
            sparseProduct(h, mask, (a, b, value) -> entries.add(value));
            return;
        }
        double[] product = timesRows(h, mask, workspace);
        double[] block = workspace.zeros(BLOCK, width);
        for (int p = 0; p < low.length; ) {
            int a = low[p];
            Arrays.fill(block, a, width, 0);
            addColumnProduct(a, product, block);
            for (; p < low.length && low[p] == a; p++) {
                entries.add(block[high[p]]);
            }
        }
    }

    private boolean allAre(double value, double[] entries) {
        for (int i = 0; i < sparsity.size(); i++) {
            if (entries[i] != value) {
                return false;
            }
        }
        return true;
    }

    /** M H M P as a dense matrix, row by row. */
    private double[] timesRows(SymmetricMatrix h, double @Nullable [] mask, Workspace workspace) {
        int size = sparsity.size();
        int[] first = sparsity.first();
        int[] second = sparsity.second();
        double[] product = workspace.zeros(PRODUCT, size * width);
        double[] diagonal = h.diagonal(workspace.doubles(DIAGONAL, size));
        for (int e = 0; e < first.length; e++) {
            if (mask == null || mask[first[e]] * mask[second[e]] != 0) {
                rows.addRow(second[e], -h.coupling()[e], product, first[e] * width);
                rows.addRow(first[e], -h.coupling()[e], product, second[e] * width);
            }
        }
        for (int i = 0; i < size; i++) {
            rows.addRow(i, mask == null ? diagonal[i] : mask[i] * diagonal[i], product, i * width);
        }
        return product;
    }

    private void addColumnProduct(int a, double[] product, double[] block) {
        for (int e = transpose.start()[a]; e < transpose.start()[a + 1]; e++) {
            int row = transpose.columns()[e] * width;
            double value = transpose.values()[e];
            for (int b = a; b < width; b++) {
                block[b] += value * product[row + b];
            }
        }
    }
}
