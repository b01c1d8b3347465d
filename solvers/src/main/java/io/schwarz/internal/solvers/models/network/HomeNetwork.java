package io.schwarz.internal.solvers.models.network;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.io.Ids;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.solvers.graph.Edges;
import io.schwarz.internal.solvers.graph.Fault;
import io.schwarz.internal.solvers.graph.GraphAssembly;
import io.schwarz.internal.solvers.graph.GraphPart;
import io.schwarz.internal.solvers.graph.Keys;
import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.models.graph.SystemPart;
import io.schwarz.internal.solvers.runtime.Doubles;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A network whose arcs have been sent to the {@link Keys#home homes} of their ends, and checked there. Each partition has numbered its own nodes. */
public final class HomeNetwork {

    /**
     * The tables of a network.
     *
     * @param arcs in any partitions
     * @param supplies at the homes of their nodes, whose number is that of the network's partitions
     * @param ids writes a key of the arcs for a message, and {@code supplyIds} one of the supplies
     */
    public record Input(
            String name,
            Parts<ArcRows> arcs,
            LongFunction<String> ids,
            String supplyName,
            Parts<NodeValues> supplies,
            LongFunction<String> supplyIds,
            double power) {}

    private record Message(int from, ArcRows rows) implements Serializable {}

    /** A partition, with the partition of the table that each run of its arcs came from and the ends of those runs. */
    private record Assembled(
            NetworkPart part,
            int[] senders,
            int[] runEnds,
            @Nullable Fault ofArcs,
            @Nullable Fault ofSupplies) implements Serializable {}

    private record Report(
            int nodes, @Nullable Fault ofArcs, @Nullable Fault ofSupplies) implements Serializable {}

    final Workers workers;
    final Input input;
    final Parts<NetworkPart> parts;
    private final Parts<Assembled> assembled;
    private final long nodes;

    /** Shuffles the arcs, and refuses bounds that no flow fits and supplies that belong to no node. */
    public HomeNetwork(Workers workers, Input input) {
        this.workers = workers;
        this.input = input;
        int count = input.supplies.count();
        String name = input.name;
        double power = input.power;
        assembled = workers.hold(input.arcs
                .<Message>exchange(count, (from, rows) -> sent(from, rows, count))
                .<NodeValues, Assembled>zip(
                        List.of(input.supplies),
                        (partition, received, own) -> assemble(received, own.get(0), partition, count, power, name)));
        parts = assembled.map(Assembled::part);
        List<Report> reports = assembled.collect(own -> new Report(own.part.size(), own.ofArcs, own.ofSupplies));
        Fault.first(reports, Report::ofArcs).ifPresent(fault -> {
            throw new InputException(name + ": " + fault.message(input.ids));
        });
        Fault.first(reports, Report::ofSupplies).ifPresent(fault -> {
            throw new InputException(input.supplyName + ": " + fault.message(input.supplyIds));
        });
        nodes = reports.stream().mapToLong(Report::nodes).sum();
    }

    private static Map<Integer, Message> sent(int from, ArcRows rows, int count) {
        if (count == 1) {
            return Map.of(0, new Message(from, rows));
        }
        Buckets homes = rows.byHome(count);
        Map<Integer, Message> messages = new HashMap<>();
        for (int to = 0; to < count; to++) {
            if (homes.start()[to + 1] > homes.start()[to]) {
                messages.put(to, new Message(from, rows.at(homes.get(to))));
            }
        }
        return messages;
    }

    private static Assembled assemble(
            List<Message> received, NodeValues supplies, int partition, int count, double power, String name) {
        ArcRows rows = ArcRows.joined(received.stream().map(Message::rows).toList());
        int[] owners = Arrays.stream(rows.ends())
                .mapToInt(key -> Keys.home(key, count))
                .toArray();
        GraphAssembly.Listed listed = GraphAssembly.ofArcs(
                List.of(new Edges(rows.ends(), owners, new double[rows.rows()])), partition, count);
        double[][] numbers = rows.numbers();
        Arcs arcs = new Arcs(
                listed.ends(),
                numbers[ArcRows.COST],
                numbers[ArcRows.LOWER],
                numbers[ArcRows.UPPER],
                numbers[ArcRows.CONVEX],
                power);
        Fault ofArcs = IntStream.range(0, arcs.count())
                .filter(arc -> !(arcs.upper()[arc] - arcs.lower()[arc] >= 0))
                .mapToObj(arc -> new Fault(
                        "the arc from " + Fault.ID + " to " + Fault.ID + " has the lower bound "
                                + Numbers.brief(arcs.lower()[arc]) + " and the capacity "
                                + Numbers.brief(arcs.upper()[arc]) + ", so no flow fits it.",
                        rows.ends()[2 * arc],
                        rows.ends()[2 * arc + 1]))
                .findFirst()
                .orElse(null);
        double[] own = new double[listed.pattern().size()];
        Fault ofSupplies = place(supplies, listed.pattern(), own, name);
        int[] runEnds =
                received.stream().mapToInt(message -> message.rows.rows()).toArray();
        Buckets.accumulate(runEnds);
        return new Assembled(
                new NetworkPart(
                        SystemPart.ofCorrection(listed.pattern(), new double[own.length], new BitSet())
                                .withRhs(own),
                        arcs),
                received.stream().mapToInt(Message::from).toArray(),
                runEnds,
                ofArcs,
                ofSupplies);
    }

    /** Gives each own node its supply, and returns the first fault. A node that no arc touches may be listed, if its supply is 0. */
    private static @Nullable Fault place(NodeValues supplies, GraphPart graph, double[] own, String name) {
        int[] nodes = supplies.nodesIn(graph);
        BitSet listed = new BitSet();
        for (int row = 0; row < nodes.length; row++) {
            double supply = supplies.columns()[0][row];
            if (nodes[row] < 0 ? supply != 0 : listed.get(nodes[row])) {
                return new Fault(
                        "the id " + Fault.ID
                                + (nodes[row] < 0
                                        ? " is not in " + name + ". Correct it, or drop its row."
                                        : " has several rows. Add them up."),
                        supplies.keys()[row]);
            }
            if (nodes[row] >= 0) {
                listed.set(nodes[row]);
                own[nodes[row]] = supply;
            }
        }
        return null;
    }

    public long nodes() {
        return nodes;
    }

    /** The whole network, if it has a single partition. The texts name its nodes, by their keys. */
    public Network whole(Map<Long, String> texts) {
        NetworkPart part = parts.collect(own -> own).get(0);
        Arcs arcs = part.arcs();
        return new Network(
                input.name,
                part.system().rhs(0),
                IntStream.range(0, arcs.count()).map(arcs::tail).toArray(),
                IntStream.range(0, arcs.count()).map(arcs::head).toArray(),
                arcs.lower(),
                arcs.upper(),
                arcs.costs(),
                arcs.convex(),
                new Ids(part.graph().keys(), texts));
    }

    /** Sends the flows of each partition's arcs back to the partitions of the table, and puts them in the order of its rows. */
    public Parts<double[]> byRow(Parts<double[]> flows) {
        int count = parts.count();
        Parts<ArrayList<Doubles>> received = assembled
                .with(flows, (own, x) -> {
                    HashMap<Integer, Doubles> messages = new HashMap<>();
                    for (int k = 0; k < own.senders.length; k++) {
                        messages.put(
                                own.senders[k],
                                new Doubles(Arrays.copyOfRange(x, k == 0 ? 0 : own.runEnds[k - 1], own.runEnds[k])));
                    }
                    return messages;
                })
                .exchange(input.arcs.count(), (from, messages) -> messages);
        return input.arcs.with(received, (rows, messages) -> {
            int[] places = rows.byHome(count).items();
            double[] ordered = new double[rows.rows()];
            int at = 0;
            for (Doubles message : messages) {
                for (double flow : message.values()) {
                    ordered[places[at++]] = flow;
                }
            }
            return ordered;
        });
    }

    /** A number of each own node, with the nodes' keys. */
    public Parts<NodeValues> byNode(Parts<double[]> values) {
        return parts.with(values, (part, own) -> NodeValues.of(part.graph(), own));
    }
}
