package io.schwarz.internal.datasets.rows;

import io.schwarz.internal.datasets.io.Numbers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * Some rows of a design matrix, in one of two forms. The sparse form keeps numbers as compressed rows, and each category
 * as one integer code for each row. The dense form has a value in every column and no codes. It is chosen where a quarter
 * of the entries are not 0, since matrix kernels are then faster even on the indicators of a few levels.
 *
 * @param start where each row begins in {@code values}
 * @param columns the column of each value; empty in the dense form
 * @param codes row by row, the column of the level that each category has there, or {@link #NO_LEVEL}
 * @param responses each row's number, or its class counted from 0
 * @param offsets what is added to each row's margin; empty if all are 0
 * @param tags row by row, a hash of the level of each factor with effects and of each kind of cluster, and then the bits of the number of trials
 */
public record RowBlock(
        int width,
        int[] start,
        int[] columns,
        double[] values,
        int[] codes,
        double[] responses,
        double[] weights,
        double[] offsets,
        long[] tags)
        implements Serializable {
    /** From this share of non-zeros, dense products are faster. */
    public static final double DENSE = 0.25;

    /** The code of a category that is missing in a row, or has a level that the model lacks. */
    public static final int NO_LEVEL = -1;

    /** The message for an infinite value, whether it came from a file or a DataFrame. */
    public static final String INFINITE_VALUE = "a value is infinite. Replace it by a number, or leave it out.";

    public static String negativeWeight(double weight) {
        return "a weight is " + Numbers.brief(weight)
                + ", but weights cannot be negative. Correct it, or drop the row.";
    }

    /** Makes blocks of rows as they are asked for. The adder may pass over a row. */
    public static <T> Iterator<RowBlock> gather(Iterator<T> rows, BiConsumer<T, RowBlockBuilder> adder, int width) {
        return Stream.generate(() -> {
                    RowBlockBuilder block = new RowBlockBuilder();
                    while (!block.isFull() && rows.hasNext()) {
                        adder.accept(rows.next(), block);
                    }
                    return block;
                })
                .takeWhile(block -> block.rows() > 0)
                .map(block -> block.build(width))
                .iterator();
    }

    /** The rows of all blocks as one sparse block, in which every level is a plain entry of 1. */
    public static RowBlock joined(List<RowBlock> blocks, int width) {
        RowBlockBuilder all = new RowBlockBuilder(
                0, 0, blocks.stream().mapToLong(RowBlock::entries).sum());
        SparseRow entries = new SparseRow();
        for (RowBlock block : blocks) {
            for (int row = 0; row < block.rows(); row++) {
                entries.read(block, row);
                for (int e = 0; e < entries.length; e++) {
                    all.add(entries.columns[e], entries.values[e]);
                }
                all.endRowLike(block, row);
            }
        }
        return all.buildSparse(width);
    }

    public int rows() {
        return responses.length;
    }

    /** How many codes each row has. */
    public int categories() {
        return codes.length == 0 ? 0 : codes.length / responses.length;
    }

    /** How many values and codes are stored. */
    public long entries() {
        return (long) values.length + codes.length;
    }

    public boolean isDense() {
        return columns.length != values.length;
    }

    /** The column of one of a row's values. */
    public int column(int row, int entry) {
        return isDense() ? entry - start[row] : columns[entry];
    }

    public double offset(int row) {
        return offsets.length == 0 ? 0 : offsets[row];
    }

    /** The same rows with new weights, given by the row's number in this block. */
    public RowBlock withWeights(IntToDoubleFunction weight) {
        double[] changed = new double[rows()];
        Arrays.setAll(changed, weight);
        return new RowBlock(width, start, columns, values, codes, responses, changed, offsets, tags);
    }

    /** The same rows with other responses, and no offsets. */
    public RowBlock withResponses(IntToDoubleFunction response) {
        double[] changed = new double[rows()];
        Arrays.setAll(changed, response);
        return new RowBlock(width, start, columns, values, codes, changed, weights, new double[0], tags);
    }

    /** How many tags each row has. */
    public int tagCount() {
        return tags.length == 0 ? 0 : tags.length / responses.length;
    }

    public long tag(int row, int which) {
        return tags[row * tagCount() + which];
    }

    /** The same rows with a number subtracted from every stored value of each column, and one from the responses. */
    public RowBlock shifted(double[] shifts, double level) {
        double[] moved = values.clone();
        for (int row = 0; row < rows(); row++) {
            for (int e = start[row]; e < start[row + 1]; e++) {
                moved[e] -= shifts[column(row, e)];
            }
        }
        return new RowBlock(
                width,
                start,
                columns,
                moved,
                codes,
                Arrays.stream(responses).map(y -> y - level).toArray(),
                weights,
                offsets,
                tags);
    }

    /** A sparse block with new numbers for its columns. */
    RowBlock renumbered(int[] numbers, int newWidth) {
        return new RowBlock(
                newWidth,
                start,
                renumbered(columns, numbers),
                values,
                renumbered(codes, numbers),
                responses,
                weights,
                offsets,
                tags);
    }

    private static int[] renumbered(int[] old, int[] numbers) {
        int[] changed = new int[old.length];
        for (int e = 0; e < old.length; e++) {
            changed[e] = old[e] == NO_LEVEL ? NO_LEVEL : numbers[old[e]];
        }
        return changed;
    }

    /** A copy of some rows. */
    public RowBlock select(int[] rows) {
        RowBlockBuilder some =
                new RowBlockBuilder(rows.length, width, (long) values.length * rows.length / Math.max(1, rows()));
        for (int row : rows) {
            some.addFeaturesOf(this, row);
            some.endRowLike(this, row);
        }
        return some.build(width);
    }
}
