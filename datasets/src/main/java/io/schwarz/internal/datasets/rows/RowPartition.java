package io.schwarz.internal.datasets.rows;

import io.schwarz.internal.datasets.collect.Buckets;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The rows of one task.
 *
 * @param features the feature that each column of the blocks stands for, rising
 */
public record RowPartition(List<RowBlock> blocks, int[] features) implements Serializable {
    /** Blocks that have a column for every feature. */
    public static RowPartition of(List<RowBlock> blocks, int width) {
        return new RowPartition(
                new ArrayList<>(blocks), IntStream.range(0, width).toArray());
    }

    /** The same rows, sparse and with only the columns that they use, so that a task's sums are no wider than those. */
    public static RowPartition compact(List<RowBlock> blocks, int width) {
        List<RowBlock> sparse = blocks.stream()
                .map(block -> block.isDense() ? RowBlock.joined(List.of(block), width) : block)
                .toList();
        boolean[] used = new boolean[width + 1];
        for (RowBlock block : sparse) {
            for (int[] columns : List.of(block.columns(), block.codes())) {
                for (int column : columns) {
                    used[column - RowBlock.NO_LEVEL] = true;
                }
            }
        }
        int[] features = IntStream.range(0, width)
                .filter(j -> used[j - RowBlock.NO_LEVEL])
                .toArray();
        int[] numbers = new int[width];
        for (int column = 0; column < features.length; column++) {
            numbers[features[column]] = column;
        }
        return new RowPartition(sparse, features).map(block -> block.renumbered(numbers, features.length));
    }

    /**
     * Deals the rows out to so many partitions. Each run of that many rows gives one to every partition, beginning with one
     * that the seed draws, so that no order or period of the rows makes a partition an unfair sample.
     */
    public Map<Integer, ArrayList<RowBlock>> deal(int count, int seed) {
        Map<Integer, ArrayList<RowBlock>> dealt = new HashMap<>();
        SplittableRandom random = new SplittableRandom(seed);
        int turn = 0;
        int first = 0;
        for (RowBlock block : blocks) {
            int[] targets = new int[block.rows()];
            for (int row = 0; row < targets.length; row++, turn = (turn + 1) % count) {
                first = turn == 0 ? random.nextInt(count) : first;
                targets[row] = (first + turn) % count;
            }
            Buckets byTarget = Buckets.invert(targets, 1, count);
            for (int target = 0; target < count; target++) {
                int[] rows = byTarget.get(target);
                if (rows.length > 0) {
                    dealt.computeIfAbsent(target, none -> new ArrayList<>()).add(block.select(rows));
                }
            }
        }
        return dealt;
    }

    public int rows() {
        return blocks.stream().mapToInt(RowBlock::rows).sum();
    }

    /** The same rows with every block changed. */
    public RowPartition map(UnaryOperator<RowBlock> change) {
        return new RowPartition(new ArrayList<>(blocks.stream().map(change).toList()), features);
    }

    /** The same rows, of which only those that pass, by their number in this partition, keep their weight. */
    public RowPartition masked(IntPredicate counts) {
        return mapFrom((block, first) -> block.withWeights(row -> counts.test(first + row) ? block.weights()[row] : 0));
    }

    /** A copy of the rows that pass. */
    public RowPartition filter(IntPredicate kept) {
        return mapFrom((block, first) -> block.select(IntStream.range(0, block.rows())
                .filter(row -> kept.test(first + row))
                .toArray()));
    }

    /** Changes every block, given the number of its first row. */
    private RowPartition mapFrom(BiFunction<RowBlock, Integer, RowBlock> change) {
        List<RowBlock> changed = new ArrayList<>();
        int first = 0;
        for (RowBlock block : blocks) {
            changed.add(change.apply(block, first));
            first += block.rows();
        }
        return new RowPartition(changed, features);
    }

    /** About how much memory they take. */
    public long bytes() {
        return 4L * features.length
                + blocks.stream()
                        .mapToLong(block -> 8L * block.values().length
                                + 4L * block.columns().length
                                + 4L * block.codes().length
                                + 8L * (block.offsets().length + block.tags().length)
                                + 20L * block.rows())
                        .sum();
    }
}
