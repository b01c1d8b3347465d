package io.schwarz.internal.solvers.graph;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.Numbering;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Some numbers for each of some nodes, by columns. */
public record NodeValues(long[] keys, double[][] columns) implements Serializable {
    /** The rows of several, which all have so many columns. */
    public static NodeValues joined(List<NodeValues> some, int width) {
        int count = some.stream().mapToInt(part -> part.keys.length).sum();
        NodeValues all = new NodeValues(new long[count], new double[width][count]);
        int at = 0;
        for (NodeValues part : some) {
            System.arraycopy(part.keys, 0, all.keys, at, part.keys.length);
            for (int c = 0; c < width; c++) {
                System.arraycopy(part.columns[c], 0, all.columns[c], at, part.keys.length);
            }
            at += part.keys.length;
        }
        return all;
    }

    public NodeValues at(int[] rows) {
        NodeValues chosen = new NodeValues(new long[rows.length], new double[columns.length][rows.length]);
        Arrays.setAll(chosen.keys, k -> keys[rows[k]]);
        for (int c = 0; c < columns.length; c++) {
            double[] column = columns[c];
            Arrays.setAll(chosen.columns[c], k -> column[rows[k]]);
        }
        return chosen;
    }

    /** The rows as messages to the homes of their nodes. */
    public Map<Integer, NodeValues> sentHome(int partitions) {
        return sentTo(
                Arrays.stream(keys).mapToInt(key -> Keys.home(key, partitions)).toArray(), partitions);
    }

    /** The rows as messages, each to a partition of its own. */
    public Map<Integer, NodeValues> sentTo(int[] destinations, int partitions) {
        Buckets rows = Buckets.invert(destinations, 1, partitions);
        Map<Integer, NodeValues> messages = new HashMap<>();
        for (int to = 0; to < partitions; to++) {
            if (rows.start()[to + 1] > rows.start()[to]) {
                messages.put(to, at(rows.get(to)));
            }
        }
        return messages;
    }

    /** A column with a value for each own node of a partition. All rows must be of its nodes, and the others get {@code fill}. */
    public double[] dense(GraphPart graph, int column, double fill) {
        int[] nodes = nodesIn(graph);
        double[] all = new double[graph.size()];
        Arrays.fill(all, fill);
        for (int k = 0; k < nodes.length; k++) {
            all[nodes[k]] = columns[column][k];
        }
        return all;
    }

    /** Some columns that have a value for each own node of a partition. */
    public static NodeValues of(GraphPart graph, double[]... columns) {
        return new NodeValues(Arrays.copyOf(graph.keys(), graph.size()), columns);
    }

    /** Each row's node among a partition's own, or -1 if it has none of that key. */
    public int[] nodesIn(GraphPart graph) {
        Numbering distinct = new Numbering(keys.length);
        int[] numbers = Arrays.stream(keys).mapToInt(distinct::add).toArray();
        int[] nodes = new int[distinct.size()];
        Arrays.fill(nodes, -1);
        for (int i = 0; i < graph.size() && nodes.length > 0; i++) {
            int number = distinct.find(graph.keys()[i]);
            if (number >= 0) {
                nodes[number] = i;
            }
        }
        return Arrays.stream(numbers).map(number -> nodes[number]).toArray();
    }
}
