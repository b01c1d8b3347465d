package io.schwarz.internal.solvers.logistic;

import io.schwarz.internal.datasets.rows.RowBlock;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Changes to the rows before they are fitted. */
final class Preparation {
    private Preparation() {}

    /** Weights every class to the same total, and keeps the total of all. */
    static void balance(RowEngine engine, Moments moments) {
        long present =
                Arrays.stream(moments.classWeights).filter(weight -> weight > 0).count();
        double[] factors = Arrays.stream(moments.classWeights)
                .map(weight -> weight > 0 ? moments.weight / (present * weight) : 0)
                .toArray();
        engine.change(rows -> rows.map(block -> block.withWeights(IntStream.range(0, block.rows())
                .mapToDouble(row -> block.weights()[row] * factors[block.labels()[row]])
                .toArray())));
    }

    /**
     * Subtracts its mean from each feature that is in every row, if the mean is beyond so many deviations. The
     * rows stay as sparse. Returns what was subtracted; the moments follow.
     */
    static double[] shift(RowEngine engine, Moments moments, double deviations) {
        double[] shifts = IntStream.range(0, moments.width())
                .mapToDouble(j -> moments.counts[j] == moments.rows
                                && moments.deviation(j) > 0
                                && Math.abs(moments.means[j]) > deviations * moments.deviation(j)
                        ? moments.means[j]
                        : 0)
                .toArray();
        if (Arrays.stream(shifts).anyMatch(shift -> shift != 0)) {
            engine.change(rows -> rows.map(block -> shifted(block, shifts)));
            Products.addScaled(-1, shifts, 0, moments.means, 0, shifts.length);
        }
        return shifts;
    }

    private static RowBlock shifted(RowBlock block, double[] shifts) {
        double[] values = block.values().clone();
        for (int row = 0; row < block.rows(); row++) {
            for (int e = block.start()[row]; e < block.start()[row + 1]; e++) {
                values[e] -= shifts[block.column(row, e)];
            }
        }
        return new RowBlock(block.width(), block.start(), block.columns(), values, block.labels(), block.weights());
    }

    /** The coefficients that give the same margins once a multiple of the shifts has been taken off the features. */
    static double[] followShift(double[] b, double[] shifts, double multiple) {
        int outputs = b.length / (shifts.length + 1);
        double[] moved = b.clone();
        for (int j = 0; j < shifts.length; j++) {
            Products.addScaled(multiple * shifts[j], b, j * outputs, moved, shifts.length * outputs, outputs);
        }
        return moved;
    }
}
