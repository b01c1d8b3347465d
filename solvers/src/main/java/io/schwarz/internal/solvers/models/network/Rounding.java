package io.schwarz.internal.solvers.models.network;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.solvers.graph.Keys;
import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Makes a nearly optimal linear flow whole. Most arcs are next to a whole number already. The others, which share a flow between routes of equal
 * cost, form a small network in which each may go to either neighbour. Only that comes to the driver.
 */
final class Rounding {

    /** Flows this near a whole number take it. The second figure is tried if the first leaves the rest infeasible. */
    private static final double[] NEAR = {1e-3, 1e-7};

    /** The heap that an arc of the small network needs. */
    private static final double ARC_BYTES = 500;

    /** The arcs of a partition that are not near a whole number, and the supplies that the others leave to them. */
    private record Remainder(ArcRows arcs, int[] numbers, NodeValues supplies) implements Serializable {}

    private Rounding() {}

    private static boolean isOpen(double flow, double near) {
        return Math.abs(flow - Math.rint(flow)) > near;
    }

    /** Whether the driver can hold the small network. */
    static boolean fitsDriver(Parts<Point> points) {
        return Memory.holds(ARC_BYTES
                * points
                        .collect(point -> Arrays.stream(point.flows())
                                .filter(flow -> isOpen(flow, NEAR[0]))
                                .count())
                        .stream()
                        .mapToLong(count -> count)
                        .sum());
    }

    /** The whole flows, or nothing if this point is too far from any. */
    static Optional<Parts<double[]>> of(
            Workers workers,
            Parts<NetworkPart> network,
            Parts<Point> points,
            Function<Network, Optional<double[]>> cheapest) {
        for (double near : NEAR) {
            Parts<Remainder> remainders =
                    workers.hold(network.with(points, (part, point) -> remainder(part, point, near)));
            if (!Memory.holds(ARC_BYTES
                    * remainders.collect(own -> own.arcs.rows() + own.supplies.keys().length / 2L).stream()
                            .mapToLong(count -> count)
                            .sum())) {
                break;
            }
            Optional<List<double[]>> found = solve(remainders.collectInWaves(workers.cores(), own -> own), cheapest);
            if (found.isPresent()) {
                return Optional.of(points.with(remainders, workers.scatter(found.get()), (point, own, chosen) -> {
                    double[] flows = Arrays.stream(point.flows())
                            .map(flow -> Math.rint(flow) + 0.0)
                            .toArray();
                    for (int k = 0; k < chosen.length; k++) {
                        flows[own.numbers[k]] = Math.floor(point.flows()[own.numbers[k]]) + chosen[k];
                    }
                    return flows;
                }));
            }
        }
        return Optional.empty();
    }

    private static Remainder remainder(NetworkPart part, Point point, double near) {
        Arcs arcs = part.arcs();
        double[] flows = point.flows();
        int[] open = IntStream.range(0, flows.length)
                .filter(arc -> isOpen(flows[arc], near))
                .toArray();
        ArcRows rows = new ArcRows(new long[2 * open.length], new double[][] {Dense.pick(arcs.costs(), open)});
        Arrays.setAll(rows.ends(), k -> part.graph().keys()[arcs.ends()[2 * open[k / 2] + k % 2]]);
        double[] left = part.imbalance(
                Arrays.stream(flows)
                        .map(flow -> isOpen(flow, near) ? Math.floor(flow) : Math.rint(flow))
                        .toArray(),
                point.prices());
        return new Remainder(
                rows,
                open,
                NodeValues.of(part.graph(), left)
                        .at(IntStream.range(0, left.length)
                                .filter(i -> left[i] != 0)
                                .toArray()));
    }

    /** For each partition, 0 or 1 for each of its open arcs. An arc between two partitions is in both, in the same order among those between the two. */
    private static Optional<List<double[]>> solve(
            List<Remainder> parts, Function<Network, Optional<double[]>> cheapest) {
        int count = parts.size();
        Numbering nodes = new Numbering();
        IntList tails = new IntList();
        IntList heads = new IntList();
        DoubleList costs = new DoubleList();
        Map<Long, Deque<Integer>> waiting = new HashMap<>();
        List<int[]> places = new ArrayList<>();
        for (int p = 0; p < count; p++) {
            ArcRows rows = parts.get(p).arcs;
            int[] own = new int[rows.rows()];
            for (int k = 0; k < own.length; k++) {
                int other = Keys.home(rows.ends()[2 * k], count) + Keys.home(rows.ends()[2 * k + 1], count) - p;
                Deque<Integer> shared = waiting.computeIfAbsent(
                        (long) Math.min(p, other) * count + Math.max(p, other), pair -> new ArrayDeque<>());
                own[k] = other < p ? shared.remove() : costs.size();
                if (other >= p) {
                    tails.add(nodes.add(rows.ends()[2 * k]));
                    heads.add(nodes.add(rows.ends()[2 * k + 1]));
                    costs.add(rows.numbers()[ArcRows.COST][k]);
                }
                if (other > p) {
                    shared.add(own[k]);
                }
            }
            places.add(own);
        }
        NodeValues left =
                NodeValues.joined(parts.stream().map(Remainder::supplies).toList(), 1);
        if (Arrays.stream(left.keys()).anyMatch(key -> nodes.find(key) < 0)) {
            return Optional.empty();
        }
        double[] supplies = new double[nodes.size()];
        IntStream.range(0, left.keys().length)
                .forEach(k -> supplies[nodes.find(left.keys()[k])] = left.columns()[0][k]);
        double[] zeros = new double[costs.size()];
        Network small = new Network(
                "",
                supplies,
                tails.toArray(),
                heads.toArray(),
                zeros,
                Arrays.stream(zeros).map(zero -> 1).toArray(),
                costs.toArray(),
                zeros);
        return (zeros.length == 0 ? Optional.of(zeros) : cheapest.apply(small))
                .map(flows -> places.stream().map(own -> Dense.pick(flows, own)).toList());
    }
}
