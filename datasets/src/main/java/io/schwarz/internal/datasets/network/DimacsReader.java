package io.schwarz.internal.datasets.network;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.ByteScanner;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.Numbers;
import java.io.IOException;
import java.util.BitSet;
import java.util.Locale;

/** Parses the DIMACS format for minimum-cost flow. */
final class DimacsReader {
    /** The kind of line at the end of the input. */
    static final char END = 0;

    /** What the first line declares. */
    record Size(int nodes, long arcs) {}

    /** Takes an arc, whose nodes are counted from 0. */
    interface ArcSink {
        void add(int tail, int head, double lower, double upper, double cost, double convex);
    }

    private final String name;
    private final ByteScanner in;

    DimacsReader(String name, ByteScanner in) {
        this.name = name;
        this.in = in;
    }

    /** The next line's first word after any comments, or nothing at the end. */
    private String nextWord() throws IOException {
        while (in.nextIsAmong("cC")) {
            in.nextLine();
        }
        return in.hasMore() ? in.nextWord().toLowerCase(Locale.ROOT) : "";
    }

    /** The kind of a line after the first: n, a or {@link #END}. */
    char nextKind() throws IOException {
        return switch (nextWord()) {
            case "n" -> 'n';
            case "a" -> 'a';
            case "" -> END;
            default -> throw in.error("a line must begin with c, n or a.");
        };
    }

    Size readSize() throws IOException {
        if (!nextWord().equals("p") || in.atLineEnd()) {
            throw new InputException(
                    name + " is not a DIMACS network. After any comments, it must begin with 'p min NODES ARCS'.");
        }
        if (!in.nextWord().equalsIgnoreCase("min")) {
            throw in.error("the problem must be 'min', a minimum-cost flow.");
        }
        long nodes = in.onLine().nextLong();
        long arcs = in.onLine().nextLong();
        if (nodes < 1 || arcs < 0 || nodes + arcs > 500_000_000) {
            throw in.error("a network needs a node, and may have up to 500,000,000 nodes and arcs.");
        }
        in.endLine();
        return new Size((int) nodes, arcs);
    }

    Network read() throws IOException {
        Size size = readSize();
        int nodes = size.nodes;
        long arcs = size.arcs;
        Memory.require(
                name + ", with " + Numbers.count(nodes, "node") + " and " + Numbers.count(arcs, "arc") + ",",
                100.0 * (nodes + arcs));
        int count = (int) arcs;
        Network network = new Network(
                name,
                new double[nodes],
                new int[count],
                new int[count],
                new double[count],
                new double[count],
                new double[count],
                new double[count]);
        BitSet supplied = new BitSet();
        int arc = 0;
        for (char kind = nextKind(); kind != END; kind = nextKind()) {
            if (kind == 'n') {
                readSupply(network, supplied);
            } else if (arc < count) {
                int at = arc++;
                readArc(nodes, (tail, head, lower, upper, cost, convex) -> {
                    network.tails()[at] = tail;
                    network.heads()[at] = head;
                    network.lower()[at] = lower;
                    network.upper()[at] = upper;
                    network.costs()[at] = cost;
                    network.convex()[at] = convex;
                });
            } else {
                throw in.error(
                        "there are more arcs than the " + count + " that the file declares. Correct that count.");
            }
        }
        if (arc < count) {
            throw new InputException(name + ": the file is cut off after " + arc + " of the " + count
                    + " arcs that it declares. Copy or export it again.");
        }
        return network;
    }

    private void readSupply(Network network, BitSet supplied) throws IOException {
        int node = in.onLine().nextIndex("node", network.nodes());
        if (supplied.get(node)) {
            throw in.error("node " + (node + 1) + " has a supply already. Give each node one line.");
        }
        supplied.set(node);
        network.supplies()[node] = in.onLine().nextFinite();
        in.endLine();
    }

    /** Reads the rest of an arc's line. */
    void readArc(int nodes, ArcSink sink) throws IOException {
        int tail = in.onLine().nextIndex("node", nodes);
        int head = in.onLine().nextIndex("node", nodes);
        double lower = in.onLine().nextBound();
        double upper = in.onLine().nextBound();
        if (!(upper - lower >= 0)) {
            throw in.error(
                    "the arc's lower bound is above its capacity. For an arc without a limit, give the capacity inf.");
        }
        double cost = in.onLine().nextFinite();
        double convex = in.atLineEnd() ? Double.NaN : in.nextFinite();
        if (convex < 0) {
            throw in.error("the seventh field is negative, so the arc's cost is not convex.");
        }
        in.endLine();
        sink.add(tail, head, lower, upper, cost, convex);
    }
}
