package io.schwarz.internal.solvers.engine;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.partitioners.coarse.CoarseSpace;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Hessian;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.problem.Terms;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of the coarse space's matrix P at the entries of a share, with the coarse functions numbered locally. */
public final class Restriction {
    private static final Workspace.Slot<double[]> PRODUCT = Workspace.doubles();
    private static final Workspace.Slot<double[]> SMALL = Workspace.doubles();
    private static final Workspace.Slot<double[]> DIAGONAL = Workspace.doubles();

    /** Rows that are equal by content, so that the subdomains of a grid can share them. */
    private record Rows(Sparsity sparsity, int[] start, int[] columns, double[] values) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Rows rows
                    && sparsity == rows.sparsity
                    && Arrays.equals(start, rows.start)
                    && Arrays.equals(columns, rows.columns)
                    && Arrays.equals(values, rows.values);
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(sparsity) + 31 * columns.length;
        }
    }

    private final int[] functions;
    private final Rows rows;
    private final int[] pairs; // a * width + b for the functions a <= b that the Hessian can join

    private Restriction(int[] functions, Rows rows, int[] pairs) {
        this.functions = functions;
        this.rows = rows;
        this.pairs = pairs;
    }

    /** Adds P' v to a coarse vector that begins at {@code offset}. */
    public void addRestricted(double[] v, double[] coarse, int offset, Workspace workspace) {
        double[] sums = workspace.zeros(SMALL, functions.length);
        for (int i = 0; i < rows.start.length - 1; i++) {
            for (int e = rows.start[i]; e < rows.start[i + 1]; e++) {
                sums[rows.columns[e]] += rows.values[e] * v[i];
            }
        }
        for (int a = 0; a < functions.length; a++) {
            coarse[offset + functions[a]] += sums[a];
        }
    }

    /** Appends the row and column of each entry that {@link #appendProduct} gives. */
    public void appendPattern(IntList pattern) {
        for (int pair : pairs) {
            pattern.add(functions[pair / functions.length]);
            pattern.add(functions[pair % functions.length]);
        }
    }

    /** Appends the upper triangle of P' M H M P, where M is a diagonal of zeros and ones, or the identity if null. */
    public void appendProduct(Hessian h, double @Nullable [] mask, DoubleList entries, Workspace workspace) {
        int width = functions.length;
        int size = rows.sparsity.size();
        int[] first = rows.sparsity.first();
        int[] second = rows.sparsity.second();
        double[] product = workspace.zeros(PRODUCT, size * width); // H M P, row by row
        double[] diagonal = workspace.doubles(DIAGONAL, size);
        System.arraycopy(h.excess(), 0, diagonal, 0, size);
        for (int e = 0; e < first.length; e++) {
            double coupling = h.coupling()[e];
            diagonal[first[e]] += coupling;
            diagonal[second[e]] += coupling;
            if (mask == null || mask[first[e]] * mask[second[e]] != 0) {
                addRow(second[e], -coupling, product, first[e] * width);
                addRow(first[e], -coupling, product, second[e] * width);
            }
        }
        double[] block = workspace.zeros(SMALL, width * width);
        for (int i = 0; i < size; i++) {
            if (mask == null || mask[i] != 0) {
                addRow(i, diagonal[i], product, i * width);
                for (int e = rows.start[i]; e < rows.start[i + 1]; e++) {
                    int a = rows.columns[e];
                    for (int b = a; b < width; b++) {
                        block[a * width + b] += rows.values[e] * product[i * width + b];
                    }
                }
            }
        }
        for (int pair : pairs) {
            entries.add(block[pair]);
        }
    }

    private void addRow(int row, double factor, double[] target, int offset) {
        for (int e = rows.start[row]; e < rows.start[row + 1]; e++) {
            target[offset + rows.columns[e]] += factor * rows.values[e];
        }
    }

    static final class Builder {
        private final CoarseSpace space;
        private final Map<Rows, Restriction> known = new HashMap<>();

        Builder(CoarseSpace space) {
            this.space = space;
        }

        Restriction of(Terms share) {
            int[] entries = share.entries();
            int[] rowFunctions = new int[space.longestRow()];
            double[] rowValues = new double[space.longestRow()];
            int[] start = new int[entries.length + 1];
            int[] columns = new int[entries.length * rowFunctions.length];
            double[] values = new double[columns.length];
            Numbering functions = new Numbering();
            for (int i = 0, e = 0; i < entries.length; i++) {
                int length = space.row(entries[i], rowFunctions, rowValues);
                for (int k = 0; k < length; k++, e++) {
                    columns[e] = functions.add(rowFunctions[k]);
                    values[e] = rowValues[k];
                }
                start[i + 1] = e;
            }
            int count = start[entries.length];
            Rows rows = new Rows(share.sparsity(), start, Arrays.copyOf(columns, count), Arrays.copyOf(values, count));
            Restriction twin = known.computeIfAbsent(
                    rows, key -> new Restriction(functions.intKeys(), key, pairs(key, functions.size())));
            return new Restriction(functions.intKeys(), twin.rows, twin.pairs);
        }

        private static int[] pairs(Rows rows, int width) {
            boolean[] joined = new boolean[width * width];
            for (int i = 0; i < rows.sparsity.size(); i++) {
                join(rows, i, i, width, joined);
            }
            for (int e = 0; e < rows.sparsity.first().length; e++) {
                join(rows, rows.sparsity.first()[e], rows.sparsity.second()[e], width, joined);
            }
            return IntStream.range(0, joined.length)
                    .filter(pair -> pair / width <= pair % width
                            && (joined[pair] || joined[pair % width * width + pair / width]))
                    .toArray();
        }

        private static void join(Rows rows, int i, int j, int width, boolean[] joined) {
            for (int a = rows.start[i]; a < rows.start[i + 1]; a++) {
                for (int b = rows.start[j]; b < rows.start[j + 1]; b++) {
                    joined[rows.columns[a] * width + rows.columns[b]] = true;
                }
            }
        }
    }
}
