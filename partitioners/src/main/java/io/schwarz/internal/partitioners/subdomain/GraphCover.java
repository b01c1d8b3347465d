package io.schwarz.internal.partitioners.subdomain;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.partitioners.graph.Colouring;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.partitioners.graph.GraphPartitioner;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Overlapping subdomains of a graph: the parts of a partition, called cores, each widened by some layers. Two
 * subdomains of one colour never touch.
 */
public final class GraphCover implements Serializable {
    private static final long serialVersionUID = 1;

    private final Graph graph;
    private final int[] cores;
    private final Buckets parts;
    private final int overlap;
    private final int[] colours;

    /** For given cores and colours. The graph may be a region, in which most of the parts have no vertex. */
    public GraphCover(Graph graph, int[] cores, int overlap, int[] colours) {
        this.graph = graph;
        this.overlap = overlap;
        this.cores = cores;
        this.parts = Buckets.invert(cores, 1, colours.length);
        this.colours = colours;
    }

    /** Partitions and colours the graph. */
    public static GraphCover of(Graph graph, int count, int overlap) {
        return of(graph, partition(graph, count), count, overlap);
    }

    /** Colours the graph's given cores. */
    public static GraphCover of(Graph graph, int[] cores, int count, int overlap) {
        GraphCover cover = new GraphCover(graph, cores, overlap, new int[count]);
        if (count > 1) {
            System.arraycopy(colour(cover.conflicts(0, count)), 0, cover.colours, 0, count);
        }
        return cover;
    }

    /** The number of parts that is asked for, or else the one given. */
    public static int count(Layout asked, int otherwise, int vertices, String noun) {
        double count = asked.counts().isEmpty() ? otherwise : asked.total();
        if (count > vertices) {
            throw new InputException("Option `subdomains` asks for " + Numbers.rounded(count, 10)
                    + ", but there are only " + Numbers.count(vertices, noun) + ".");
        }
        return (int) count;
    }

    /**
     * The part of each vertex. Parts are numbered by their first vertices, so that consecutive ones hold nearly
     * consecutive vertices.
     */
    public static int[] partition(Graph graph, int count) {
        Numbering numbers = new Numbering();
        return count == 1
                ? new int[graph.size()]
                : Arrays.stream(GraphPartitioner.partition(graph, count))
                        .map(numbers::add)
                        .toArray();
    }

    /** Colours the parts, given the {@link #conflicts} of every one. */
    public static int[] colour(List<int[]> conflicts) {
        int[] start = IntStream.concat(IntStream.of(0), conflicts.stream().mapToInt(others -> others.length))
                .toArray();
        Buckets.accumulate(start);
        return Colouring.of(
                new Graph(start, conflicts.stream().flatMapToInt(Arrays::stream).toArray()));
    }

    /** For a range of the subdomains, the others that change a vertex which it reads. */
    public List<int[]> conflicts(int from, int to) {
        Neighbourhood near = new Neighbourhood(graph);
        List<int[]> conflicts = new ArrayList<>();
        int[] seenFrom = new int[parts.count()];
        IntList neighbours = new IntList();
        for (int part = from; part < to; part++) {
            near.around(parts.get(part), (int) Math.min(2L * overlap + 1, cores.length));
            seenFrom[part] = part + 1;
            for (int i = 0; i < near.size(); i++) {
                int other = cores[near.member(i)];
                if (seenFrom[other] != part + 1) {
                    seenFrom[other] = part + 1;
                    neighbours.add(other);
                }
            }
            conflicts.add(neighbours.toArray());
            neighbours.truncate(0);
        }
        return conflicts;
    }

    public Graph graph() {
        return graph;
    }

    public int[] colours() {
        return colours;
    }

    /** The part of each vertex. */
    public int[] cores() {
        return cores;
    }

    /** A part's vertices, in increasing order. */
    public int[] core(int part) {
        return parts.get(part);
    }

    public int overlap() {
        return overlap;
    }

    public Layout layout() {
        return new Layout(List.of(parts.count()), overlap, Layout.Kind.OVERLAPPING);
    }
}
