package io.schwarz.internal.solvers.models.regression.inference;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.rows.SparseRow;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.PartialSum;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.runtime.Doubles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The pairs of an unpenalised indicator and a class that never occur together, among several classes. The coefficient of such a
 * pair has no finite estimate. Its rows still tell the other classes apart, so they stay in the fit, and the coefficient starts so
 * far below the others that it changes nothing more.
 */
public final class EmptyCells {
    /** A probability of 4e-18. */
    private static final double FAR = 40;

    private EmptyCells() {}

    /** Their places among the coefficients, among some features. It takes one pass. */
    public static int[] of(TrainingRows rows, BitSet features) {
        Moments moments = rows.moments();
        int classes = rows.family().outputs();
        if (classes == 1 || features.stream().allMatch(j -> moments.counts()[j] == moments.rows())) {
            return new int[0];
        }
        int stride = classes + 1;
        double[] counts = new double[(moments.width() + 1) * stride];
        PartialSum.total(
                rows.engine()
                        .sums(in -> count(in.rows(), classes), PartialSum::sum, counts.length, List.of(), List.of()),
                stride,
                counts);
        return features.stream()
                .filter(j -> counts[j * stride + classes] == 0)
                .flatMap(j -> IntStream.range(0, classes)
                        .filter(k -> counts[j * stride + k] == 0 && moments.classRows()[k] > 0)
                        .map(k -> j * classes + k))
                .toArray();
    }

    /** For each feature, its rows in each class, and then those where it is neither 0 nor 1. */
    private static PartialSum count(RowPartition rows, int classes) {
        double[] counts = new double[(rows.features().length + 1) * (classes + 1)];
        SparseRow entries = new SparseRow();
        for (RowBlock block : rows.blocks()) {
            for (int row = 0; row < block.rows(); row++) {
                entries.read(block, row);
                for (int e = 0; e < entries.length && block.weights()[row] > 0; e++) {
                    counts[
                            entries.columns[e] * (classes + 1)
                                    + (entries.values[e] == 1 ? (int) block.responses()[row] : classes)]++;
                }
            }
        }
        return new PartialSum(new double[0], rows.features(), new Doubles(counts));
    }

    /** A start in which those coefficients are far below the others of their feature. */
    public static double[] lowered(double[] start, int[] cells, int classes) {
        double[] b = start.clone();
        for (int cell : cells) {
            int first = cell - cell % classes;
            b[cell] = Math.min(
                    start[cell],
                    Arrays.stream(start, first, first + classes).max().orElseThrow() - FAR);
        }
        return b;
    }
}
