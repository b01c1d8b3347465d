package io.schwarz.internal.solvers.graph;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * One round of contraction, in tasks. Each node joins the neighbour with the heaviest edge over that neighbour's size, as in Boruvka's
 * algorithm for a spanning tree. The choices form shallow trees, and each tree becomes a node of a graph about a quarter the size.
 *
 * <p>The nodes of both graphs are at their {@link Keys#home homes}. A group has the key of its root, and its size on the diagonal.
 */
final class Contraction {
    /** How often a node takes over the label of its parent. A deeper tree falls into a few groups, which meet in the next round. */
    private static final int JUMPS = 2;

    /** The parent of a node that finds no neighbour with room for it. */
    private static final int NONE = -1;

    /** Each own node's parent, and the size of each node and ghost. */
    private record Choice(int[] parents, long[] sizes) implements Serializable {}

    /** The key of each own node's and ghost's group. */
    final Parts<long[]> labels;

    final Parts<GraphPart> contracted;

    /**
     * Begins the round.
     *
     * @param round from 0, in which every node has the size 1
     * @param cap about the largest size of a group, so that a hub cannot gather much of the graph
     */
    Contraction(Workers workers, Parts<GraphPart> graph, int round, long cap) {
        int count = graph.count();
        Parts<long[]> sizes = round == 0
                ? graph.map(part ->
                        LongStream.generate(() -> 1).limit(part.keys().length).toArray())
                : GraphPart.withGhosts(
                        graph,
                        graph.map(part -> Arrays.stream(part.diagonal())
                                .mapToLong(size -> (long) size)
                                .toArray()));
        Parts<Choice> choices = workers.hold(graph.with(sizes, (part, own) -> choose(part, own, round, cap)));
        Parts<long[]> wanted = GraphPart.withGhosts(graph, graph.with(choices, Contraction::parentKeys));
        Parts<Choice> trees = workers.hold(graph.with(choices, wanted, Contraction::rooted));
        Parts<long[]> demand = GraphPart.withGhosts(graph, graph.with(choices, wanted, Contraction::demand));
        Parts<Choice> capped =
                workers.hold(graph.with(trees, demand, (part, tree, asked) -> capped(part, tree, asked, round, cap)));
        Parts<long[]> known = workers.hold(GraphPart.withGhosts(graph, graph.with(capped, Contraction::parentKeys)));
        for (int jump = 0; jump < JUMPS; jump++) {
            known = workers.hold(GraphPart.withGhosts(graph, known.with(capped, Contraction::jumped)));
        }
        labels = known;
        contracted = workers.hold(graph.with(
                        labels,
                        capped,
                        (part, groups, tree) -> new HashMap<>(contract(part, groups, tree.sizes, count)))
                .<Edges>exchange(count, (from, messages) -> messages)
                .indexed((partition, received) -> GraphAssembly.ofEdges(received, partition, count)));
    }

    /**
     * The score of an edge is the same from both ends up to a node's own size, so the only cycles are pairs. A random factor below 2 breaks
     * ties, and cuts the long chains that smooth weights would give.
     */
    private static Choice choose(GraphPart part, long[] sizes, int round, long cap) {
        SparseRows rows = part.rows();
        int[] parents = new int[part.size()];
        for (int i = 0; i < parents.length; i++) {
            double best = 0;
            parents[i] = NONE;
            for (int e = rows.start()[i]; e < rows.start()[i + 1]; e++) {
                int j = rows.columns()[e];
                double score = Math.abs(rows.values()[e]) / sizes[j];
                if (2 * score > best && sizes[i] + sizes[j] <= cap) {
                    score *= 1 + Keys.uniform(Keys.mix(part.keys()[i]) + Keys.mix(part.keys()[j]), round);
                    parents[i] = score > best ? j : parents[i];
                    best = Math.max(best, score);
                }
            }
        }
        return new Choice(parents, sizes);
    }

    private static long[] parentKeys(GraphPart part, Choice choice) {
        long[] keys = new long[part.size()];
        Arrays.setAll(keys, i -> part.keys()[choice.parents[i] == NONE ? i : choice.parents[i]]);
        return keys;
    }

    /** Of two nodes that chose each other, the one with the smaller key becomes the root, which is its own parent. */
    private static Choice rooted(GraphPart part, Choice choice, long[] wanted) {
        long[] keys = part.keys();
        int[] parents = new int[part.size()];
        Arrays.setAll(parents, i -> {
            int parent = choice.parents[i];
            return parent != NONE && wanted[parent] == keys[i] && keys[i] < keys[parent] ? i : parent;
        });
        return new Choice(parents, choice.sizes);
    }

    /** For each own node, the total size of those that chose it. */
    private static long[] demand(GraphPart part, Choice choice, long[] wanted) {
        SparseRows rows = part.rows();
        long[] demand = new long[part.size()];
        for (int i = 0; i < demand.length; i++) {
            for (int e = rows.start()[i]; e < rows.start()[i + 1]; e++) {
                demand[i] += wanted[rows.columns()[e]] == part.keys()[i] ? choice.sizes[rows.columns()[e]] : 0;
            }
        }
        return demand;
    }

    /**
     * A node that too many have chosen turns a random share of them away. Nodes that found no parent at all join each other within their
     * partition, so that the graph shrinks even if it is a star, or has a million components.
     */
    private static Choice capped(GraphPart part, Choice tree, long[] demand, int round, long cap) {
        int[] parents = tree.parents.clone();
        int open = NONE;
        long filled = 0;
        for (int i = 0; i < parents.length; i++) {
            if (parents[i] == NONE) {
                boolean fits = open != NONE && filled + tree.sizes[i] <= cap;
                parents[i] = fits ? open : i;
                if (fits || open == NONE || tree.sizes[i] < filled) {
                    filled = fits ? filled + tree.sizes[i] : tree.sizes[i];
                    open = parents[i];
                }
            } else if (Keys.uniform(part.keys()[i], round) * demand[parents[i]] > cap) {
                parents[i] = i;
            }
        }
        return new Choice(parents, tree.sizes);
    }

    private static long[] jumped(long[] labels, Choice tree) {
        long[] next = new long[tree.parents.length];
        Arrays.setAll(next, i -> labels[tree.parents[i]]);
        return next;
    }

    /** Each edge between two groups is sent by the end with the smaller key. */
    private static Map<Integer, Edges> contract(GraphPart part, long[] labels, long[] sizes, int count) {
        SparseRows rows = part.rows();
        Edges.Outbox outbox = new Edges.Outbox(count);
        for (int i = 0; i < part.size(); i++) {
            outbox.add(labels[i], labels[i], (double) sizes[i]);
            for (int e = rows.start()[i]; e < rows.start()[i + 1]; e++) {
                int j = rows.columns()[e];
                if (labels[i] != labels[j] && part.keys()[i] < part.keys()[j]) {
                    outbox.add(labels[i], labels[j], Math.abs(rows.values()[e]));
                }
            }
        }
        return outbox.messages();
    }
}
