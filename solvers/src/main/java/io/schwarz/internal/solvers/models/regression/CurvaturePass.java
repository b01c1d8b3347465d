package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.runtime.Doubles;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Measures each output's Hessian, the sum of weight p (1 - p) x x' over the rows: its diagonal exactly, and the rest by
 * a sample. A row is drawn in proportion to its curvature, and one draw serves all outputs.
 *
 * @param totals each output's sum of weight p (1 - p)
 * @param sampleSize the rows expected for each output, 0 for no sample, or infinite for all rows
 * @param grams if there are any, the sample is summed into them where it is, and they are the sums of the squares' tally
 */
record CurvaturePass(
        int outputs,
        double totalWeight,
        double[] totals,
        double sampleSize,
        long seed,
        @Nullable Grams grams) implements RowEngine.Pass<CurvaturePass.Curvature> {
    /**
     * A partition's part.
     *
     * @param squares the sums of weight p (1 - p) ((x - centre)^2 - centre^2), whose terms are 0 where x is
     * @param rows sampled rows less the means, each followed by its weight for every output
     */
    record Curvature(Tally squares, ArrayList<float[]> rows) implements Serializable {
        static Curvature sum(List<Curvature> parts) {
            return new Curvature(
                    Tally.sum(parts.stream().map(Curvature::squares).toList()),
                    parts.stream()
                            .flatMap(part -> part.rows.stream())
                            .collect(Collectors.toCollection(ArrayList::new)));
        }
    }

    /** The shared inputs are the coefficients and the centres, and for sampled rows the means and the deviations. */
    @Override
    public Curvature on(RowEngine.Inputs in) {
        Measuring work = new Measuring(in);
        work.over(
                in.rows(),
                List.of(Products.gather(in.shared().get(0), in.rows().features(), outputs)),
                totalWeight,
                false);
        return new Curvature(
                new Tally(
                        work.summing == null ? new double[0] : work.summing.sums,
                        in.rows().features(),
                        new Doubles(work.squares)),
                work.sample);
    }

    private final class Measuring extends RowWork {
        private final RowEngine.Inputs in;
        private final double[] centres;
        private final double[] squares;
        private final Grams.@Nullable Summing summing;
        private final ArrayList<float[]> sample = new ArrayList<>();
        private final SplittableRandom random;
        private final double[] h = residuals;
        private final double whole = Arrays.stream(totals).sum();
        private double[] scratch = {};

        Measuring(RowEngine.Inputs in) {
            super(CurvaturePass.this.outputs, 0);
            this.in = in;
            centres = Dense.pick(in.shared().get(1), in.rows().features());
            squares = new double[(centres.length + 1) * outputs];
            summing = grams == null ? null : grams.new Summing(in.rows());
            random = new SplittableRandom(seed << 20 | in.partition());
        }

        @Override
        void row(int index, int at, int label, double weight) {
            softmax.evaluate(margins, at, label);
            double sum = 0;
            for (int k = 0; k < outputs; k++) {
                h[at + k] = weight * softmax.p[softmax.first + k] * softmax.others(softmax.first + k);
                sum += h[at + k];
            }
            if (summing != null) {
                double chance = Math.min(1, outputs * sampleSize * sum / whole);
                summing.weigh(at / outputs, softmax, random.nextDouble() < chance ? weight / chance : 0);
            }
        }

        @Override
        void afterRun(RowBlock block, int from, int to) {
            if (summing != null) {
                summing.add(block, from, to);
            }
            for (int row = from; row < to; row++) {
                if (summing == null && sampleSize > 0) {
                    draw(block, row, (row - from) * outputs);
                }
                if (!block.isDense()) {
                    addSquares(block, row, (row - from) * outputs);
                }
            }
            if (block.isDense()) {
                addDenseSquares(block, from, to);
            }
        }

        private void addSquares(RowBlock block, int row, int at) {
            int[] columns = block.columns();
            double[] x = block.values();
            for (int e = block.start()[row], end = block.start()[row + 1]; e < end; e++) {
                Products.addScaled(
                        x[e] * (x[e] - 2 * centres[columns[e]]), h, at, squares, columns[e] * outputs, outputs);
            }
        }

        private void addDenseSquares(RowBlock block, int from, int to) {
            int width = block.width();
            scratch = scratch.length == 0 ? new double[RUN * width] : scratch;
            double[] x = block.values();
            for (int at = 0, e = block.start()[from]; at < (to - from) * width; ) {
                for (int j = 0; j < width; j++, e++) {
                    scratch[at++] = x[e] * (x[e] - 2 * centres[j]);
                }
            }
            Kernels.blas()
                    .dgemm(
                            "N", "T", outputs, width, to - from, 1, h, 0, outputs, scratch, 0, width, 1, squares, 0,
                            outputs);
        }

        private void draw(RowBlock block, int row, int at) {
            double lot = random.nextDouble();
            double[] means = in.shared().get(2);
            double[] deviations = in.shared().get(3);
            float[] values = null;
            for (int k = 0; k < outputs; k++) {
                double chance = Math.min(1, sampleSize * h[at + k] / totals[k]);
                if (lot < chance) {
                    values = values == null ? new float[means.length + outputs] : values;
                    values[means.length + k] = (float) Math.sqrt(h[at + k] / chance);
                }
            }
            if (values != null) {
                for (int j = 0; j < means.length; j++) {
                    values[j] = (float) (-means[j] / deviations[j]);
                }
                for (int e = block.start()[row]; e < block.start()[row + 1]; e++) {
                    int j = in.rows().features()[block.column(row, e)];
                    values[j] = (float) ((block.values()[e] - means[j]) / deviations[j]);
                }
                sample.add(values);
            }
        }
    }
}
