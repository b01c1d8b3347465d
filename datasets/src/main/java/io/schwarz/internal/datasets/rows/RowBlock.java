package io.schwarz.internal.datasets.rows;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.io.Numbers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Some rows, dense or sparse.
 *
 * @param start where each row begins in {@code values}
 * @param columns the column of each value, or empty if every row has all {@code width} values
 * @param labels the class of each row, from 0
 */
public record RowBlock(int width, int[] start, int[] columns, double[] values, int[] labels, double[] weights)
        implements Serializable {
    /** From this share of non-zeros, dense products are faster. */
    public static final double DENSE = 0.25;

    /** The words for two faults of a row, whichever way it came. */
    public static final String INFINITE_VALUE = "a value is infinite. Replace it by a number, or leave it out.";

    public static String negativeWeight(double weight) {
        return "a weight is " + Numbers.brief(weight)
                + ", but weights cannot be negative. Correct it, or drop the row.";
    }

    /** Makes blocks of rows as they are asked for. The adder may pass over a row. */
    public static <T> Iterator<RowBlock> gather(Iterator<T> rows, BiConsumer<T, Builder> adder, int width) {
        return Stream.generate(() -> {
                    Builder block = new Builder();
                    while (!block.isFull() && rows.hasNext()) {
                        adder.accept(rows.next(), block);
                    }
                    return block;
                })
                .takeWhile(block -> block.rows() > 0)
                .map(block -> block.build(width))
                .iterator();
    }

    /** The rows of all blocks as one sparse block, in new arrays. */
    static RowBlock joined(List<RowBlock> blocks, int width) {
        int rows = blocks.stream().mapToInt(RowBlock::rows).sum();
        int entries = Math.toIntExact(
                blocks.stream().mapToLong(block -> block.values.length).sum());
        RowBlock all = new RowBlock(
                width, new int[rows + 1], new int[entries], new double[entries], new int[rows], new double[rows]);
        int first = 0;
        for (RowBlock block : blocks) {
            int at = all.start[first];
            System.arraycopy(block.labels, 0, all.labels, first, block.rows());
            System.arraycopy(block.weights, 0, all.weights, first, block.rows());
            System.arraycopy(block.values, 0, all.values, at, block.values.length);
            System.arraycopy(
                    block.isDense()
                            ? IntStream.range(0, block.values.length)
                                    .map(e -> e % width)
                                    .toArray()
                            : block.columns,
                    0,
                    all.columns,
                    at,
                    block.values.length);
            for (int row = 1; row <= block.rows(); row++) {
                all.start[first + row] = at + block.start[row];
            }
            first += block.rows();
        }
        return all;
    }

    public int rows() {
        return labels.length;
    }

    public boolean isDense() {
        return columns.length != values.length;
    }

    /** The column of a value of a row. */
    public int column(int row, int entry) {
        return isDense() ? entry - start[row] : columns[entry];
    }

    public RowBlock withWeights(double[] newWeights) {
        return new RowBlock(width, start, columns, values, labels, newWeights);
    }

    /** A copy of some rows, in the same form. */
    RowBlock pick(int[] rows) {
        int[] starts = new int[rows.length + 1];
        for (int k = 0; k < rows.length; k++) {
            starts[k + 1] = starts[k] + start[rows[k] + 1] - start[rows[k]];
        }
        int entries = starts[rows.length];
        RowBlock some = new RowBlock(
                width,
                starts,
                new int[isDense() ? 0 : entries],
                new double[entries],
                new int[rows.length],
                new double[rows.length]);
        for (int k = 0; k < rows.length; k++) {
            System.arraycopy(values, start[rows[k]], some.values, starts[k], starts[k + 1] - starts[k]);
            if (!isDense()) {
                System.arraycopy(columns, start[rows[k]], some.columns, starts[k], starts[k + 1] - starts[k]);
            }
            some.labels[k] = labels[rows[k]];
            some.weights[k] = weights[rows[k]];
        }
        return some;
    }

    /** Collects rows. A row's entries come first, each column at most once, and then its end. */
    public static final class Builder {

        /** The entries after which a block is as large as it should be. */
        private static final int FULL = 1 << 20;

        private final IntList start = new IntList();
        private final IntList columns;
        private final DoubleList values;
        private final IntList labels = new IntList();
        private final DoubleList weights = new DoubleList();

        /** Where the rows are expected to be dense, they are written here at once. */
        private final double[] full;

        private final int fullWidth;
        private int entries;

        public Builder() {
            this(0, 0, 0);
        }

        /** For at most so many rows of this width, with about so many entries in all. */
        public Builder(int rows, int width, long expected) {
            boolean dense = width > 0 && expected > DENSE * rows * width;
            full = new double[dense ? Math.multiplyExact(rows, width) : 0];
            fullWidth = dense ? width : 0;
            columns = new IntList(dense ? 0 : (int) expected);
            values = new DoubleList(dense ? 0 : (int) expected);
            start.add(0);
        }

        public void add(int column, double value) {
            if (fullWidth > 0) {
                full[rows() * fullWidth + column] = value;
                entries += value == 0 ? 0 : 1;
            } else if (value != 0) {
                columns.add(column);
                values.add(value);
            }
        }

        public void endRow(int label, double weight) {
            labels.add(label);
            weights.add(weight);
            start.add(fullWidth > 0 ? rows() * fullWidth : values.size());
        }

        /** Adds a row of another block. */
        public void copy(RowBlock block, int row) {
            for (int e = block.start[row]; e < block.start[row + 1]; e++) {
                add(block.column(row, e), block.values[e]);
            }
            endRow(block.labels[row], block.weights[row]);
        }

        public int rows() {
            return labels.size();
        }

        public boolean isFull() {
            return values.size() + rows() >= FULL;
        }

        public RowBlock buildSparse(int width) {
            return new RowBlock(
                    width, start.toArray(), columns.toArray(), values.toArray(), labels.toArray(), weights.toArray());
        }

        /** The block in whichever form is faster. */
        public RowBlock build(int width) {
            if (fullWidth > 0) {
                RowBlock block = new RowBlock(
                        width,
                        start.toArray(),
                        new int[0],
                        full.length == rows() * width ? full : Arrays.copyOf(full, rows() * width),
                        labels.toArray(),
                        weights.toArray());
                if (entries > DENSE * rows() * width) {
                    return block;
                }
                Builder sparse = new Builder();
                IntStream.range(0, rows()).forEach(row -> sparse.copy(block, row));
                return sparse.buildSparse(width);
            }
            if (values.size() <= DENSE * rows() * width) {
                return buildSparse(width);
            }
            double[] dense = new double[Math.multiplyExact(rows(), width)];
            for (int row = 0; row < rows(); row++) {
                for (int e = start.get(row); e < start.get(row + 1); e++) {
                    dense[row * width + columns.get(e)] = values.get(e);
                }
            }
            int[] starts =
                    IntStream.rangeClosed(0, rows()).map(row -> row * width).toArray();
            return new RowBlock(width, starts, new int[0], dense, labels.toArray(), weights.toArray());
        }
    }
}
