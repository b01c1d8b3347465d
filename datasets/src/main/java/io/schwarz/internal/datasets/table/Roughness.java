package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.collect.Numbering;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Tests whether a column's whole numbers act as codes. The label's mean changes smoothly with a quantity, but jumps about
 * from one code to the next. So each value's mean is compared with the line through those of its two neighbours.
 */
final class Roughness {
    /** The rows of a sheet that are looked at, and the most values that they may have. */
    private static final int ROWS = 10_000;

    private static final int MOST_VALUES = ROWS / 4;
    private static final int FEWEST_VALUES = 8;
    private static final int FEWEST_ROWS_OF_A_VALUE = 4;

    /** The squared distances from the lines must be so many times what chance would give. */
    private static final double EXCESS = 2;

    /** They must also be so many standard errors above that. */
    private static final double SIGNIFICANCE = 8;

    private final Sheet sheet;

    /** For each row, whether its label is in the upper half, or of the first row's class. */
    private final boolean[] outcomes;

    Roughness(Sheet sheet, int label, boolean quantity) {
        this.sheet = sheet;
        outcomes = new boolean[Math.min(ROWS, sheet.rows())];
        double[] labels = new double[outcomes.length];
        Arrays.setAll(labels, row -> quantity ? value(row, label) : Sheet.code(sheet.cell(row, label)));
        double[] sorted = labels.clone();
        Arrays.sort(sorted);
        for (int row = 0; row < labels.length; row++) {
            outcomes[row] = quantity ? labels[row] > sorted[sorted.length / 2] : labels[row] == labels[0];
        }
    }

    private double value(int row, int column) {
        long cell = sheet.cell(row, column);
        return Sheet.isNumber(cell)
                ? Double.longBitsToDouble(cell)
                : sheet.token(cell).value(false);
    }

    boolean isRough(int column) {
        Numbering values = new Numbering();
        int[] rows = new int[Math.min(outcomes.length, MOST_VALUES) + 1];
        int[] hits = new int[rows.length];
        for (int row = 0; row < outcomes.length && values.size() <= MOST_VALUES; row++) {
            double value = value(row, column);
            if (!Double.isNaN(value)) {
                int k = values.add((long) value);
                rows[k]++;
                hits[k] += outcomes[row] ? 1 : 0;
            }
        }
        long[] common = IntStream.range(0, values.size())
                .filter(k -> rows[k] >= FEWEST_ROWS_OF_A_VALUE)
                .mapToLong(values::key)
                .sorted()
                .toArray();
        return values.size() <= MOST_VALUES
                && common.length >= FEWEST_VALUES
                && jumpsAbout(
                        common,
                        Arrays.stream(common)
                                .mapToDouble(key -> rows[values.find(key)])
                                .toArray(),
                        Arrays.stream(common)
                                .mapToDouble(key -> hits[values.find(key)])
                                .toArray());
    }

    /** A steep but smooth effect also leaves its lines, so the jumps must be about as large as the whole effect too. */
    private static boolean jumpsAbout(long[] values, double[] rows, double[] hits) {
        double mean = Arrays.stream(hits).sum() / Arrays.stream(rows).sum();
        double jumps = 0;
        double effect = 0;
        int count = values.length - 2;
        for (int k = 1; k <= count; k++) {
            double left = (values[k + 1] - values[k]) / (double) (values[k + 1] - values[k - 1]);
            double right = 1 - left;
            double distance = hits[k] / rows[k] - left * hits[k - 1] / rows[k - 1] - right * hits[k + 1] / rows[k + 1];
            jumps += distance * distance / (1 / rows[k] + left * left / rows[k - 1] + right * right / rows[k + 1]);
            effect += rows[k] * Math.pow(hits[k] / rows[k] - mean, 2);
        }
        double ratio = jumps / count / (mean * (1 - mean));
        return ratio > EXCESS && (ratio - 1) * Math.sqrt(count / 4.0) > SIGNIFICANCE && 2 * jumps > effect;
    }
}
