package io.schwarz.internal.solvers.models.sparse;

import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import io.schwarz.internal.solvers.linear.Sparsity;

/** Collects the edges of a local Hessian. */
public final class LocalEdges {
    private final IntList first = new IntList();
    private final IntList second = new IntList();

    /**
     * Whether a term on some unknowns is assembled at this position of a neighbourhood. A local problem's reach takes
     * each term once, at the term's earliest position. A share takes the terms whose first unknown it owns.
     */
    public static boolean takes(int[] unknowns, int from, int to, Neighbourhood near, int position, boolean reach) {
        boolean taken = reach || near.position(unknowns[from]) == position;
        for (int e = from; e < to && reach; e++) {
            taken &= near.position(unknowns[e]) >= position;
        }
        return taken;
    }

    /** Adds an edge that is not there yet. */
    public void addNew(int a, int b) {
        first.add(Math.min(a, b));
        second.add(Math.max(a, b));
    }

    /**
     * The edge of each pair within each list, in the order 10, 20, 21, ...; or -1 where neither end is before
     * {@code kept}.
     */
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
