package io.schwarz.internal.solvers.sparse;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.network.Network;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Decides whether a network has a feasible flow, by Dinic's algorithm for the greatest flow from supplies to demands. */
final class FlowFeasibility {
    private final int[] ends; // of each arc and then its reverse
    private final double[] room;
    private final Buckets leaving;
    private final double[] excess;
    private final int[] levels;
    private final double rounding;

    private FlowFeasibility(Network network) {
        int[] starts = new int[2 * network.arcs()];
        ends = new int[starts.length];
        room = new double[starts.length];
        excess = network.supplies().clone();
        for (int arc = 0; arc < network.arcs(); arc++) {
            double flow = Math.max(network.lower()[arc], Math.min(0, network.upper()[arc]));
            starts[2 * arc] = network.tails()[arc];
            starts[2 * arc + 1] = network.heads()[arc];
            ends[2 * arc] = network.heads()[arc];
            ends[2 * arc + 1] = network.tails()[arc];
            room[2 * arc] = network.upper()[arc] - flow;
            room[2 * arc + 1] = flow - network.lower()[arc];
            excess[network.tails()[arc]] -= flow;
            excess[network.heads()[arc]] += flow;
        }
        leaving = Buckets.invert(starts, 1, network.nodes());
        levels = new int[network.nodes()];
        rounding = 1e-14 * Arrays.stream(excess).map(Math::abs).max().orElse(0);
    }

    static void require(Network network) {
        double surplus = Arrays.stream(network.supplies()).sum();
        double largest = Arrays.stream(network.supplies()).map(Math::abs).max().orElse(0);
        if (Math.abs(surplus) > 1e-12 * largest) {
            throw new InputException(network.name() + ": the supplies do not balance: they "
                    + (surplus > 0 ? "exceed" : "fall short of") + " the demands by "
                    + Numbers.rounded(Math.abs(surplus), 12) + ". Add a node that takes up the difference.");
        }
        FlowFeasibility search = new FlowFeasibility(network);
        while (search.layer()) {
            search.augment();
        }
        double stuck = Arrays.stream(search.excess).filter(left -> left > 0).sum();
        if (stuck > 1e3 * search.rounding) {
            int node = IntStream.range(0, network.nodes())
                    .reduce((a, b) -> search.excess[b] > search.excess[a] ? b : a)
                    .orElseThrow();
            throw new InputException(network.name() + " has no feasible flow: " + Numbers.rounded(stuck, 12)
                    + " cannot be delivered within the arcs' bounds, the most of it from node " + (node + 1)
                    + ". Raise a capacity, or lower a supply or a lower bound.");
        }
    }

    /** Numbers the nodes by their distance from a supply, and says whether a demand can be reached. */
    private boolean layer() {
        IntList queue = new IntList();
        for (int node = 0; node < levels.length; node++) {
            levels[node] = excess[node] > rounding ? 0 : -1;
            if (levels[node] == 0) {
                queue.add(node);
            }
        }
        boolean reached = false;
        for (int head = 0; head < queue.size(); head++) {
            int node = queue.get(head);
            reached |= excess[node] < -rounding;
            for (int e = leaving.start()[node]; e < leaving.start()[node + 1]; e++) {
                int arc = leaving.items()[e];
                if (room[arc] > rounding && levels[ends[arc]] < 0) {
                    levels[ends[arc]] = levels[node] + 1;
                    queue.add(ends[arc]);
                }
            }
        }
        return reached;
    }

    /** Sends along paths that go from each layer to the next, until there is none. */
    private void augment() {
        int[] next = leaving.start().clone();
        int[] path = new int[levels.length];
        for (int source = 0; source < levels.length; source++) {
            int length = 0;
            while (excess[source] > rounding && next[source] < leaving.start()[source + 1]) {
                int node = length == 0 ? source : ends[path[length - 1]];
                if (excess[node] < -rounding) {
                    send(source, path, length);
                    length = 0;
                } else if (next[node] == leaving.start()[node + 1]) {
                    next[ends[path[--length] ^ 1]]++;
                } else {
                    int arc = leaving.items()[next[node]];
                    boolean open = room[arc] > rounding && levels[ends[arc]] == levels[node] + 1;
                    path[length] = arc;
                    length += open ? 1 : 0;
                    next[node] += open ? 0 : 1;
                }
            }
        }
    }

    private void send(int source, int[] path, int length) {
        int sink = ends[path[length - 1]];
        double amount = Math.min(excess[source], -excess[sink]);
        for (int i = 0; i < length; i++) {
            amount = Math.min(amount, room[path[i]]);
        }
        for (int i = 0; i < length; i++) {
            room[path[i]] -= amount;
            room[path[i] ^ 1] += amount;
        }
        excess[source] -= amount;
        excess[sink] += amount;
    }
}
