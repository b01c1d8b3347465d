package io.schwarz.internal.solvers.graph;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.runtime.Doubles;
import io.schwarz.internal.solvers.runtime.Parts;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;

/**
 * One partition's rows of a symmetric matrix, seen as a graph. Its own nodes are numbered first, and then the ghosts of its {@link Halo}.
 *
 * @param keys those of its own nodes and its ghosts
 * @param rows the entries beside the diagonal, of which none is 0
 */
public record GraphPart(long[] keys, double[] diagonal, SparseRows rows, Halo halo) implements Serializable {
    /** How many nodes it owns. */
    public int size() {
        return diagonal.length;
    }

    /** Extends a label of each own node to the ghosts. It costs one exchange. */
    public static Parts<long[]> withGhosts(Parts<GraphPart> graph, Parts<long[]> labels) {
        Parts<ArrayList<long[]>> received = graph.with(labels, (part, own) -> new HashMap<>(part.halo.send(own)))
                .exchange(graph.count(), (from, messages) -> messages);
        return graph.with(labels, received, (part, own, messages) -> part.halo.extended(own, part.size(), messages));
    }

    /** The messages that bring some columns to the ghosts. {@link Halo#extended} reads them. */
    public static Parts<ArrayList<Doubles>> halos(Parts<GraphPart> graph, Parts<double[][]> columns) {
        return graph.with(columns, (part, own) -> new HashMap<>(part.halo.send(own)))
                .exchange(graph.count(), (from, messages) -> messages);
    }

    /** Extends a number of each own node to the ghosts. */
    public static Parts<double[]> extended(Parts<GraphPart> graph, Parts<double[]> values) {
        Parts<double[][]> columns = values.map(own -> new double[][] {own});
        return graph.with(
                columns, halos(graph, columns), (part, own, messages) -> part.halo.extended(own, 0, messages));
    }

    /** The same pattern with other numbers. */
    public GraphPart with(double[] loops, double[] values) {
        return new GraphPart(keys, loops, new SparseRows(rows.start(), rows.columns(), values), halo);
    }

    /** The Laplacian of its entries: the same with a diagonal that makes each row add up to 0. */
    public GraphPart withDegrees() {
        double[] degrees = new double[size()];
        for (int i = 0; i < degrees.length; i++) {
            for (int e = rows.start()[i]; e < rows.start()[i + 1]; e++) {
                degrees[i] -= rows.values()[e];
            }
        }
        return new GraphPart(keys, degrees, rows, halo);
    }

    /** The same with its own nodes in breadth-first order, so that neighbours lie close in memory. */
    public GraphPart reordered() {
        int size = size();
        int[] order = new int[size];
        int[] rank = new int[size];
        Arrays.fill(rank, -1);
        int[] start = new int[size + 1];
        int[] columns = new int[rows.columns().length];
        double[] values = new double[columns.length];
        for (int head = 0, tail = 0, root = 0, at = 0; head < size; start[++head] = at) {
            for (; head == tail; root++) {
                if (rank[root] < 0) {
                    rank[root] = tail;
                    order[tail++] = root;
                }
            }
            for (int e = rows.start()[order[head]], end = rows.start()[order[head] + 1]; e < end; e++) {
                int j = rows.columns()[e];
                if (j < size && rank[j] < 0) {
                    rank[j] = tail;
                    order[tail++] = j;
                }
                columns[at] = j < size ? rank[j] : j;
                values[at++] = rows.values()[e];
            }
        }
        long[] moved = keys.clone();
        double[] loops = new double[size];
        for (int i = 0; i < size; i++) {
            moved[i] = keys[order[i]];
            loops[i] = diagonal[order[i]];
        }
        int[] sent = Arrays.stream(halo.sent().items()).map(i -> rank[i]).toArray();
        return new GraphPart(
                moved,
                loops,
                new SparseRows(start, columns, values),
                new Halo(new Buckets(halo.sent().start(), sent), halo.ghostStart()));
    }
}
