package io.schwarz.internal.solvers.graph;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.solvers.runtime.Doubles;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * What a partition exchanges with its neighbours. Its ghosts are the other partitions' nodes that its own have edges to. They are in the
 * order of their owners, and each owner sends its values in that order, so no message needs any key.
 *
 * @param sent for each partition, the own nodes that are ghosts there
 * @param ghostStart for each partition, the number of ghosts that earlier ones own
 */
public record Halo(Buckets sent, int[] ghostStart) implements Serializable {
    public int ghosts() {
        return ghostStart[ghostStart.length - 1];
    }

    private <M> Map<Integer, M> messages(Function<int[], M> message) {
        Map<Integer, M> messages = new HashMap<>();
        for (int to = 0; to < sent.count(); to++) {
            if (sent.start()[to + 1] > sent.start()[to]) {
                messages.put(to, message.apply(sent.get(to)));
            }
        }
        return messages;
    }

    public Map<Integer, long[]> send(long[] values) {
        return messages(nodes -> {
            long[] message = new long[nodes.length];
            Arrays.setAll(message, k -> values[nodes[k]]);
            return message;
        });
    }

    /** The own values, followed by those of the ghosts. */
    public long[] extended(long[] values, int own, List<long[]> received) {
        long[] all = Arrays.copyOf(values, own + ghosts());
        int at = own;
        for (long[] message : received) {
            System.arraycopy(message, 0, all, at, message.length);
            at += message.length;
        }
        return all;
    }

    /** Several columns travel in one message, one after another. */
    public Map<Integer, Doubles> send(double[][] columns) {
        return messages(nodes -> {
            double[] message = new double[columns.length * nodes.length];
            for (int c = 0; c < columns.length; c++) {
                for (int k = 0; k < nodes.length; k++) {
                    message[c * nodes.length + k] = columns[c][nodes[k]];
                }
            }
            return new Doubles(message);
        });
    }

    /** One of the columns that were sent, followed by its values at the ghosts. Without ghosts it is the same array. */
    public double[] extended(double[][] columns, int column, List<Doubles> received) {
        int at = columns[column].length;
        double[] all = ghosts() == 0 ? columns[column] : Arrays.copyOf(columns[column], at + ghosts());
        for (Doubles message : received) {
            int count = message.values().length / columns.length;
            System.arraycopy(message.values(), column * count, all, at, count);
            at += count;
        }
        return all;
    }
}
