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
import java.util.Arrays;
import java.util.List;

/** A graph's vertices in the parts of a partition, each widened by some layers. Two of one colour never touch. */
public final class GraphCover implements Serializable {
    private static final long serialVersionUID = 1;

    private final Graph graph;
    private final int[] cores;
    private final Buckets parts;
    private final int overlap;
    private final int[] colours;

    public GraphCover(Graph graph, int count, int overlap) {
        this.graph = graph;
        this.overlap = overlap;
        this.cores = count == 1 ? new int[graph.size()] : inOrder(GraphPartitioner.partition(graph, count));
        this.parts = Buckets.invert(cores, 1, count);
        this.colours = count == 1 ? new int[1] : Colouring.of(conflicts());
    }

    /** The number of parts that is asked for, or else the one given. */
    public static int count(Layout asked, int otherwise, int vertices, String noun) {
        double count = asked.counts().isEmpty()
                ? otherwise
                : asked.counts().stream().mapToDouble(Integer::doubleValue).reduce(1, (a, b) -> a * b);
        if (count > vertices) {
            throw new InputException("--subdomains asks for " + Numbers.rounded(count, 10) + ", but there are only "
                    + Numbers.count(vertices, noun) + ".");
        }
        return (int) count;
    }

    /** Numbers the parts by their first vertices, so that consecutive subdomains hold nearly consecutive ones. */
    private static int[] inOrder(int[] parts) {
        Numbering numbers = new Numbering();
        return Arrays.stream(parts).map(numbers::add).toArray();
    }

    /** Joins two subdomains where one changes a vertex that the other reads. */
    private Graph conflicts() {
        Neighbourhood near = new Neighbourhood(graph);
        int[] start = new int[parts.count() + 1];
        int[] seenFrom = new int[parts.count()];
        IntList neighbours = new IntList();
        for (int part = 0; part < parts.count(); part++) {
            near.around(parts.get(part), (int) Math.min(2L * overlap + 1, cores.length));
            seenFrom[part] = part + 1;
            for (int i = 0; i < near.size(); i++) {
                int other = cores[near.member(i)];
                if (seenFrom[other] != part + 1) {
                    seenFrom[other] = part + 1;
                    neighbours.add(other);
                }
            }
            start[part + 1] = neighbours.size();
        }
        return new Graph(start, neighbours.toArray());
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

    /** A part's vertices, rising. */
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
