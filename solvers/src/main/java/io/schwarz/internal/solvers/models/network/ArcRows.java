package io.schwarz.internal.solvers.models.network;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.solvers.graph.Keys;
import io.schwarz.internal.solvers.linear.dense.Dense;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Consecutive rows of a table of arcs.
 *
 * @param ends the keys of each arc's tail and head
 * @param numbers the columns {@link #COST}, {@link #UPPER}, {@link #LOWER} and {@link #CONVEX}
 */
public record ArcRows(long[] ends, double[][] numbers) implements Serializable {

    public static final int COST = 0;
    public static final int UPPER = 1;
    public static final int LOWER = 2;
    public static final int CONVEX = 3;
    public static final int WIDTH = 4;

    public int rows() {
        return ends.length / 2;
    }

    /** The rows of several, one after another. */
    public static ArcRows joined(List<ArcRows> some) {
        if (some.size() == 1) {
            return some.get(0);
        }
        int count = Math.toIntExact(some.stream().mapToLong(ArcRows::rows).sum());
        ArcRows all = new ArcRows(new long[2 * count], new double[WIDTH][count]);
        int at = 0;
        for (ArcRows own : some) {
            System.arraycopy(own.ends, 0, all.ends, 2 * at, own.ends.length);
            for (int c = 0; c < WIDTH; c++) {
                System.arraycopy(own.numbers[c], 0, all.numbers[c], at, own.rows());
            }
            at += own.rows();
        }
        return all;
    }

    ArcRows at(int[] rows) {
        ArcRows chosen = new ArcRows(new long[2 * rows.length], new double[WIDTH][]);
        Arrays.setAll(chosen.ends, k -> ends[2 * rows[k / 2] + k % 2]);
        Arrays.setAll(chosen.numbers, c -> Dense.pick(numbers[c], rows));
        return chosen;
    }

    /** For each partition, the rows with an end whose {@link Keys#home home} it is. */
    Buckets byHome(int partitions) {
        int[] homes = new int[ends.length];
        for (int k = 0; k < homes.length; k++) {
            int home = Keys.home(ends[k], partitions);
            homes[k] = k % 2 == 1 && home == homes[k - 1] ? -1 : home;
        }
        return Buckets.invert(homes, 2, partitions);
    }
}
