package io.schwarz.internal.datasets.network;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.ByteScanner;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.util.BitSet;
import java.util.Locale;

/** Parses the DIMACS format for minimum-cost flow. */
final class DimacsReader {
    private final String name;
    private final ByteScanner in;

    DimacsReader(String name, InputStream in) {
        this.name = name;
        this.in = new ByteScanner(name, in);
    }

    /** The next line's kind after any comments, or nothing at the end. */
    private String nextKind() throws IOException {
        while (in.nextIsAmong("cC")) {
            in.nextLine();
        }
        return in.hasMore() ? in.nextWord().toLowerCase(Locale.ROOT) : "";
    }

    Network read() throws IOException {
        if (!nextKind().equals("p") || in.atLineEnd()) {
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
        Memory.require(
                name + ", with " + Numbers.count(nodes, "node") + " and " + Numbers.count(arcs, "arc") + ",",
                100.0 * (nodes + arcs));
        int count = (int) arcs;
        Network network = new Network(
                name,
                new double[(int) nodes],
                new int[count],
                new int[count],
                new double[count],
                new double[count],
                new double[count],
                new double[count]);
        BitSet supplied = new BitSet();
        int arc = 0;
        for (String kind = nextKind(); !kind.isEmpty(); kind = nextKind()) {
            if (kind.equals("n")) {
                readSupply(network, supplied);
            } else if (kind.equals("a") && arc < count) {
                readArc(network, arc++);
            } else {
                throw in.error(
                        kind.equals("a")
                                ? "there are more arcs than the " + count
                                        + " that the file declares. Correct that count."
                                : "a line must begin with c, n or a.");
            }
            in.endLine();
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
    }

    private void readArc(Network network, int arc) throws IOException {
        network.tails()[arc] = in.onLine().nextIndex("node", network.nodes());
        network.heads()[arc] = in.onLine().nextIndex("node", network.nodes());
        network.lower()[arc] = in.onLine().nextBound();
        network.upper()[arc] = in.onLine().nextBound();
        if (!(network.upper()[arc] - network.lower()[arc] >= 0)) {
            throw in.error(
                    "the arc's lower bound is above its capacity. For an arc without a limit, give the capacity inf.");
        }
        network.costs()[arc] = in.onLine().nextFinite();
        network.convex()[arc] = in.atLineEnd() ? Double.NaN : in.nextFinite();
        if (network.convex()[arc] < 0) {
            throw in.error("the seventh field is negative, so the arc's cost is not convex.");
        }
    }
}
