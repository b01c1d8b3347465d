package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.solvers.schwarz.space.SplitTerms;
import java.util.Arrays;

/**
 * A partition's rows as terms of the splitting: B_j gives row j's margins, and G_j is its loss. Partitions that work at
 * once each count a feature's curvature as many times as they may share it, which makes the sum of their steps safe.
 */
final class RowTerms implements SplitTerms {
    private final RowBlock rows;
    private final LocalModel model;
    private final double[] duals;
    private final double[] compliances;
    private final double totalWeight;
    private final int outputs;
    private final Softmax softmax;
    private final RowResolvent resolvent;
    private final double[] target;
    private double curvature;
    double touched; // keeps the reads from being optimised away

    /** Works in place on the model and on the dual variables q = y - p. */
    RowTerms(RowBlock rows, LocalModel model, double[] duals, int outputs, double totalWeight, int batch) {
        this.rows = rows;
        this.model = model;
        this.duals = duals;
        this.totalWeight = totalWeight;
        this.outputs = outputs;
        compliances = new double[model.compliances.length];
        Arrays.setAll(compliances, j -> model.compliances[j] * Math.min(batch, model.holders[j]));
        softmax = new Softmax(outputs);
        resolvent = new RowResolvent(softmax.p.length);
        target = new double[softmax.p.length];
    }

    @Override
    public int count() {
        return rows.rows();
    }

    @Override
    public int width() {
        return outputs;
    }

    @Override
    public void touch(int row) {
        double sum = rows.weights()[row] + rows.labels()[row];
        for (int k = 0; k < outputs; k += 8) {
            sum += duals[row * outputs + k];
        }
        for (int e = rows.start()[row]; e < rows.start()[row + 1]; e += 8) {
            sum += rows.values()[e] + rows.columns()[e];
        }
        touched += sum;
    }

    @Override
    public void apply(int row, double[] margins) {
        model.margins(rows, row, margins);
        curvature = compliances[rows.width()];
        for (int e = rows.start()[row]; e < rows.start()[row + 1]; e++) {
            double x = rows.values()[e];

            curvature += x * x * compliances[rows.columns()[e]];
        }
    }

    @Override
    public void resolve(int row, double[] margins, double[] change) {
        int label = rows.labels()[row];
        // Two classes share one margin, so each has half of the curvature.
        double a = curvature * rows.weights()[row] / totalWeight / (1 + softmax.first);
        softmax.load(duals, row * outputs, label);
        for (int c = 0; c < target.length; c++) {
            target[c] = a * softmax.p[c] + (c < softmax.first ? 0 : margins[c - softmax.first]);
        }
        resolvent.solve(target, a, softmax.p);
        System.arraycopy(duals, row * outputs, change, 0, outputs);
        softmax.residual(label, 1, duals, row * outputs);
        Products.addScaled(-1, duals, row * outputs, change, 0, outputs);
    }

    @Override
    public void subtractAdjoint(int row, double[] change) {
        double weight = rows.weights()[row] / totalWeight;
        Products.addScaled(-weight * compliances[rows.width()], change, 0, model.pull, rows.width() * outputs, outputs);
        for (int e = rows.start()[row]; e < rows.start()[row + 1]; e++) {
            int j = rows.columns()[e];
            Products.addScaled(
                    -weight * rows.values()[e] * compliances[j], change, 0, model.pull, j * outputs, outputs);
        }
    }

    /** Uses the model up, and returns the true change of its pull, without the multiple counting. */
    double[] change() {
        return model.change(j -> compliances[j] == 0 ? 0 : model.compliances[j] / compliances[j]);
    }
}
