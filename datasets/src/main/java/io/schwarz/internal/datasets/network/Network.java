package io.schwarz.internal.datasets.network;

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
        return Decoding.read(file, in -> new DimacsReader(file.toString(), in).read());
    }

    public int nodes() {
        return supplies.length;
    }

    public int arcs() {
        return tails.length;
    }

    /** flow.csv: a row for each arc, in the file's order. */
    public void writeFlows(double[] flows, OutputStream out) throws IOException {
        write(
                "tail,head,flow",
                arcs(),
                arc -> (tails[arc] + 1) + "," + (heads[arc] + 1) + "," + Numbers.exact(flows[arc]),
                out);
    }

    /** prices.csv: a row for each node. */
    public void writePrices(double[] prices, OutputStream out) throws IOException {
        write("node,price", nodes(), node -> (node + 1) + "," + Numbers.exact(prices[node]), out);
    }

    private static void write(String header, int count, IntFunction<String> rows, OutputStream out) throws IOException {
        out.write((header + "\n").getBytes(StandardCharsets.US_ASCII));
        Lines.write(count, 3, (row, line) -> line.append(rows.apply(row)), out);
    }
}
