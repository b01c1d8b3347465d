package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.solvers.linear.dense.Dense;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Which part of each output's Hessian is kept as a full block. The other features keep their diagonal.
 *
 * @param features those of the block, rising; the intercept follows them
 */
record BlockShape(Kind kind, int[] features) {
    /** The numbers in the blocks of frequent features; or, where they then have every feature, the larger figure. */
    private static final double FREQUENT_NUMBERS = 4e5;

    private static final double WHOLE_NUMBERS = 3e6;

    /** Along a path, a block is factorised for every few passes. */
    private static final double PATH_NUMBERS = 1e5;

    /** A small table has smaller blocks, which would otherwise cost more than its passes. */
    private static final double ENTRIES_PER_NUMBER = 30;

    /** From so many outputs, each has too few rows for a block of its own. */
    private static final int MANY_OUTPUTS = 16;

    private static final int WIDEST_SHARED = 2500;

    /** A sample of sparse rows has about so many of each feature in the block. */
    private static final double ROWS_OF_THE_RAREST = 150;

    enum Kind {
        /** Dense rows: all features, from a sample. */
        SAMPLED_BLOCKS,
        /** Dense rows and many classes: one block, times each class's share of the curvature. */
        SHARED_BLOCK,
        /** Sparse rows: the features that most rows have. Those make the system ill-conditioned. */
        FREQUENT_FEATURES,
        DIAGONAL;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** The choice for a table. A {@code slow} run shares no block. */
    static BlockShape of(Penalty penalty, Moments moments, PrimalPasses passes, boolean slow) {
        int width = moments.width();
        int outputs = penalty.outputs;
        double room = passes.engine().mostNumbers() - penalty.size();
        if (moments.isDense()) {
            int[] all = IntStream.range(0, width).toArray();
            if (areFull(width, outputs)
                    && (outputs < MANY_OUTPUTS || slow)
                    && Math.min(moments.rows, outputs * denseSample(moments)) * (width + outputs) < 4 * room) {
                return new BlockShape(Kind.SAMPLED_BLOCKS, all);
            }
            return width <= WIDEST_SHARED && width * (width + 3.0) / 2 < room
                    ? new BlockShape(Kind.SHARED_BLOCK, all)
                    : new BlockShape(Kind.DIAGONAL, new int[0]);
        }
        double[] counts = IntStream.range(0, width)
                .mapToDouble(j -> penalty.unused.get(j) ? 0 : moments.counts[j])
                .toArray();
        double whole = passes.trail() == null ? WHOLE_NUMBERS : PATH_NUMBERS;
        double numbers = Math.min(
                room,
                outputs * Math.pow(width + 1, 2) / 2 <= whole
                        ? whole
                        : Math.min(
                                passes.trail() == null ? FREQUENT_NUMBERS : PATH_NUMBERS,
                                outputs * moments.entries() / ENTRIES_PER_NUMBER));
        int size = (int) Math.sqrt(2 * Math.max(0, numbers) / outputs);
        return size < 2
                ? new BlockShape(Kind.DIAGONAL, new int[0])
                : new BlockShape(
                        Kind.FREQUENT_FEATURES,
                        Arrays.stream(Dense.largest(counts, width, size))
                                .sorted()
                                .toArray());
    }

    /** Whether full blocks cost no more than a few seconds and a few hundred megabytes. */
    static boolean areFull(int features, int outputs) {
        double size = features + 1.0;
        return outputs * size * size * size <= 2e10 && outputs * size * Math.max(size, 3000) <= 5e7;
    }

    /** The rows to draw for each output, or infinite for all. */
    double sampleSize(Moments moments) {
        return switch (kind) {
            case DIAGONAL -> 0;
            case SAMPLED_BLOCKS -> denseSample(moments);
            case SHARED_BLOCK -> Double.POSITIVE_INFINITY;
            case FREQUENT_FEATURES -> {
                double rarest = Arrays.stream(features)
                        .mapToDouble(j -> moments.counts[j])
                        .min()
                        .orElse(0);
                yield rarest > 2 * ROWS_OF_THE_RAREST
                        ? ROWS_OF_THE_RAREST / rarest * moments.rows
                        : Double.POSITIVE_INFINITY;
            }
        };
    }

    private static double denseSample(Moments moments) {
        double wanted = Math.max(3000, 4.0 * moments.width());
        return moments.rows <= wanted ? Double.POSITIVE_INFINITY : wanted;
    }
}
