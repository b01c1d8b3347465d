package io.schwarz.internal.solvers.models.regression.rows;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.family.Batch;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.runtime.Doubles;
import java.util.List;
import java.util.stream.Stream;

/**
 * Goes over a partition's rows in batches, leaving out those without weight. For each batch it computes the margins, lets
 * the subclass work, and may then add X'Wr for the residuals r that the subclass has left.
 */
public abstract class RowPass {
    protected final Family family;
    protected final int outputs;
    protected final Batch batch;

    /** The weight of each row of the batch, as a share of the total. */
    protected final double[] weights = new double[Batch.ROWS];

    /** X d, where a direction d follows the coefficients. */
    protected final double[] directions;

    /** What the subclass adds up. The first two are objectives, and are summed with compensation from batch to batch. */
    protected final double[] sums;

    private int firstRow;

    protected RowPass(Family family, int sumCount) {
        this.family = family;
        outputs = family.outputs();
        batch = new Batch(Batch.ROWS, outputs);
        directions = new double[Batch.ROWS * outputs];
        sums = new double[sumCount];
    }

    protected abstract void process(DesignMatrix x);

    /** The numbers that go back to the driver. */
    protected double[] results() {
        return sums;
    }

    /** Where a row of the batch begins in a vector that has a number for each of the partition's rows and outputs. */
    protected final int position(DesignMatrix x, int i) {
        return (firstRow + x.rows[i]) * outputs;
    }

    /** Sets the batch's residuals from such a vector. */
    protected final void readResiduals(DesignMatrix x, double[] duals) {
        for (int i = 0; i < batch.size; i++) {
            System.arraycopy(duals, position(x, i), batch.residuals, i * outputs, outputs);
        }
    }

    /** The batch's weighted sum of a number for each row. */
    protected final double weighted(double[] values) {
        return Dense.dot(weights, values, batch.size);
    }

    /** The batch's part of the dual objective at its residuals. An offset o takes r o from a row's conjugate. */
    protected final double dualValue(DesignMatrix x) {
        family.conjugate(batch);
        for (int i = 0; i < batch.size && outputs == 1; i++) {
            batch.losses[i] -= batch.residuals[i] * x.block.offset(x.rows[i]);
        }
        return weighted(batch.losses);
    }

    /**
     * Runs the pass.
     *
     * @param vectors over all features: none, the coefficients, or those and a direction
     * @param withProduct whether to sum X'Wr
     */
    public final PartialSum over(RowPartition rows, List<double[]> vectors, double totalWeight, boolean withProduct) {
        List<double[]> local = vectors.stream()
                .map(b -> DesignMatrix.gather(b, rows.features(), outputs))
                .toList();
        double[] product = new double[withProduct ? (rows.features().length + 1) * outputs : 0];
        List<CompensatedSum> objectives = Stream.generate(CompensatedSum::new)
                .limit(Math.min(2, sums.length))
                .toList();
        for (RowBlock block : rows.blocks()) {
            for (DesignMatrix x = new DesignMatrix(block, outputs); x.advance(); ) {
                for (int v = 0; v < local.size(); v++) {
                    x.times(local.get(v), v == 0 ? batch.margins : directions);
                }
                load(x, 1 / totalWeight);
                process(x);
                if (withProduct) {
                    x.addTransposeTimes(weigh(batch.residuals), product);
                }
                for (int k = 0; k < objectives.size(); k++) {
                    objectives.get(k).add(sums[k]);
                    sums[k] = 0;
                }
            }
            firstRow += block.rows();
        }
        for (int k = 0; k < objectives.size(); k++) {
            sums[k] = objectives.get(k).value();
        }
        return new PartialSum(results(), withProduct ? rows.features() : new int[0], new Doubles(product));
    }

    /** An offset moves all outputs alike, which changes nothing unless there is only one. */
    private void load(DesignMatrix x, double scale) {
        batch.size = x.size;
        int[] rows = x.rows;
        double[] responses = x.block.responses();
        double[] own = x.block.weights();
        double[] offsets = x.block.offsets();
        for (int i = 0; i < x.size; i++) {
            batch.responses[i] = responses[rows[i]];
            weights[i] = scale * own[rows[i]];
        }
        if (outputs == 1 && offsets.length > 0) {
            for (int i = 0; i < x.size; i++) {
                batch.margins[i] += offsets[rows[i]];
            }
        }
    }

    /** Multiplies a number for each row and output by the row's weight, in place. */
    protected final double[] weigh(double[] values) {
        for (int i = 0; i < batch.size && outputs == 1; i++) {
            values[i] *= weights[i];
        }
        for (int i = 0; i < batch.size && outputs > 1; i++) {
            for (int k = i * outputs; k < (i + 1) * outputs; k++) {
                values[k] *= weights[i];
            }
        }
        return values;
    }
}
