package io.schwarz.internal.datasets.rows;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import java.util.Arrays;

/** Collects rows into a block. A row's numbers and codes come first, each column at most once, and then its end. */
public final class RowBlockBuilder {
    /** The entries after which a block is as large as it should be. */
    private static final int FULL = 1 << 20;

    private final IntList start = new IntList();
    private final IntList columns;
    private final DoubleList values;
    private final IntList codes = new IntList();
    private final DoubleList responses = new DoubleList();
    private final DoubleList weights = new DoubleList();
    private final DoubleList offsets = new DoubleList();

    /** Where the rows are expected to be dense, their numbers are written here at once, which spares a copy. */
    private final double[] dense;

    private final int denseWidth;
    private long nonzeros;
    private long[] tags = {};
    private int tagCount;

    public RowBlockBuilder() {
        this(0, 0, 0);
    }

    /** For at most so many rows of this width, with about so many numbers in all. */
    public RowBlockBuilder(int rows, int width, long expected) {
        denseWidth = expected > RowBlock.DENSE * rows * width ? width : 0;
        dense = new double[Math.multiplyExact(rows, denseWidth)];
        columns = new IntList(denseWidth > 0 ? 0 : Math.toIntExact(expected));
        values = new DoubleList(denseWidth > 0 ? 0 : Math.toIntExact(expected));
        start.add(0);
    }

    public void add(int column, double value) {
        nonzeros += value == 0 ? 0 : 1;
        if (denseWidth > 0) {
            dense[rows() * denseWidth + column] = value;
        } else if (value != 0) {
            columns.add(column);
            values.add(value);
        }
    }

    /** Adds the column of the next category's level, or {@link RowBlock#NO_LEVEL}. Every row needs as many codes. */
    public void addCode(int column) {
        nonzeros += column == RowBlock.NO_LEVEL ? 0 : 1;
        codes.add(column);
    }

    /** Adds the numbers and codes of another block's row. */
    public void addFeaturesOf(RowBlock block, int row) {
        for (int e = block.start()[row]; e < block.start()[row + 1]; e++) {
            add(block.column(row, e), block.values()[e]);
        }
        for (int count = block.categories(), e = row * count; e < (row + 1) * count; e++) {
            addCode(block.codes()[e]);
        }
    }

    /** Adds the row's next tag. Every row needs as many. */
    public void addTag(long tag) {
        tags = tagCount < tags.length ? tags : Arrays.copyOf(tags, 2 * tagCount + 16);
        tags[tagCount++] = tag;
    }

    /** Ends a row with the tags, response, weight and offset of another. */
    public void endRowLike(RowBlock block, int row) {
        for (int which = 0, count = block.tagCount(); which < count; which++) {
            addTag(block.tags()[row * count + which]);
        }
        endRow(block.responses()[row], block.weights()[row], block.offset(row));
    }

    public void endRow(double response, double weight, double offset) {
        responses.add(response);
        weights.add(weight);
        while (offsets.size() < rows() && (offset != 0 || offsets.size() > 0)) {
            offsets.add(offsets.size() == rows() - 1 ? offset : 0);
        }
        start.add(values.size());
    }

    public int rows() {
        return responses.size();
    }

    boolean isFull() {
        return values.size() + codes.size() + rows() >= FULL;
    }

    /** The block in whichever form is faster. */
    public RowBlock build(int width) {
        if (nonzeros <= RowBlock.DENSE * rows() * width) {
            return buildSparse(width);
        }
        int length = Math.multiplyExact(rows(), width);
        double[] all = dense.length == length ? dense : Arrays.copyOf(dense, length);
        int categories = codes.size() / rows();
        int[] starts = new int[rows() + 1];
        for (int row = 0; row < rows(); row++) {
            starts[row + 1] = (row + 1) * width;
            for (int e = start.get(row); e < start.get(row + 1); e++) {
                all[row * width + columns.get(e)] = values.get(e);
            }
            for (int e = row * categories; e < (row + 1) * categories; e++) {
                if (codes.get(e) != RowBlock.NO_LEVEL) {
                    all[row * width + codes.get(e)] = 1;
                }
            }
        }
        return block(width, starts, new int[0], all, new int[0]);
    }

    public RowBlock buildSparse(int width) {
        int[] starts = start.toArray();
        for (int row = 0; row < rows() && denseWidth > 0; row++) {
            for (int j = 0; j < width; j++) {
                if (dense[row * width + j] != 0) {
                    columns.add(j);
                    values.add(dense[row * width + j]);
                }
            }
            starts[row + 1] = values.size();
        }
        return block(width, starts, columns.toArray(), values.toArray(), codes.toArray());
    }

    private RowBlock block(int width, int[] starts, int[] places, double[] numbers, int[] levels) {
        return new RowBlock(
                width,
                starts,
                places,
                numbers,
                levels,
                responses.toArray(),
                weights.toArray(),
                offsets.toArray(),
                Arrays.copyOf(tags, tagCount));
    }
}
