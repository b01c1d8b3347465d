package io.schwarz.internal.partitioners.coarse;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.UnionFind;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A coarse space made from a partition of a weighted graph, after Vanek, Mandel and Brezina, "Algebraic multigrid by
 * smoothed aggregation for second and fourth order elliptic problems". It coarsens by a whole subdomain in one level,
 * and keeps its functions nonnegative as {@link CoarseSpace} requires.
 *
 * <p>An aggregate is a part of a core that is connected by strong edges and has one peak of edge weight, so that an
 * inclusion with a large coefficient gets functions of its own. Its indicator is smoothed by W_n(X) / (2n + 1), where X
 * takes the weighted mean over the neighbours and W_n is the Chebyshev polynomial of the fourth kind. On a line this is
 * the mean over 2n + 1 nodes, which makes hat functions.
 */
public final class SmoothedAggregation {
    /** An edge is strong if its weight is at least this share of the heaviest edge at either end. */
    private static final double STRONG = 0.02;
    /** Smaller values are dropped, which keeps the coarse matrix sparse. */
    private static final double NEGLIGIBLE = 0.02;

    private record Column(int[] vertices, double[] values) {}

    private final Graph graph;
    private final double[] weights;
    private final BitSet fixed;
    private final double[] means; // the entries of X
    private final int degree;

    /**
     * For cores that are about {@code width} edges across. The matrix is the graph's Laplacian plus the diagonal
     * {@code rowSums}, which may be empty.
     */
    public SmoothedAggregation(Graph graph, double[] weights, double[] rowSums, BitSet fixed, double width) {
        this.graph = graph;
        this.weights = weights;
        this.fixed = fixed;
        this.degree = degree(width);
        this.means = new double[weights.length];
        for (int v = 0; v < graph.size(); v++) {
            double total = rowSums.length == 0 ? 0 : rowSums[v];
            for (int e = graph.start()[v]; e < graph.start()[v + 1]; e++) {
                total += weights[e];
            }
            for (int e = graph.start()[v]; e < graph.start()[v + 1] && !fixed.get(v); e++) {
                means[e] = weights[e] / total;
            }
        }
    }

    /** By how many layers a function reaches beyond its aggregate. */
    public static int degree(double width) {
        return (int) Math.max(1, Math.round(width / 2));
    }

    /** The space on the whole graph. */
    public CoarseSpace on(int[] cores) {
        int[] aggregates = aggregates(cores);
        return smooth(aggregates, Arrays.stream(aggregates).max().orElse(-1) + 1, true);
    }

    /**
     * The space on a region, from the aggregates of the whole graph. Its rows are exact except in the outermost layers.
     */
    public CoarseSpace onRegion(int[] aggregates, int count) {
        return smooth(aggregates, count, false);
    }

    /** The aggregate of each of the first vertices, whose cores are given, or -1 where one is fixed. */
    public int[] aggregates(int[] cores) {
        double[] best = new double[cores.length];
        for (int v = 0; v < best.length; v++) {
            for (int e = graph.start()[v]; e < graph.start()[v + 1]; e++) {
                best[v] = Math.max(best[v], weights[e]);
            }
        }
        IntList from = new IntList();
        IntList edges = new IntList();
        IntList magnitudes = new IntList();
        for (int v = fixed.nextClearBit(0); v < best.length; v = fixed.nextClearBit(v + 1)) {
            for (int e = graph.start()[v]; e < graph.start()[v + 1]; e++) {
                int w = graph.neighbours()[e];
                if (w > v
                        && w < cores.length
                        && cores[w] == cores[v]
                        && !fixed.get(w)
                        && weights[e] >= STRONG * Math.max(best[v], best[w])) {
                    from.add(v);
                    edges.add(e);
                    magnitudes.add(Double.MAX_EXPONENT + 1 - Math.getExponent(weights[e]));
                }
            }
        }
        // The edges are taken as in Kruskal's algorithm, heaviest first to within a factor of two. An edge that is far
        // lighter than the peaks on both of its sides does not join them.
        UnionFind components = new UnionFind(best.length);
        double[] peaks = best.clone();
        for (int k : Buckets.invert(magnitudes.toArray(), 1, 2 * Double.MAX_EXPONENT + 2)
                .items()) {
            int a = components.find(from.get(k));
            int b = components.find(graph.neighbours()[edges.get(k)]);
            if (a != b && weights[edges.get(k)] >= STRONG * Math.min(peaks[a], peaks[b])) {
                components.join(a, b);
                peaks[components.find(a)] = Math.max(peaks[a], peaks[b]);
            }
        }
        int[] aggregate = new int[best.length];
        int count = 0;
        for (int v = 0; v < best.length; v++) {
            int root = components.find(v);
            aggregate[v] = fixed.get(v) ? -1 : root == v ? count++ : aggregate[root];
        }
        return aggregate;
    }

