package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.schwarz.space.SplitTerms;
import java.util.Arrays;

/**
 * A partition's rows as terms of the splitting: B_j gives row j's margins, and G_j is its loss. Partitions that work at
 * once each count a feature's curvature as many times as they may share it, which makes the sum of their steps safe.
 */
final class RowTerms implements SplitTerms {
    private final RowBlock rows;
    private final LocalCoefficients model;
    private final double[] duals;
    private final double[] inversePenalties;
    private final double totalWeight;
    private final int outputs;
    private final Resolvent resolvent;
    private double curvature;
    double touched; // keeps the reads from being optimised away

    /** Works in place on the model and on the dual variables, which are the residuals. */
    RowTerms(RowBlock rows, LocalCoefficients model, double[] duals, Family family, double totalWeight, int batch) {
        this.rows = rows;
        this.model = model;
        this.duals = duals;
        this.totalWeight = totalWeight;
        this.outputs = family.outputs();
        inversePenalties = new double[model.inversePenalties.length];
        Arrays.setAll(inversePenalties, j -> model.inversePenalties[j] * Math.min(batch, model.sharers[j]));
        resolvent = Resolvent.of(family);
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
        double sum = rows.weights()[row] + rows.responses()[row];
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
        margins[0] += outputs == 1 ? rows.offset(row) : 0;
        curvature = inversePenalties[rows.width()];
        for (int e = rows.start()[row]; e < rows.start()[row + 1]; e++) {
            double x = rows.values()[e];

            curvature += x * x * inversePenalties[rows.columns()[e]];
        }
    }

    @Override
    public void resolve(int row, double[] margins, double[] change) {
        System.arraycopy(duals, row * outputs, change, 0, outputs);
        resolvent.step(
                rows.responses()[row], margins, curvature * rows.weights()[row] / totalWeight, duals, row * outputs);
        DesignMatrix.addScaled(-1, duals, row * outputs, change, 0, outputs);
    }

    @Override
    public void subtractAdjoint(int row, double[] change) {
        double weight = rows.weights()[row] / totalWeight;
        DesignMatrix.addScaled(
                -weight * inversePenalties[rows.width()], change, 0, model.unshrunk, rows.width() * outputs, outputs);
        for (int e = rows.start()[row]; e < rows.start()[row + 1]; e++) {
            int j = rows.columns()[e];
            DesignMatrix.addScaled(
                    -weight * rows.values()[e] * inversePenalties[j], change, 0, model.unshrunk, j * outputs, outputs);
        }
    }

    /** Uses the model up, and returns the true change of its unshrunk, without the multiple counting. */
    double[] change() {
        return model.change(j -> inversePenalties[j] == 0 ? 0 : model.inversePenalties[j] / inversePenalties[j]);
    }
}
