package io.schwarz.internal.solvers.logistic;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.runtime.Doubles;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * Measures each output's Hessian, the sum of weight p (1 - p) x x' over the rows: its diagonal exactly, and if asked
 * the rest by a sample. A row is drawn in proportion to its curvature, and one draw serves all outputs.
 *
 * @param totals each output's sum of weight p (1 - p)
 * @param sampleSize the rows expected for each output, 0 for no sample, or infinite for all rows
 */
record CurvaturePass(int outputs, double totalWeight, double[] totals, double sampleSize, long seed)
        implements RowEngine.Pass<CurvaturePass.Curvature> {
    /**
     * A partition's part.
     *
     * @param squares the sums of weight p (1 - p) (x - centre)^2 over the values that are stored
     * @param stored the same sums without the squares, unless all rows are dense
     * @param rows sampled rows less the means, each followed by its weight for every output
     */
    record Curvature(Tally squares, Tally stored, ArrayList<float[]> rows) implements Serializable {
        static Curvature sum(List<Curvature> parts) {
            return new Curvature(
                    Tally.sum(parts.stream().map(Curvature::squares).toList()),
                    Tally.sum(parts.stream().map(Curvature::stored).toList()),
                    parts.stream()
                            .flatMap(part -> part.rows.stream())
                            .collect(Collectors.toCollection(ArrayList::new)));
        }
    }

    /** The shared inputs are the coefficients, the centres, the means and the deviations. */
    @Override
    public Curvature on(RowEngine.Inputs in) {
        int[] features = in.rows().features();
        double[] b = Products.gather(in.shared().get(0), features, outputs);
        double[] squares = new double[b.length];
        double[] stored = new double[b.length];
        ArrayList<float[]> sample = new ArrayList<>();
        SplittableRandom random = new SplittableRandom(seed << 20 | in.partition());
        Softmax softmax = new Softmax(outputs);
        int run = 128;
        double[] h = new double[run * outputs];
        for (RowBlock block : in.rows().blocks()) {
            double[] scratch = new double[block.isDense() ? run * block.width() : 0];
            for (int from = 0; from < block.rows(); from += run) {
                int to = Math.min(from + run, block.rows());
                Products.margins(block, from, to, b, outputs, h);
                for (int row = from; row < to; row++) {
                    int at = (row - from) * outputs;
                    softmax.evaluate(h, at, 0);
                    for (int k = 0; k < outputs; k++) {
                        h[at + k] = block.weights()[row]
                                / totalWeight
                                * softmax.p[softmax.first + k]
                                * softmax.others(softmax.first + k);
                    }
                    draw(in, block, row, h, at, random.nextDouble(), sample);
                }
                addSquares(block, from, to, h, in, scratch, squares, stored);
            }
        }
        return new Curvature(
                new Tally(new double[0], features, new Doubles(squares)),
                new Tally(new double[0], features, new Doubles(stored)),
                sample);
    }

    private void addSquares(
            RowBlock block,
            int from,
            int to,
            double[] h,
            RowEngine.Inputs in,
            double[] scratch,
            double[] squares,
            double[] stored) {
        double[] centres = in.shared().get(1);
        int[] features = in.rows().features();
        double[] runSums = new double[outputs];
        for (int row = from; row < to; row++) {
            int at = (row - from) * outputs;
            Products.addScaled(1, h, at, runSums, 0, outputs);
            for (int e = block.start()[row]; e < block.start()[row + 1]; e++) {
                int j = block.column(row, e);
                double x = block.values()[e] - centres[features[j]];
                if (block.isDense()) {
                    scratch[e - block.start()[from]] = x * x;
                } else {
                    Products.addScaled(x * x, h, at, squares, j * outputs, outputs);
                    Products.addScaled(1, h, at, stored, j * outputs, outputs);
                }
            }
        }
        if (block.isDense()) {
            Kernels.blas()
                    .dgemm(
                            "N",
                            "T",
                            outputs,
                            block.width(),
                            to - from,
                            1,
                            h,
                            0,
                            outputs,
                            scratch,
                            0,
                            block.width(),
                            1,
                            squares,
                            0,
                            outputs);
            for (int j = 0; j < block.width(); j++) {
                Products.addScaled(1, runSums, 0, stored, j * outputs, outputs);
            }
        }
    }

    private void draw(
            RowEngine.Inputs in, RowBlock block, int row, double[] h, int at, double lot, List<float[]> sample) {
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
