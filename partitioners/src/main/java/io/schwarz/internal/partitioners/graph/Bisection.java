package io.schwarz.internal.partitioners.graph;

import io.schwarz.internal.datasets.collect.IntList;
import java.util.Arrays;

/**
 * Splits a graph in two with a small cut: contract it, grow one side from a few seeds, and on the way back improve
 * each level by the moves of Fiduccia and Mattheyses.
 */
final class Bisection {
    private static final int SMALL = 48;
    private static final int SEEDS = 4;
    private static final int PASSES = 4;

    private final WeightedGraph graph;
    private final int[] side;
    private final int[] gain; // how far the cut falls if the vertex changes sides
    private final int[] lockedIn; // the last pass that moved the vertex
    private final GainQueue[] queues = {new GainQueue(), new GainQueue()};
    private final int tolerance;
    private int excess; // the weight of side 0 less its target
    private long cut;

    /** The side, 0 or 1, of each vertex. Side 0 weighs the target, give or take the slack or one vertex. */
    static int[] split(WeightedGraph graph, int target, int slack) {
        if (graph.size() > SMALL) {
            WeightedGraph.Contraction contraction = graph.contract(Math.max(2, 3 * (graph.totalWeight() / SMALL)));
            if (contraction.shrinks()) {
                int[] sides = contraction.pullBack(split(contraction.coarse(), target, slack));
                return new Bisection(graph, sides, target, slack).side;
            }
        }
        Bisection best = new Bisection(graph, grow(graph, 0, target), target, slack);
        for (int trial = 1; trial < SEEDS; trial++) {
            int seed = (int) ((graph.size() - 1L) * trial / (SEEDS - 1));
            Bisection next = new Bisection(graph, grow(graph, seed, target), target, slack);
            best = next.cost() < best.cost() ? next : best;
        }
        return best.side;
    }

    /** Side 0 grows breadth first, and jumps to another component when one is used up. */
    private static int[] grow(WeightedGraph graph, int seed, int target) {
        int[] side = new int[graph.size()];
        Arrays.fill(side, 1);
        int[] order = new Graph(graph.start(), graph.neighbours()).breadthFirst(seed, false);
        for (int k = 0, weight = 0; k < order.length && weight < target; k++) {
            side[order[k]] = 0;
            weight += graph.vertexWeights()[order[k]];
        }
        return side;
    }

    private Bisection(WeightedGraph graph, int[] side, int target, int slack) {
        this.graph = graph;
        this.side = side;
        this.gain = new int[graph.size()];
        this.lockedIn = new int[graph.size()];
        IntList border = new IntList();
        int heaviest = 0;
        excess = -target;
        for (int v = 0; v < side.length; v++) {
            int across = measure(v);
            if (across > 0) {
                border.add(v);
            }
            cut += side[v] * (long) across;
            excess += (1 - side[v]) * graph.vertexWeights()[v];
            heaviest = Math.max(heaviest, graph.vertexWeights()[v]);
        }
        tolerance = Math.max(slack, heaviest / 2);
        int pass = 1;
        while (pass <= PASSES && improve(pass, border)) {
            pass++;
        }
    }

    /** Sets the vertex's gain, and returns the weight of its edges to the other side. */
    private int measure(int v) {
        int across = 0;
        int all = 0;
        for (int e = graph.start()[v]; e < graph.start()[v + 1]; e++) {
            across += (side[v] ^ side[graph.neighbours()[e]]) * graph.edgeWeights()[e];
            all += graph.edgeWeights()[e];
        }
        gain[v] = 2 * across - all;
        return across;
    }

    /** Balance comes first, then the cut. */
    private long cost() {
        return ((long) Math.max(0, Math.abs(excess) - tolerance) << 32) + cut;
    }

    /**
     * One pass: makes the best moves for a while, even those that lengthen the cut, and then undoes all that came after
     * the best state. Returns whether any move was kept.
     */
    private boolean improve(int pass, IntList border) {
        queues[0].clear();
        queues[1].clear();
        for (int i = 0; i < border.size(); i++) {
            int v = border.get(i);
            queues[side[v]].push(v, gain[v]);
        }
        int patience = Math.min(150, 4 + 2 * (int) Math.sqrt(side.length));
        IntList moves = new IntList();
        long best = cost();
        int kept = 0;
        for (int v = nextMove(pass); v >= 0 && moves.size() - kept < patience; v = nextMove(pass)) {
            lockedIn[v] = pass;
            move(v, true);
            moves.add(v);
            if (cost() < best) {
                best = cost();
                kept = moves.size();
            }
        }
        for (int i = moves.size() - 1; i >= kept; i--) {
            move(moves.get(i), false);
        }
        for (int i = 0; i < kept; i++) {
            int v = moves.get(i);
            for (int e = graph.start()[v]; e < graph.start()[v + 1]; e++) {
                if (side[graph.neighbours()[e]] != side[v]) {
                    border.add(graph.neighbours()[e]);
                }
            }
        }
        return kept > 0;
    }

    private int nextMove(int pass) {
        for (int s = 0; s < 2; s++) {
            GainQueue queue = queues[s];
            while (!queue.isEmpty()
                    && (lockedIn[queue.topVertex()] == pass || gain[queue.topVertex()] != queue.topGain())) {
                queue.pop();
            }
        }
        int from = excess > 0 ? 0 : 1;
        if (Math.abs(excess) < tolerance
                && !queues[1 - from].isEmpty()
                && (queues[from].isEmpty() || queues[1 - from].topGain() > queues[from].topGain())) {
            from = 1 - from;
        }
        return queues[from].isEmpty() ? -1 : queues[from].topVertex();
    }

    private void move(int v, boolean queueNeighbours) {
        cut -= gain[v];
        gain[v] = -gain[v];
        side[v] ^= 1;
        excess += (1 - 2 * side[v]) * graph.vertexWeights()[v];
        for (int e = graph.start()[v]; e < graph.start()[v + 1]; e++) {
            int w = graph.neighbours()[e];
            gain[w] += (side[w] == side[v] ? -2 : 2) * graph.edgeWeights()[e];
            if (queueNeighbours) {
                queues[side[w]].push(w, gain[w]);
            }
        }
    }
}
