package io.schwarz.internal.solvers.models.flow;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.network.Network;

/**
 * The ways in which a whole flow can change. Each arc gives an edge along it and one against it, and the edges are grouped by the node that they leave.
 *
 * @param start each node's first edge, and lastly their number
 * @param reverse the other edge of the same arc
 * @param room how much more each edge can carry
 * @param width the room of both edges together, so that a search backwards need not look the reverse up
 * @param costs whole numbers, with the opposite sign against an arc
 * @param along each arc's edge along it
 */
record ResidualGraph(int[] start, int[] heads, int[] reverse, long[] room, long[] width, double[] costs, int[] along) {
    /** Each arc's flow may rise by {@code up} and fall by {@code down}. */
    static ResidualGraph of(Network network, double[] costs, long[] up, long[] down) {
        int[] start = new int[network.nodes() + 1];
        for (int arc = 0; arc < costs.length; arc++) {
            start[network.tails()[arc] + 1]++;
            start[network.heads()[arc] + 1]++;
        }
        Buckets.accumulate(start);
        int edges = 2 * costs.length;
        ResidualGraph graph = new ResidualGraph(
                start,
                new int[edges],
                new int[edges],
                new long[edges],
                new long[edges],
                new double[edges],
                new int[costs.length]);
        int[] next = start.clone();
        for (int arc = 0; arc < costs.length; arc++) {
            int forward = next[network.tails()[arc]]++;
            int backward = next[network.heads()[arc]]++;
            graph.along[arc] = forward;
            graph.set(forward, backward, network.heads()[arc], costs[arc], up[arc], down[arc]);
            graph.set(backward, forward, network.tails()[arc], -costs[arc], down[arc], up[arc]);
        }
        return graph;
    }

    private void set(int edge, int other, int head, double cost, long own, long others) {
        heads[edge] = head;
        reverse[edge] = other;
        costs[edge] = cost;
        room[edge] = own;
        width[edge] = own + others;
    }

    int nodes() {
        return start.length - 1;
    }

    void send(int edge, long amount) {
        room[edge] -= amount;
        room[reverse[edge]] += amount;
    }
}
