package io.schwarz.internal.solvers.graph;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.LongList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.partitioners.graph.GraphPartitioner;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Moves a graph from the {@link Keys#home homes} of its nodes into partitions with few and light edges between them. Tasks contract it until
 * it is small, the driver partitions that, and tasks carry the parts back to the nodes. The driver sees nothing else.
 */
public final class Partitioning {
    /** The contraction ends at about so many groups, or at a twelfth of the nodes if that is less. */
    private static final int GROUPS = 40_000;

    private static final int SHRINK = 12;

    /** A partition is made of at least so many groups, so that the partitions can be even. */
    private static final int GROUPS_PER_PART = 16;

    /** The driver sees only so many of each group's edges, since those of an expander do not become fewer. */
    private static final int HEAVIEST = 6;

    /** The partitioner counts an edge as 1, and as this much more if it is all the weight of a group. */
    private static final int STRONG = 200;

    private final Workers workers;
    private final Parts<GraphPart> graph;

    /** The new partition of each own node and ghost. */
    private final Parts<long[]> parts;

    /** Finds the partitions, which are as many as the graph has now. */
    public Partitioning(Workers workers, Parts<GraphPart> graph, Consumer<String> narrator) {
        this.workers = workers;
        this.graph = graph;
        int count = graph.count();
        long nodes = size(graph);
        long cap = Math.max(2, nodes / count / GROUPS_PER_PART);
        long enough = Math.max(4L * GROUPS_PER_PART * count, Math.min(GROUPS, nodes / SHRINK));
        Scope<Parts<?>> scope = workers.scope();
        List<Parts<?>> live = new ArrayList<>();
        Deque<Contraction> rounds = new ArrayDeque<>();
        Parts<GraphPart> level = graph;
        for (long size = nodes, before = Long.MAX_VALUE; size > enough && size < 0.95 * before; ) {
            narrator.accept("contracting a graph of " + Numbers.count(size, "node"));
            Contraction round = new Contraction(workers, level, rounds.size(), cap);
            rounds.push(round);
            level = round.contracted;
            before = size;
            size = size(level);
            live.addAll(List.of(round.labels, level));
            scope.keepOnly(live);
        }
        narrator.accept("cutting the graph into " + Numbers.count(count, "partition"));
        boolean sized = !rounds.isEmpty();
        Parts<long[]> found = workers.of(onDriver(level.collect(part -> Sketch.of(part, sized)), nodes));
        if (rounds.isEmpty()) {
            found = GraphPart.withGhosts(graph, found);
        }
        while (!rounds.isEmpty()) {
            Contraction round = rounds.pop();
            Parts<GraphPart> finer = rounds.isEmpty() ? graph : rounds.peek().contracted;
            Parts<long[]> groups = finer.with(round.labels, (part, labels) -> Arrays.copyOf(labels, part.size()));
            found = lookUp(groups, round.contracted, found);
            found = rounds.isEmpty() ? GraphPart.withGhosts(graph, workers.hold(found)) : found;
        }
        parts = workers.hold(graph.with(found, (part, own) -> own));
    }

    private static long size(Parts<GraphPart> graph) {
        return graph.collect(GraphPart::size).stream().mapToLong(size -> size).sum();
    }

    /** The graph in its new partitions. */
    public Parts<GraphPart> graph() {
        int count = graph.count();
        return workers.hold(graph.with(parts, (part, owners) -> new HashMap<>(sent(part, owners, count)))
                .<Edges>exchange(count, (from, messages) -> messages)
                .indexed((partition, received) ->
                        GraphAssembly.ofEdges(received, partition, count).reordered()));
    }

    private static Map<Integer, Edges> sent(GraphPart part, long[] owners, int count) {
        SparseRows rows = part.rows();
        long[] keys = part.keys();
        Edges.Outbox outbox = new Edges.Outbox(count);
        for (int i = 0; i < part.size(); i++) {
            outbox.add(keys[i], (int) owners[i], keys[i], (int) owners[i], part.diagonal()[i]);
            for (int e = rows.start()[i]; e < rows.start()[i + 1]; e++) {
                int j = rows.columns()[e];
                if (keys[i] < keys[j]) {
                    outbox.add(keys[i], (int) owners[i], keys[j], (int) owners[j], rows.values()[e]);
                }
            }
        }
        return outbox.messages();
    }

    /** Moves the values of some of the graph's nodes along with them. */
    public Parts<NodeValues> moved(Parts<NodeValues> values, int width) {
        int count = graph.count();
        return graph.with(
                        parts,
                        values,
                        (part, owners, own) -> new HashMap<>(own.sentTo(
                                Arrays.stream(own.nodesIn(part))
                                        .map(node -> (int) owners[node])
                                        .toArray(),
                                count)))
                .<NodeValues>exchange(count, (from, messages) -> messages)
                .map(received -> NodeValues.joined(received, width));
    }

    /** The keys that a partition asks for. */
    private record Request(int from, long[] keys) implements Serializable {}

    private static Buckets byHome(long[] keys, int count) {
        return Buckets.invert(
                Arrays.stream(keys).mapToInt(key -> Keys.home(key, count)).toArray(), 1, count);
    }

    /** The values of some keys, which are nodes of the contracted graph. The answers come back in the order of the questions. */
    private static Parts<long[]> lookUp(Parts<long[]> keys, Parts<GraphPart> contracted, Parts<long[]> values) {
        int count = keys.count();
        Parts<ArrayList<Request>> requests = keys.exchange(count, (from, own) -> {
            Buckets asked = byHome(own, count);
            return IntStream.range(0, count)
                    .filter(to -> asked.start()[to + 1] > asked.start()[to])
                    .boxed()
                    .collect(Collectors.toMap(
                            to -> to,
                            to -> new Request(
                                    from,
                                    Arrays.stream(asked.get(to))
                                            .mapToLong(k -> own[k])
                                            .toArray())));
        });
        Parts<ArrayList<long[]>> answers = contracted
                .with(values, requests, (part, own, asked) -> {
                    Numbering nodes = new Numbering(part.size());
                    Arrays.stream(part.keys(), 0, part.size()).forEach(nodes::add);
                    HashMap<Integer, long[]> messages = new HashMap<>();
                    asked.forEach(request -> messages.put(
                            request.from,
                            Arrays.stream(request.keys)
                                    .map(key -> own[nodes.find(key)])
                                    .toArray()));
                    return messages;
                })
                .exchange(count, (from, messages) -> messages);
        return keys.with(answers, (own, received) -> {
            int[] places = byHome(own, count).items();
            long[] found = new long[own.length];
            int at = 0;
            for (long[] message : received) {
                for (long value : message) {
                    found[places[at++]] = value;
                }
            }
            return found;
        });
    }

    /** What the driver sees of a partition: its nodes with their sizes, and each one's heaviest edges with their share of its weight. */
    private record Sketch(long[] keys, double[] sizes, int[] start, long[] neighbours, byte[] strengths)
            implements Serializable {
        static Sketch of(GraphPart part, boolean sized) {
            SparseRows rows = part.rows();
            int[] start = new int[part.size() + 1];
            LongList neighbours = new LongList();
            byte[] strengths = new byte[HEAVIEST * part.size()];
            for (int i = 0; i < part.size(); start[++i] = neighbours.size()) {
                double[] weights = Arrays.stream(rows.values(), rows.start()[i], rows.start()[i + 1])
                        .map(Math::abs)
                        .toArray();
                double total = Arrays.stream(weights).sum();
                for (int k : Dense.largest(weights, weights.length, HEAVIEST)) {
                    strengths[neighbours.size()] = (byte) (STRONG * (weights[k] / total));
                    neighbours.add(part.keys()[rows.columns()[rows.start()[i] + k]]);
                }
            }
            double[] sizes =
                    Arrays.stream(part.diagonal()).map(size -> sized ? size : 1).toArray();
            return new Sketch(Arrays.copyOf(part.keys(), part.size()), sizes, start, neighbours.toArray(), strengths);
        }
    }

    /** The new partition of each node of each sketch. */
    private static List<long[]> onDriver(List<Sketch> sketches, long nodes) {
        Numbering numbers = new Numbering();
        sketches.forEach(sketch -> Arrays.stream(sketch.keys).forEach(numbers::add));
        double unit = Math.max(1, nodes / 1e8); // the partitioner adds sizes up in ints
        int[] sizes = sketches.stream()
                .flatMapToDouble(sketch -> Arrays.stream(sketch.sizes))
                .mapToInt(size -> (int) Math.ceil(size / unit))
                .toArray();
        Triplets edges = new Triplets();
        int node = 0;
        for (Sketch sketch : sketches) {
            for (int i = 0; i < sketch.keys.length; i++, node++) {
                for (int e = sketch.start[i]; e < sketch.start[i + 1]; e++) {
                    int other = numbers.find(sketch.neighbours[e]);
                    edges.add(node, other, 1 + Byte.toUnsignedInt(sketch.strengths[e]));
                    edges.add(other, node, 1 + Byte.toUnsignedInt(sketch.strengths[e]));
                }
            }
        }
        int[] parts = GraphPartitioner.partition(edges.toRows(node), sizes, Math.min(node, sketches.size()));
        return sketches.stream()
                .map(sketch -> Arrays.stream(sketch.keys)
                        .map(key -> parts[numbers.find(key)])
                        .toArray())
                .toList();
    }
}
