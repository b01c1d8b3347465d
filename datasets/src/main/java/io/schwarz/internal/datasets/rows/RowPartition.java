package io.schwarz.internal.datasets.rows;

import io.schwarz.internal.datasets.collect.IntList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows of one task.
 *
 * @param features the feature that each column of the blocks stands for; sparse data leave out those that no row has
 */
public record RowPartition(List<RowBlock> blocks, int[] features) implements Serializable {
    /** Blocks that have a column for every feature. */
    public static RowPartition of(List<RowBlock> blocks, int width) {
        return new RowPartition(
                new ArrayList<>(blocks), IntStream.range(0, width).toArray());
    }

    /** One sparse block of the rows, with only the columns that they use. */
    public static RowPartition compact(List<RowBlock> blocks, int width) {
        RowBlock all = RowBlock.joined(blocks, width);
        int[] index = new int[width];
        for (int column : all.columns()) {
            index[column] = 1;
        }
        int[] features =
                IntStream.range(0, width).filter(feature -> index[feature] != 0).toArray();
        for (int column = 0; column < features.length; column++) {
            index[features[column]] = column;
        }
        Arrays.setAll(all.columns(), e -> index[all.columns()[e]]);
        RowBlock narrow =
                new RowBlock(features.length, all.start(), all.columns(), all.values(), all.labels(), all.weights());
        return new RowPartition(new ArrayList<>(List.of(narrow)), features);
    }

    /** Deals the rows out in turn to so many hands, beginning with the hand {@code first}. */
    public List<List<RowBlock>> deal(int hands, int first, int width) {
        List<List<RowBlock>> dealt =
                Stream.<List<RowBlock>>generate(ArrayList::new).limit(hands).toList();
        int next = first % hands;
        for (RowBlock block : blocks) {
            for (int turn = 0; turn < Math.min(hands, block.rows()); turn++) {
                RowBlock.Builder builder = new RowBlock.Builder();
                for (int row = turn; row < block.rows(); row += hands) {
                    for (int e = block.start()[row]; e < block.start()[row + 1]; e++) {
                        builder.add(features[block.column(row, e)], block.values()[e]);
                    }
                    builder.endRow(block.labels()[row], block.weights()[row]);
                }
                dealt.get((next + turn) % hands).add(builder.build(width));
            }
            next = (next + block.rows()) % hands;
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

    /** The same rows, of which only those that pass, by their number here, keep their weight. */
    public RowPartition masked(IntPredicate counts) {
        List<RowBlock> masked = new ArrayList<>();
        int first = 0;
        for (RowBlock block : blocks) {
            double[] weights = new double[block.rows()];
            for (int row = 0; row < weights.length; row++) {
                weights[row] = counts.test(first + row) ? block.weights()[row] : 0;
            }
            masked.add(block.withWeights(weights));
            first += weights.length;
        }
        return new RowPartition(masked, features);
    }

    /** A copy of the rows that pass. */
    public RowPartition filter(IntPredicate kept) {
        List<RowBlock> some = new ArrayList<>();
        int first = 0;
        for (RowBlock block : blocks) {
            IntList picked = new IntList();
            for (int row = 0; row < block.rows(); row++) {
                if (kept.test(first + row)) {
                    picked.add(row);
                }
            }
            if (picked.size() > 0) {
                some.add(block.pick(picked.toArray()));
            }
            first += block.rows();
        }
        return new RowPartition(some, features);
    }

    /** About how much memory they take. */
    public long bytes() {
        return blocks.stream()
                        .mapToLong(
                                block -> 8L * block.values().length + 4L * block.columns().length + 16L * block.rows())
                        .sum()
                + 4L * features.length;
    }
}
