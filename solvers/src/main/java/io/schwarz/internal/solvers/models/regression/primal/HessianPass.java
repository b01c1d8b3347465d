package io.schwarz.internal.solvers.models.regression.primal;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.SparseRow;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.family.Batch;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.GramMatrices;
import io.schwarz.internal.solvers.models.regression.rows.GramSums;
import io.schwarz.internal.solvers.models.regression.rows.PartialSum;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.RowPass;
import io.schwarz.internal.solvers.runtime.Doubles;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Measures each output's Hessian, the sum of weight * curvature * x x' over the rows: its diagonal exactly, and the rest by
 * a sample. A row is drawn in proportion to its curvature, and one draw serves all outputs.
 *
 * @param totals each output's sum of weight * curvature
 * @param sampleSize the rows expected for each output, 0 for no sample, or infinite for all rows
 * @param grams if it is given, the sample is summed into these matrices in its partition; otherwise the rows go to the driver
 */
record HessianPass(
        Family family,
        double totalWeight,
        double[] totals,
        double sampleSize,
        long seed,
        @Nullable GramMatrices grams) implements RowEngine.Pass<HessianPass.Result> {
    /**
     * A partition's part.
     *
     * @param sums the Gram matrices; its product is the sum of weight * curvature * ((x - centre)^2 - centre^2), whose terms are 0 where x is
     * @param rows the sampled rows, standardised, each followed by the root of its weight for every output
     */
    record Result(PartialSum sums, ArrayList<float[]> rows) implements Serializable {
        static Result sum(List<Result> parts) {
            return new Result(
                    PartialSum.sum(parts.stream().map(Result::sums).toList()),
                    parts.stream()
                            .flatMap(part -> part.rows.stream())
                            .collect(Collectors.toCollection(ArrayList::new)));
        }
    }

    /** The shared inputs are the coefficients and the centres, and for sampled rows the means and the deviations. */
    @Override
    public Result on(RowEngine.Inputs in) {
        Measuring work = new Measuring(in);
        work.over(in.rows(), in.shared().subList(0, 1), totalWeight, false);
        double[] matrices = work.accumulator == null ? new double[0] : work.accumulator.sums;
        return new Result(new PartialSum(matrices, in.rows().features(), new Doubles(work.squares)), work.sample);
    }

    private final class Measuring extends RowPass {
        private final RowEngine.Inputs in;
        private final double[] centres;
        private final double[] squares;
        private final @Nullable GramSums accumulator;
        private final ArrayList<float[]> sample = new ArrayList<>();
        private final SplittableRandom random;
        private final SparseRow entries = new SparseRow();
        private final double[] drawn = new double[Batch.ROWS];
        private final double whole = Arrays.stream(totals).sum();
        private double[] scratch = {};

        Measuring(RowEngine.Inputs in) {
            super(HessianPass.this.family, 0);
            this.in = in;
            centres = Dense.pick(in.shared().get(1), in.rows().features());
            squares = new double[(centres.length + 1) * outputs];
            accumulator = grams == null ? null : new GramSums(grams, in.rows());
            random = new SplittableRandom(seed << 20 | in.partition());
        }

        @Override
        protected void process(DesignMatrix x) {
            family.evaluate(batch);
            if (accumulator != null) {
                for (int i = 0; i < batch.size; i++) {
                    drawn[i] = sampledWeight(i);
                }
                accumulator.add(x, batch, drawn);
            }
            double[] h = weigh(batch.curvatures);
            for (int i = 0; i < batch.size; i++) {
                if (accumulator == null && sampleSize > 0) {
                    draw(x.block, x.rows[i], h, i * outputs);
                }
                if (!x.block.isDense()) {
                    addSquares(x.block, x.rows[i], h, i * outputs);
                }
            }
            if (x.block.isDense()) {
                addDenseSquares(x, h);
            }
        }

        /** A row's weight over its chance of being drawn, or 0 if it is not drawn. */
        private double sampledWeight(int i) {
            double curvature = 0;
            for (int k = i * outputs; k < (i + 1) * outputs; k++) {
                curvature += weights[i] * batch.curvatures[k];
            }
            double chance = Math.min(1, outputs * sampleSize * curvature / whole);
            return random.nextDouble() < chance ? weights[i] / chance : 0;
        }

        private void addSquares(RowBlock block, int row, double[] h, int at) {
            entries.read(block, row);
            for (int e = 0; e < entries.length; e++) {
                double value = entries.values[e];
                int column = entries.columns[e];
                DesignMatrix.addScaled(
                        value * (value - 2 * centres[column]), h, at, squares, column * outputs, outputs);
            }
        }

        private void addDenseSquares(DesignMatrix x, double[] h) {
            int width = x.block.width();
            scratch = scratch.length == 0 ? new double[Batch.ROWS * width] : scratch;
            double[] values = x.block.values();
            for (int i = 0, at = 0; i < x.size; i++) {
                for (int j = 0, e = x.rows[i] * width; j < width; j++, e++) {
                    scratch[at++] = values[e] * (values[e] - 2 * centres[j]);
                }
            }
            Kernels.blas()
                    .dgemm(
                            "N", "T", outputs, width, x.size, 1, h, 0, outputs, scratch, 0, width, 1, squares, 0,
                            outputs);
        }

        private void draw(RowBlock block, int row, double[] h, int at) {
            double uniform = random.nextDouble();
            double[] means = in.shared().get(2);
            double[] deviations = in.shared().get(3);
            int width = deviations.length;
            float[] values = null;
            for (int k = 0; k < outputs; k++) {
                double chance = Math.min(1, sampleSize * h[at + k] / totals[k]);
                if (uniform < chance) {
                    values = values == null ? new float[width + outputs] : values;
                    values[width + k] = (float) Math.sqrt(h[at + k] / chance);
                }
            }
            if (values != null) {
                for (int j = 0; j < width; j++) {
                    values[j] = (float) (-means[j] / deviations[j]);
                }
                entries.read(block, row);
                for (int e = 0; e < entries.length; e++) {
                    int j = in.rows().features()[entries.columns[e]];
                    values[j] = (float) ((entries.values[e] - means[j]) / deviations[j]);
                }
                sample.add(values);
            }
        }
    }
}
