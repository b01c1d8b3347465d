package io.schwarz.internal.solvers.models.regression.rows;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.models.regression.family.Batch;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Adds a partition's rows to some {@link GramMatrices}, a batch at a time. */
public final class GramSums {
    private final GramMatrices grams;
    private final int outputs;
    private final ShortRows shortRows;
    public final double[] sums;
    private final int count;
    private final int size;
    private final int[] columns; // of each feature, or -1 if the partition lacks it
    private final int[] positions; // of each column among the features, or -1; or -2 - its level
    private final double[] factors;
    private final int[] found;
    private final int[] starts; // of each of those in the triangle
    private final double[] values;
    private int level;
    private double[] scaled = {};
    private double[] product = {};

    public GramSums(GramMatrices grams, RowPartition rows) {
        this.grams = grams;
        int[] features = grams.features();
        Levels levels = grams.levels();
        outputs = grams.outputs();
        count = grams.count();
        size = features.length + 1;
        sums = new double[grams.length()];
        factors = new double[Batch.ROWS * count];
        found = new int[size];
        starts = new int[size];
        values = new double[size];
        shortRows = new ShortRows(grams);
        columns = Arrays.stream(features)
                .map(j -> Math.max(-1, Arrays.binarySearch(rows.features(), j)))
                .toArray();
        positions = new int[rows.features().length];
        Arrays.setAll(positions, c -> levels.has(rows.features()[c]) ? -2 - (rows.features()[c] - levels.first()) : -1);
        IntStream.range(0, columns.length).filter(a -> columns[a] >= 0).forEach(a -> positions[columns[a]] = a);
    }

    /** Adds a batch that has been evaluated. */
    public void add(DesignMatrix x, Batch batch, double[] weights) {
        boolean dense = x.block.isDense() && grams.levels().count() == 0;
        int counted = 0;
        for (int i = 0; i < x.size; i++) {
            if (outputs == 1) {
                factors[i] = weights[i] * batch.curvatures[i];
            } else {
                weighClasses(batch, i, weights[i]);
            }
            counted += weights[i] > 0 ? 1 : 0;
        }
        // Where only a sample of the rows counts, the others are better skipped.
        boolean done = dense
                || (count == 1
                        && 2 * counted > x.size
                        && !x.block.isDense()
                        && shortRows.add(x, positions, factors, sums));
        for (int i = 0; i < x.size && !done; i++) {
            if (weights[i] > 0) {
                addSparse(gather(x.block, x.rows[i], x.categories), i * count);
            }
        }
        for (int matrix = 0; matrix < count && dense; matrix++) {
            addDense(x, matrix);
        }
    }

    private void weighClasses(Batch batch, int i, double weight) {
        int first = i * outputs;
        int label = (int) batch.responses[i];
        factors[i * count] = 0;
        for (int k = 0, at = i * count; k < outputs; k++) {
            if (grams.kind() == GramMatrices.Kind.PAIRS) {
                double p = weight * ((k == label ? 1 : 0) - batch.residuals[first + k]);
                for (int l = 0; l < k; l++) {
                    factors[at++] = p * ((l == label ? 1 : 0) - batch.residuals[first + l]);
                }
            } else if (grams.kind() == GramMatrices.Kind.OUTPUTS) {
                factors[at + k] = weight * batch.curvatures[first + k];
            } else {
                factors[at] += weight * batch.curvatures[first + k];
            }
        }
    }

    private void addDense(DesignMatrix x, int matrix) {
        int stride = Kernels.padded(size);
        if (scaled.length == 0) {
            scaled = new double[(Batch.ROWS + 1) * stride];
            product = new double[stride * stride];
        }
        for (int i = 0; i < x.size; i++) {
            scale(x.block.values(), x.block.start()[x.rows[i]], Math.sqrt(factors[i * count + matrix]), i * stride);
        }
        Kernels.fastestGram(scaled, 0, stride, size, size, x.size, product);
        for (int a = 0, at = matrix; a < size; a++) {
            for (int b = 0; b <= a; b++, at += count) {
                sums[at] += product[b * stride + a];
            }
        }
    }

    private void scale(double[] x, int first, double root, int at) {
        for (int a = 0; a < columns.length; a++) {
            scaled[at + a] = columns[a] < 0 ? 0 : root * x[first + columns[a]];
        }
        scaled[at + columns.length] = root;
    }

    /** Finds a row's entries among the features, and the intercept's, and its level. Returns how many there are. */
    private int gather(RowBlock block, int row, int categories) {
        int length = 0;
        level = -1;
        int first = block.start()[row];
        int end = block.start()[row + 1];
        int[] own = block.columns();
        double[] x = block.values();
        for (int e = first; e < end; e++) {
            length = x[e] == 0 ? length : note(positions[own.length == 0 ? e - first : own[e]], x[e], length);
        }
        int[] codes = block.codes();
        for (int c = row * categories; c < (row + 1) * categories; c++) {
            length = codes[c] == RowBlock.NO_LEVEL ? length : note(positions[codes[c]], 1, length);
        }
        return note(size - 1, 1, length);
    }

    private int note(int position, double value, int length) {
        if (position < 0) {
            level = position == -1 ? level : -2 - position;
            return length;
        }
        found[length] = position;
        starts[length] = position * (position + 1) >>> 1;
        values[length] = value;
        return length + 1;
    }

    /** Adds the product of each pair of entries. Of a pair's two places, the one in the lower triangle is the later. */
    private void addSparse(int length, int at) {
        double[] total = sums;
        int[] places = found;
        int[] rows = starts;
        double[] x = values;
        for (int i = 0; i < length && count == 1; i++) {
            double factor = factors[at] * x[i];
            int row = rows[i];
            int column = places[i];
            for (int j = 0; j <= i; j++) {
                total[Math.max(row + places[j], rows[j] + column)] += factor * x[j];
            }
        }
        for (int i = 0; i < length && count > 1; i++) {
            for (int j = 0; j <= i; j++) {
                DesignMatrix.addScaled(
                        x[i] * x[j],
                        factors,
                        at,
                        total,
                        Math.max(rows[i] + places[j], rows[j] + places[i]) * count,
                        count);
            }
        }
        if (level >= 0) {
            int first = grams.placeOfLevel(level);
            for (int j = 0; j < length; j++) {
                total[first + places[j]] += factors[at] * x[j];
            }
            total[first + size] += factors[at];
        }
    }
}
