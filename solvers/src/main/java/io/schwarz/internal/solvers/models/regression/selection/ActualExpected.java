package io.schwarz.internal.solvers.models.regression.selection;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.SparseRow;
import io.schwarz.internal.datasets.table.Encoder;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.RowPass;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The actual responses of some rows beside those that a model with one output expects, in groups of the prediction and of some
 * features. One pass fills a bounded histogram for each, so no row leaves its partition.
 *
 * @param byPrediction keyed by the expected response for a unit of exposure
 * @param byFeature one for each grouping that was asked for
 */
public record ActualExpected(ResponseHistogram byPrediction, List<ResponseHistogram> byFeature)
        implements Serializable {
    /**
     * What rows are grouped by.
     *
     * @param features one number, whose value is the key; or levels of a category, where the key is the position of the row's level,
     *     counted from 1, or 0 if it has none of them
     */
    public record Grouping(int[] features, boolean category) implements Serializable {}

    /**
     * Makes the pass. Rows without a known response do not count.
     *
     * @param coefficients for the rows as they are now
     * @param shifts as {@link TrainingRows#shifts}; the results are in the user's own terms
     * @param perExposure whether the exponential of a row's offset is its exposure; otherwise that is 1
     */
    public static ActualExpected of(
            RowEngine engine,
            Family family,
            double[] coefficients,
            double[] shifts,
            List<Grouping> groupings,
            boolean perExposure) {
        double level = shifts.length == 0 ? 0 : shifts[shifts.length - 1];
        double[] origins = groupings.stream()
                .mapToDouble(grouping -> shifts.length == 0 ? 0 : shifts[grouping.features[0]])
                .toArray();
        return sum(engine.sums(
                in -> {
                    Counting counting =
                            new Counting(family, in.rows().features(), groupings, origins, level, perExposure);
                    counting.over(in.rows(), in.shared(), 1, false);
                    return new ActualExpected(counting.predictions, List.of(counting.histograms));
                },
                ActualExpected::sum,
                (groupings.size() + 1.0) * ResponseHistogram.NUMBERS,
                List.of(coefficients),
                List.of()));
    }

    private static ActualExpected sum(List<ActualExpected> parts) {
        return new ActualExpected(
                ResponseHistogram.sum(
                        parts.stream().map(ActualExpected::byPrediction).toList()),
                IntStream.range(0, parts.get(0).byFeature.size())
                        .mapToObj(g -> ResponseHistogram.sum(parts.stream()
                                .map(part -> part.byFeature.get(g))
                                .toList()))
                        .toList());
    }

    private static final class Counting extends RowPass {
        private final ResponseHistogram predictions = new ResponseHistogram();
        private final ResponseHistogram[] histograms;
        private final double[] origins;
        private final double level;
        private final boolean perExposure;

        /** For each of the partition's columns, its grouping counted from 1, or 0; and its key if it is a level, or 0. */
        private final int[] groupingOf;

        private final int[] keyOf;
        private final double[] keys;
        private final SparseRow entries = new SparseRow();

        Counting(
                Family family,
                int[] columns,
                List<Grouping> groupings,
                double[] origins,
                double level,
                boolean perExposure) {
            super(family, 0);
            this.origins = origins;
            this.level = level;
            this.perExposure = perExposure;
            histograms = new ResponseHistogram[groupings.size()];
            keys = new double[groupings.size()];
            groupingOf = new int[columns.length];
            keyOf = new int[columns.length];
            for (int g = 0; g < histograms.length; g++) {
                histograms[g] = new ResponseHistogram();
                Grouping grouping = groupings.get(g);
                for (int k = 0; k < grouping.features.length; k++) {
                    int column = Arrays.binarySearch(columns, grouping.features[k]);
                    if (column >= 0) {
                        groupingOf[column] = g + 1;
                        keyOf[column] = grouping.category ? k + 1 : 0;
                    }
                }
            }
        }

        @Override
        protected void process(DesignMatrix x) {
            boolean classes = family.classes() > 0;
            for (int i = 0; i < batch.size; i++) {
                double actual = batch.responses[i] + level;
                double expected = family.link().mean(batch.margins[i] + level);
                if (!Double.isFinite(actual + expected) || (classes && actual == Encoder.UNKNOWN_CLASS)) {
                    continue;
                }
                double weight = weights[i];
                double exposure = perExposure ? Math.exp(x.block.offset(x.rows[i])) : 1;
                // Rows of one rate must share a key, so the rounding that their exposures leave in it is cut off.
                double rate = perExposure ? (float) (expected / exposure) : expected;
                predictions.add(rate, weight * exposure, weight * actual, weight * expected);
                readKeys(x.block, x.rows[i]);
                for (int g = 0; g < keys.length; g++) {
                    histograms[g].add(keys[g] + origins[g], weight * exposure, weight * actual, weight * expected);
                }
            }
        }

        private void readKeys(RowBlock block, int row) {
            Arrays.fill(keys, 0);
            entries.read(block, row);
            for (int e = 0; e < entries.length; e++) {
                int column = entries.columns[e];
                if (groupingOf[column] > 0) {
                    keys[groupingOf[column] - 1] = keyOf[column] == 0 ? entries.values[e] : keyOf[column];
                }
            }
        }
    }
}
