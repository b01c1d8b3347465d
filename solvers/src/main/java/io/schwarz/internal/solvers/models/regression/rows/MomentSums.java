package io.schwarz.internal.solvers.models.regression.rows;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.rows.SparseRow;
import io.schwarz.internal.solvers.linear.dense.Dense;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** The sums behind {@link Moments}, for the rows of some partitions. */
final class MomentSums implements Serializable {
    private static final long serialVersionUID = 1;

    private final double[] means;
    private final double[] squares;
    private final double[] counts;
    private final double[] classWeights;
    private final double[] classRows;
    private long rows;
    private double weight;
    private double squaredWeight;

    private MomentSums(int columns, int classes) {
        means = new double[columns];
        squares = new double[columns];
        counts = new double[columns];
        classWeights = new double[classes];
        classRows = new double[classes];
    }

    /** Reads a partition once. Its stored values are measured first, and the zeros that it leaves out are then merged in. */
    MomentSums(RowPartition partition, int width, int classes) {
        this(width + 2, classes);
        int[] features = partition.features();
        Stored stored = new Stored(features.length + 2);
        SparseRow entries = new SparseRow();
        for (RowBlock block : partition.blocks()) {
            double before = weight;
            for (int row = 0; row < block.rows(); row++) {
                if (block.weights()[row] > 0) {
                    add(block, row, stored, entries);
                }
            }
            for (int c = 0; c < features.length && block.isDense(); c++) {
                stored.weights[c] += weight - before;
            }
        }
        for (int c = 0; c < stored.weights.length; c++) {
            int j = c < features.length ? features[c] : width + c - features.length;
            double present = stored.weights[c];
            if (present > 0) {
                counts[j] = stored.counts[c];
                means[j] = stored.pivots[c] + stored.sums[c] / present;
                squares[j] = Math.max(0, stored.squares[c] - stored.sums[c] * (stored.sums[c] / present));
                merge(j, present, counts[j] < rows ? Math.max(0, weight - present) : 0, 0, 0);
            }
        }
    }

    private void add(RowBlock block, int row, Stored stored, SparseRow entries) {
        double w = block.weights()[row];
        rows++;
        weight += w;
        squaredWeight += w * w;
        if (classRows.length > 0) {
            classWeights[(int) block.responses()[row]] += w;
            classRows[(int) block.responses()[row]]++;
        }
        stored.add(block.width(), block.responses()[row], w);
        if (block.offset(row) != 0) {
            stored.add(block.width() + 1, block.offset(row), w);
        }
        if (block.isDense()) {
            stored.addDense(block.values(), block.start()[row], block.width(), w);
            return;
        }
        entries.read(block, row);
        for (int e = 0; e < entries.length; e++) {
            stored.add(entries.columns[e], entries.values[e], w);
        }
    }

    /** Sums of distances from each column's first value, which keeps the digits of a large mean with a small spread. */
    private static final class Stored {
        final double[] pivots;
        final double[] sums;
        final double[] squares;
        final double[] counts;
        final double[] weights;
        private boolean allPivoted;

        Stored(int columns) {
            pivots = new double[columns];
            sums = new double[columns];
            squares = new double[columns];
            counts = new double[columns];
            weights = new double[columns];
            Arrays.fill(pivots, Double.NaN);
        }

        void add(int column, double value, double w) {
            pivots[column] = Double.isNaN(pivots[column]) ? value : pivots[column];
            weights[column] += w;
            addDistance(column, value, w);
        }

        /** The caller adds the weights of dense rows, a block at a time. */
        void addDense(double[] values, int first, int width, double w) {
            for (int c = 0; !allPivoted && c < width; c++) {
                pivots[c] = Double.isNaN(pivots[c]) ? values[first + c] : pivots[c];
            }
            allPivoted = true;
            for (int c = 0; c < width; c++) {
                addDistance(c, values[first + c], w);
            }
        }

        /** The count goes by the value's bits, since a branch on 0 could not be predicted. */
        private void addDistance(int column, double value, double w) {
            double distance = value - pivots[column];
            sums[column] += w * distance;
            squares[column] += w * distance * distance;
            counts[column] += (int) (-(Double.doubleToRawLongBits(value) & Long.MAX_VALUE) >>> 63);
        }
    }

    static MomentSums merged(List<MomentSums> parts) {
        MomentSums all = new MomentSums(parts.get(0).means.length, parts.get(0).classRows.length);
        for (MomentSums part : parts) {
            for (int j = 0; j < all.means.length; j++) {
                all.merge(j, all.weight, part.weight, part.means[j], part.squares[j]);
            }
            Dense.add(all.counts, part.counts);
            Dense.add(all.classWeights, part.classWeights);
            Dense.add(all.classRows, part.classRows);
            all.rows += part.rows;
            all.weight += part.weight;
            all.squaredWeight += part.squaredWeight;
        }
        return all;
    }

    /** Merges another group of rows into a column, by the update of Chan, Golub and LeVeque. */
    private void merge(int j, double ownWeight, double otherWeight, double otherMean, double otherSquares) {
        double share = otherWeight > 0 ? otherWeight / (ownWeight + otherWeight) : 0;
        double shift = otherMean - means[j];
        means[j] += share * shift;
        squares[j] += otherSquares + shift * ownWeight * share * shift;
    }

    Moments moments() {
        double entries = Arrays.stream(counts, 0, counts.length - 2).sum();
        return new Moments(
                rows,
                weight,
                weight - squaredWeight / weight,
                means,
                squares,
                counts,
                entries,
                classWeights,
                classRows);
    }
}
