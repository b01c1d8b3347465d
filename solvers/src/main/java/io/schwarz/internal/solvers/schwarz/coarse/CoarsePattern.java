package io.schwarz.internal.solvers.schwarz.coarse;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;

/** Assembles the coarse matrix from the subdomains' entries, whose rows and columns are the same in every pass. */
final class CoarsePattern {
    private final Sparsity sparsity;
    private final int[] targets; // an edge, or for a diagonal entry the complement of its row

    /** From the row and column of each entry. */
    CoarsePattern(int size, IntList pattern) {
        Numbering edges = new Numbering();
        targets = new int[pattern.size() / 2];
        for (int i = 0; i < targets.length; i++) {
            int row = pattern.get(2 * i);
            int column = pattern.get(2 * i + 1);
            targets[i] = row == column ? ~row : edges.add(Sparsity.edge(row, column));
        }
        sparsity = new Sparsity(size, size, edges);
    }

    SymmetricMatrix assemble(DoubleList entries) {
        SymmetricMatrix matrix = new SymmetricMatrix(sparsity);
        for (int i = 0; i < targets.length; i++) {
            if (targets[i] < 0) {
                matrix.excess()[~targets[i]] += entries.get(i);
            } else {
                matrix.coupling()[targets[i]] -= entries.get(i);
            }
        }
        for (int e = 0; e < sparsity.first().length; e++) {
            matrix.excess()[sparsity.first()[e]] -= matrix.coupling()[e];
            matrix.excess()[sparsity.second()[e]] -= matrix.coupling()[e];
        }
        return matrix;
    }
}