    /**
     * Smooths every aggregate's indicator. Only on the whole graph can one tell which functions vanish, and
     * {@code prune} them.
     */
    private CoarseSpace smooth(int[] labels, int count, boolean prune) {
        Buckets aggregates = Buckets.invert(labels, 1, count);
        Column[] columns = new Column[aggregates.count()];
        int threads = prune ? Math.min(8, Runtime.getRuntime().availableProcessors()) : 1;
        IntStream.range(0, threads).parallel().forEach(thread -> {
            Neighbourhood near = new Neighbourhood(graph);
            for (int a = columns.length * thread / threads; a < columns.length * (thread + 1) / threads; a++) {
                columns[a] = column(near, aggregates.get(a));
            }
        });
        return rows(columns, prune);
    }

    /** W_{-1} = -1, W_0 = 1 and W_{k+1} = 2 X W_k - W_{k-1}. Step k reaches k layers beyond the aggregate. */
    private Column column(Neighbourhood near, int[] aggregate) {
        int[] reached = new int[degree];
        near.around(aggregate, 0);
        for (int k = 0; k < degree; k++) {
            near.grow();
            reached[k] = near.size();
        }
        int size = near.size();
        int[] start = new int[size + 1];
        for (int i = 0; i < size; i++) {
            start[i + 1] = start[i] + graph.start()[near.member(i) + 1] - graph.start()[near.member(i)];
        }
        int[] links = new int[start[size]];
        for (int i = 0; i < size; i++) {
            link(near, near.member(i), links, start[i]);
        }
        double[] current = new double[size + 1];
        double[] previous = new double[size + 1];
        Arrays.fill(current, 1, aggregate.length + 1, 1.0 / (2 * degree + 1));
        Arrays.fill(previous, 1, aggregate.length + 1, -1.0 / (2 * degree + 1));
        for (int k = 0; k < degree; k++) {
            for (int i = 0; i < reached[k]; i++) {
                previous[i + 1] = 2 * mean(near.member(i), links, start[i], current) - previous[i + 1];
            }
            double[] next = previous;
            previous = current;
            current = next;
        }
        return new Column(near.members(), Arrays.copyOfRange(current, 1, size + 1));
    }

    /**
     * Writes the positions of a vertex's neighbours. Position 0 stands for every vertex outside, and its value stays 0.
     */
    private void link(Neighbourhood near, int vertex, int[] links, int first) {
        for (int e = graph.start()[vertex], at = first; e < graph.start()[vertex + 1]; e++, at++) {
            links[at] = near.position(graph.neighbours()[e]) + 1;
        }
    }

    private double mean(int vertex, int[] links, int first, double[] values) {
        double mean = 0;
        for (int e = graph.start()[vertex], at = first; e < graph.start()[vertex + 1]; e++, at++) {
            mean += means[e] * values[links[at]];
        }
        return mean;
    }

    /** Drops small and negative entries, and scales each row back to its sum so that constants stay in the space. */
    private CoarseSpace rows(Column[] columns, boolean prune) {
        int[] start = new int[graph.size() + 1];
        double[] whole = new double[graph.size()];
        double[] kept = new double[graph.size()];
        for (Column column : columns) {
            for (int i = 0; i < column.vertices.length; i++) {
                whole[column.vertices[i]] += column.values[i];
                if (column.values[i] > NEGLIGIBLE) {
                    kept[column.vertices[i]] += column.values[i];
                    start[column.vertices[i] + 1]++;
                }
            }
        }
        Buckets.accumulate(start);
        int[] next = Arrays.copyOf(start, graph.size());
        int[] functions = new int[start[graph.size()]];
        double[] values = new double[functions.length];
        int size = 0;
        for (Column column : columns) {
            boolean used = !prune;
            for (int i = 0; i < column.vertices.length; i++) {
                int v = column.vertices[i];
                if (column.values[i] > NEGLIGIBLE) {
                    functions[next[v]] = size;
                    values[next[v]++] = column.values[i] / kept[v] * Math.max(NEGLIGIBLE, Math.min(1, whole[v]));
                    used = true;
                }
            }
            size += used ? 1 : 0;
        }
        return SparseCoarseSpace.of(new SparseRows(start, functions, values), size);
    }
}
