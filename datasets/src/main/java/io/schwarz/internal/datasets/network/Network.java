package io.schwarz.internal.datasets.network;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.ByteScanner;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Ids;
import io.schwarz.internal.datasets.io.Lines;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;

/**
 * Nodes with supplies, and arcs with bounds and costs. Nodes are numbered from 0.
 *
 * @param convex each arc's own factor of its convex cost, or NaN
 */
public record Network(
        String name,
        double[] supplies,
        int[] tails,
        int[] heads,
        double[] lower,
        double[] upper,
        double[] costs,
        double[] convex,
        Ids ids)
        implements Serializable {
    /** How far a supply that is not a whole number may be off, as written. */
    public static final double WRITTEN = 1e-12;

    /** One whose nodes are named by their numbers. */
    public Network(
            String name,
            double[] supplies,
            int[] tails,
            int[] heads,
            double[] lower,
            double[] upper,
            double[] costs,
            double[] convex) {
        this(name, supplies, tails, heads, lower, upper, costs, convex, Ids.NUMBERED);
    }
    /** Whether the file begins as a DIMACS file does. */
    public static boolean describes(Location file) {
        return Decoding.head(file)
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.matches("(?i)c.*"))
                .findFirst()
                .orElse("")
                .matches("(?i)p\\s+[a-z]+\\s+\\d+\\s+\\d+");
    }

    public static Network read(Location file) {
        return Decoding.read(
                file, in -> new DimacsReader(file.toString(), new ByteScanner(file.toString(), in)).read());
    }

    /**
     * Refuses supplies that add up to more than their rounding explains.
     *
     * @param inexact the total size of those that are not whole numbers
     */
    public static void requireBalance(String name, double surplus, double inexact, boolean hasDemand) {
        if (Math.abs(surplus) > WRITTEN * inexact) {
            throw new InputException(name + ": the supplies do not balance: they "
                    + (surplus > 0 ? "exceed" : "fall short of") + " the demands by "
                    + Numbers.rounded(Math.abs(surplus), 12)
                    + (hasDemand
                            ? ". Add a node that takes up the difference."
                            : ". Give each demand as a negative supply."));
        }
    }

    /** A number's size, or 0 if it is whole and so small that sums of such numbers are exact. */
    public static double inexact(double number) {
        return number == Math.rint(number) && Math.abs(number) < 0x1p50 ? 0 : Math.abs(number);
    }

    /** The refusal of a network with a cycle that gains without limit. */
    public static InputException unbounded(String name, String node) {
        return new InputException(name + ": the cost has no minimum, since node " + node
                + " lies on a cycle of negative cost with no limit. Give one of its arcs a capacity.");
    }

    public int nodes() {
        return supplies.length;
    }

    public int arcs() {
        return tails.length;
    }

    /** flow.csv: a row for each arc, in the file's order. */
    public void writeFlows(double[] flows, OutputStream out) throws IOException {
        writeFlows(true, arc -> tails[arc] + 1L, arc -> heads[arc] + 1L, flows, out);
    }

    /** Some of those rows, after the header if they are the first. */
    public static void writeFlows(
            boolean first, IntToLongFunction tails, IntToLongFunction heads, double[] flows, OutputStream out)
            throws IOException {
        write(
                first ? "tail,head,flow\n" : "",
                flows.length,
                arc -> tails.applyAsLong(arc) + "," + heads.applyAsLong(arc) + "," + Numbers.exact(flows[arc]),
                out);
    }

    /** prices.csv: a row for each node. */
    public static void writePrices(double[] prices, OutputStream out) throws IOException {
        write("node,price\n", prices.length, node -> (node + 1) + "," + Numbers.exact(prices[node]), out);
    }

    private static void write(String header, int count, IntFunction<String> rows, OutputStream out) throws IOException {
        out.write(header.getBytes(StandardCharsets.US_ASCII));
        Lines.write(count, 3, (row, line) -> line.append(rows.apply(row)), out);
    }
}
