package io.schwarz.internal.partitioners.graph;

import io.schwarz.internal.datasets.matrix.SparseRows;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Splits a graph into parts of nearly equal size with few edges between them. It contracts the graph to a few vertices
 * for each part, bisects that recursively, and refines the borders on each level on the way back.
 */
public final class GraphPartitioner {
    private static final int VERTICES_PER_PART = 10;
    private static final int LEAST_COARSE_SIZE = 4000;
    private static final double IMBALANCE = 0.04;
    private static final int SWEEPS = 6;

    private GraphPartitioner() {}

    /** The part of each vertex. No part is empty, and parts with close numbers lie close together. */
    public static int[] partition(Graph graph, int parts) {
        if (parts < 1 || parts > graph.size()) {
            throw new IllegalArgumentException(parts + " parts of " + graph.size() + " vertices");
        }
        return multilevel(WeightedGraph.of(graph), parts, graph.size());
    }

    /** The same for vertices with sizes, and a symmetric matrix of whole edge weights with nothing on its diagonal. */
    public static int[] partition(SparseRows weights, int[] sizes, int parts) {
        WeightedGraph graph = new WeightedGraph(
                weights.start(),
                weights.columns(),
                Arrays.stream(weights.values()).mapToInt(weight -> (int) weight).toArray(),
                sizes);
        return multilevel(graph, parts, graph.totalWeight());
    }

    private static int[] multilevel(WeightedGraph graph, int parts, int totalWeight) {
        long enough = Math.max(LEAST_COARSE_SIZE, (long) VERTICES_PER_PART * parts);
        WeightedGraph.Contraction contraction =
                graph.size() > 1.5 * enough ? graph.contract((int) (2L * totalWeight / enough)) : null;
        int[] part = contraction != null && contraction.shrinks()
                ? contraction.pullBack(multilevel(contraction.coarse(), parts, totalWeight))
                : bisectRecursively(graph, parts);
        refine(graph, part, parts, (double) totalWeight / parts);
        return part;
    }

    private static int[] bisectRecursively(WeightedGraph graph, int parts) {
        int[] part = new int[graph.size()];
        if (parts == 1) {
            return part;
        }
        int[] shares = {parts / 2, parts - parts / 2};
        int total = graph.totalWeight();
        int[] side = Bisection.split(graph, (int) ((long) total * shares[0] / parts), total / 400);
        leaveEnough(side, shares);
        IntStream halves = IntStream.range(0, 2);
        (graph.size() > LEAST_COARSE_SIZE ? halves.parallel() : halves).forEach(s -> {
            int[] vertices = WeightedGraph.select(side, s);
            int[] inner =
                    shares[s] == 1 ? new int[vertices.length] : bisectRecursively(graph.induced(vertices), shares[s]);
            for (int i = 0; i < vertices.length; i++) {
                part[vertices[i]] = s * shares[0] + inner[i];
            }
        });
        return part;
    }

    /** Gives each side at least one vertex for each of its parts. */
    private static void leaveEnough(int[] side, int[] shares) {
        int[] counts = new int[2];
        for (int s : side) {
            counts[s]++;
        }
        for (int v = 0; counts[0] < shares[0] || counts[1] < shares[1]; v++) {
            int other = 1 - side[v];
            if (counts[other] < shares[other]) {
                counts[side[v]]--;
                counts[other]++;
                side[v] = other;
            }
        }
    }

    /** Moves vertices where that shortens the cut, evens the weights at no cost, or restores a part's balance. */
    private static void refine(WeightedGraph graph, int[] part, int parts, double mean) {
        int[] weights = new int[parts];
        for (int v = 0; v < part.length; v++) {
            weights[part[v]] += graph.vertexWeights()[v];
        }
        int most = (int) Math.ceil(mean * (1 + IMBALANCE));
        int least = Math.max(1, (int) (mean * (1 - IMBALANCE)));
        int[] connections = new int[parts];
        boolean[] settled = new boolean[part.length]; // all neighbours are in the vertex's own part
        int moves = part.length;
        for (int sweep = 0; sweep < SWEEPS && moves > 0; sweep++) {
            moves = 0;
            for (int v = 0; v < part.length; v++) {
                if (settled[v]) {
                    continue;
                }
                settled[v] = isInside(graph, v, part);
                int target = settled[v] ? part[v] : bestTarget(graph, v, part, weights, connections, least, most);
                if (target != part[v]) {
                    weights[part[v]] -= graph.vertexWeights()[v];
                    weights[target] += graph.vertexWeights()[v];
                    part[v] = target;
                    moves++;
                    for (int e = graph.start()[v]; e < graph.start()[v + 1]; e++) {
                        settled[graph.neighbours()[e]] = false;
                    }
                }
            }
        }
    }

    private static boolean isInside(WeightedGraph graph, int v, int[] part) {
        int others = 0;
        for (int e = graph.start()[v]; e < graph.start()[v + 1]; e++) {
            others |= part[graph.neighbours()[e]] ^ part[v];
        }
        return others == 0;
    }

    /** The part that the vertex should be in. {@code connections} is zero before and after. */
    private static int bestTarget(
            WeightedGraph graph, int v, int[] part, int[] weights, int[] connections, int least, int most) {
        int home = part[v];
        int weight = graph.vertexWeights()[v];

        for (int e = graph.start()[v]; e < graph.start()[v + 1]; e++) {
            connections[part[graph.neighbours()[e]]] += graph.edgeWeights()[e];
        }
        int atHome = connections[home];
        int best = home;
        int bestGain = Integer.MIN_VALUE;
        for (int e = graph.start()[v]; e < graph.start()[v + 1]; e++) {
            int other = part[graph.neighbours()[e]];
            if (other != home && connections[other] > 0) {
                int gain = connections[other] - atHome;
                boolean evens = weights[other] + weight < weights[home];
                boolean fits = weights[other] + weight <= most && weights[home] - weight >= least;
                boolean rebalances =
                        (weights[home] > most || weights[other] < least) && 2 * connections[other] >= atHome;
                if (gain > bestGain && ((gain > 0 && fits) || (evens && (gain >= 0 || rebalances)))) {
                    best = other;
                    bestGain = gain;
                }
            }
            connections[other] = 0;
        }
        return best;
    }
}
