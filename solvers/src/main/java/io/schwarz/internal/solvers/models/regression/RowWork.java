package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.runtime.Doubles;
import java.util.List;
import java.util.stream.Stream;

/**
 * A pass that does something with each row's margins under one or two sets of coefficients, and may sum X'R for
 * residuals R of its making. Rows go in runs that stay in the cache between the two products.
 */
abstract class RowWork {
    static final int RUN = 256;

    final int outputs;
    final Softmax softmax;
    /** The margins under the first and second coefficients, and the residuals, of the present run. */
    final double[] margins;

    final double[] deltas;
    final double[] residuals;
    /** The sums of the present run. Adding them run by run keeps the rounding error small. */
    final double[] sums;

    RowWork(int outputs, int sumCount) {
        this.outputs = outputs;
        softmax = new Softmax(outputs);
        margins = new double[RUN * outputs];
        deltas = new double[RUN * outputs];
        residuals = new double[RUN * outputs];
        sums = new double[sumCount];
    }

    /** Handles the partition's row {@code index}, whose place in the run's arrays is {@code at}. */
    abstract void row(int index, int at, int label, double weight);

    /** Follows the rows of a run. */
    void afterRun(RowBlock block, int from, int to) {
        // Most passes have nothing to add.
    }

    /** The numbers that go back. */
    double[] results() {
        return sums;
    }

    /** Runs over a partition with coefficients in its own numbering. Weights are divided by {@code totalWeight}. */
    final Tally over(RowPartition rows, List<double[]> coefficients, double totalWeight, boolean withImage) {
        double[] image = new double[withImage ? (rows.features().length + 1) * outputs : 0];
        // Only the first few sums are objectives, whose last digits matter.
        List<CompensatedSum> leading = Stream.generate(CompensatedSum::new)
                .limit(Math.min(2, sums.length))
                .toList();
        int index = 0;
        for (RowBlock block : rows.blocks()) {
            for (int from = 0; from < block.rows(); from += RUN) {
                int to = Math.min(from + RUN, block.rows());
                for (int i = 0; i < coefficients.size(); i++) {
                    Products.margins(block, from, to, coefficients.get(i), outputs, i == 0 ? margins : deltas);
                }
                for (int row = from; row < to; row++) {
                    row(index++, (row - from) * outputs, block.labels()[row], block.weights()[row] / totalWeight);
                }
                if (withImage) {
                    Products.addImage(block, from, to, residuals, outputs, image);
                }
                afterRun(block, from, to);
                for (int i = 0; i < leading.size(); i++) {
                    leading.get(i).add(sums[i]);
                    sums[i] = 0;
                }
            }
        }
        for (int i = 0; i < leading.size(); i++) {
            sums[i] = leading.get(i).value();
        }
        return new Tally(results(), withImage ? rows.features() : new int[0], new Doubles(image));
    }
}
