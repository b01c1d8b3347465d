package io.schwarz.internal.solvers.schwarz.problem;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.coarse.CoarseSpace;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The restriction P' to the coarse space, from the entries of one subdomain's share of the terms. */
public final class Restriction {
    private final int[] functions;
    private final Galerkin local;

    private Restriction(int[] functions, Galerkin local) {
        this.functions = functions;
        this.local = local;
    }

    /** Adds P' v to a coarse vector that begins at {@code offset}. */
    public void addRestricted(double[] v, double[] coarse, int offset) {
        for (int a = 0; a < functions.length; a++) {
            coarse[offset + functions[a]] += local.transpose.times(a, v);
        }
    }

    /** Appends the row and column of each entry that {@link #appendProduct} gives. */
    public void appendPattern(IntList pattern) {
        for (int p = 0; p < local.low.length; p++) {
            pattern.add(functions[local.low[p]]);
            pattern.add(functions[local.high[p]]);
        }
    }

    /** Appends a triangle of P' M H M P, where M is a diagonal of zeros and ones, or the identity if null. */
    public void appendProduct(SymmetricMatrix h, double @Nullable [] mask, DoubleList entries, Workspace workspace) {
        local.append(h, mask, entries, workspace);
    }

    static final class Builder {
        private final CoarseSpace space;
        private final Map<Sparsity, Map<SparseRows, Galerkin>> known = new IdentityHashMap<>();

        Builder(CoarseSpace space) {
            this.space = space;
        }

        Restriction of(Terms share) {
            Numbering functions = new Numbering();
            SparseRows rows = rows(share.entries(), functions);
            Map<SparseRows, Galerkin> alike = known.computeIfAbsent(share.sparsity(), sparsity -> new HashMap<>());
            Galerkin local = alike.get(rows);
            if (local == null) {
                local = new Galerkin(share.sparsity(), rows, functions.size());
                alike.put(rows, local);
            } else {
                local.tabulate();
            }
            return new Restriction(functions.intKeys(), local);
        }

        private SparseRows rows(int[] entries, Numbering functions) {
            int[] rowFunctions = new int[space.longestRow()];
            double[] rowValues = new double[space.longestRow()];
            int[] start = new int[entries.length + 1];
            int[] columns = new int[entries.length * rowFunctions.length];
            double[] values = new double[columns.length];
            int count = 0;
            for (int i = 0; i < entries.length; i++) {
                int length = space.row(entries[i], rowFunctions, rowValues);
                for (int k = 0; k < length; k++, count++) {
                    columns[count] = functions.add(rowFunctions[k]);
                    values[count] = rowValues[k];
                }
                start[i + 1] = count;
            }
            return new SparseRows(start, Arrays.copyOf(columns, count), Arrays.copyOf(values, count));
        }
    }
}
