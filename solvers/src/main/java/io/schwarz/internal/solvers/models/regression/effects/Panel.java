package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.solvers.linear.dense.Dense;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;

/**
 * One partition's rows, column by column. They are in groups: a group is all the rows of one level of the largest factor.
 *
 * @param keys each group's level
 * @param start where each group begins
 * @param codes for each other factor, each row's level by its place in the {@link LevelIndex}
 * @param x the features
 * @param offsets empty if all are 0
 * @param tags those that name no level: the clusters and the trials
 */
record Panel(
        long[] keys,
        int[] start,
        int[][] codes,
        double[][] x,
        double[] y,
        double[] weights,
        double[] offsets,
        long[][] tags)
        implements Serializable {
    int rows() {
        return y.length;
    }

    int groups() {
        return keys.length;
    }

    Panel withCodes(int[][] others) {
        return new Panel(keys, start, others, x, y, weights, offsets, tags);
    }

    private static int[] pick(int[] column, int[] rows) {
        int[] picked = new int[rows.length];
        Arrays.setAll(picked, k -> column[rows[k]]);
        return picked;
    }

    /** The rows that are marked, without the groups that have none. */
    Panel only(BitSet kept) {
        if (kept.cardinality() == rows()) {
            return this;
        }
        int[] rows = new int[kept.cardinality()];
        for (int k = 0, row = -1; k < rows.length; k++) {
            row = kept.nextSetBit(row + 1);
            rows[k] = row;
        }
        long[] own = new long[groups()];
        IntList ends = new IntList();
        ends.add(0);
        for (int g = 0, at = 0; g < groups(); g++) {
            while (at < rows.length && rows[at] < start[g + 1]) {
                at++;
            }
            if (at > ends.get(ends.size() - 1)) {
                own[ends.size() - 1] = keys[g];
                ends.add(at);
            }
        }
        return new Panel(
                Arrays.copyOf(own, ends.size() - 1),
                ends.toArray(),
                Arrays.stream(codes).map(column -> pick(column, rows)).toArray(int[][]::new),
                Arrays.stream(x).map(column -> Dense.pick(column, rows)).toArray(double[][]::new),
                Dense.pick(y, rows),
                Dense.pick(weights, rows),
                Dense.pick(offsets, rows),
                Arrays.stream(tags)
                        .map(column -> Arrays.stream(rows)
                                .mapToLong(row -> column[row])
                                .toArray())
                        .toArray(long[][]::new));
    }
}
