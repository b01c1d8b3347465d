package io.schwarz.internal.solvers.models.sparse;

import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import io.schwarz.internal.solvers.linear.Sparsity;

/** Collects the edges of a local Hessian. */
public final class LocalEdges {
    private final IntList first = new IntList();
    private final IntList second = new IntList();

    /**
     * The terms that are assembled at the first {@code inner} vertices of a neighbourhood. A reach takes each term that
     * touches them once, at its earliest position. A share takes the terms whose first unknown it owns.
     *
     * @param terms the unknowns of each term
     * @param termsAt its transpose
     */
    public static int[] termsOf(SparseRows terms, SparseRows termsAt, Neighbourhood near, int inner, boolean reach) {
        IntList found = new IntList();
        for (int i = 0; i < inner; i++) {
            for (int at = termsAt.start()[near.member(i)]; at < termsAt.start()[near.member(i) + 1]; at++) {
                int term = termsAt.columns()[at];
                boolean taken = reach || near.position(terms.columns()[terms.start()[term]]) == i;
                for (int e = terms.start()[term]; e < terms.start()[term + 1] && reach; e++) {
                    taken &= near.position(terms.columns()[e]) >= i;
                }
                if (taken) {
                    found.add(term);
                }
            }
        }
        return found.toArray();
    }

    /** Adds an edge that is not there yet. */
    public void addNew(int a, int b) {
        first.add(Math.min(a, b));
        second.add(Math.max(a, b));
    }

    /** The edge of each pair in each list, in the order 10, 20, 21, ...; -1 if neither end is below {@code kept}. */
    public int[] within(int[] start, int[] positions, int kept) {
        Numbering known = new Numbering();
        for (int e = 0; e < first.size() && positions.length > 0; e++) {
            known.add(Sparsity.edge(first.get(e), second.get(e)));
        }
        IntList edges = new IntList();
        for (int list = 0; list + 1 < start.length; list++) {
            for (int a = start[list]; a < start[list + 1]; a++) {
                for (int b = start[list]; b < a; b++) {
                    int edge = Math.min(positions[a], positions[b]) < kept
                            ? known.add(Sparsity.edge(positions[a], positions[b]))
                            : -1;
                    if (edge == first.size()) {
                        addNew(positions[a], positions[b]);
                    }
                    edges.add(edge);
                }
            }
        }
        return edges.toArray();
    }

    public Sparsity sparsity(int size, int free) {
        return new Sparsity(size, free, first.toArray(), second.toArray());
    }
}
