package io.schwarz.internal.solvers.models.regression.primal;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.rows.PartialSum;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.schwarz.problem.LocalSteps;
import io.schwarz.internal.solvers.schwarz.space.Preconditioned;
import io.schwarz.internal.solvers.schwarz.space.Space;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The corrections of the outputs: Newton steps on their blocks side by side, each with its own step size. A trial is one pass. */
record OutputSteps(TrainingRows rows, Penalty penalty, BlockPreconditioner blocks, LocalSteps steps) {
    private static final int MAX_HALVINGS = 40;

    /** Those of the chosen outputs at b, where the objective has this slope. */
    Space.Correction<double[]> from(double[] b, Preconditioned.Slope first, BitSet chosen) {
        int outputs = penalty.outputs;
        Preconditioned.Slope slope = first;
        double[] w = new double[b.length];
        double[] reached = new double[outputs];
        for (int step = 0; step < steps.limit(); step++) {
            double[] d = Dense.combine(-1, slope.steepest(), 0, w);
            blocks.solve(d, slope.held());
            double before = Arrays.stream(reached).sum();
            double[] descent = search(b, w, d, slope, chosen, reached);
            double total = Arrays.stream(reached).sum();
            if (steps.adaptive() || total - before >= 1e-6 * total) {
                break;
            }
            slope = penalty.slope(Dense.combine(1, b, 1, w), 0, descent);
        }
        return new Space.Correction<>(w, -Arrays.stream(reached).sum());
    }

    /** Moves each block of w along d until its energy has fallen below what it had reached. Returns the negated gradient there. */
    private double[] search(
            double[] b, double[] w, double[] d, Preconditioned.Slope slope, BitSet chosen, double[] reached) {
        int outputs = penalty.outputs;
        double[] t = IntStream.range(0, outputs)
                .mapToDouble(k -> chosen.get(k) ? 1 : 0)
                .toArray();
        for (int halving = 0; ; halving++) {
            double[] trial = new double[w.length];
            double[] promised = new double[outputs];
            for (int i = 0; i < w.length; i++) {
                double step = t[i % outputs] * d[i];
                trial[i] = step == 0
                        ? w[i]
                        : penalty.advance(i / outputs, i, b[i] + w[i], step, slope.steepest()[i]) - b[i];
                promised[i % outputs] += step * slope.steepest()[i];
            }
            PartialSum.Total total = LossChange.byOutput(rows, b, trial);
            double[] changes = Dense.combine(1, total.sums(), 1, penalty.changes(b, 1, trial));
            boolean accepted = true;
            for (int k = 0; k < outputs; k++) {
                if (t[k] > 0 && !(changes[k] <= reached[k] + 1e-4 * promised[k])) {
                    boolean hopeless = halving >= MAX_HALVINGS || promised[k] >= 1e-10 * reached[k] - 1e-30;
                    t[k] = hopeless ? 0 : t[k] / 3;
                    accepted = false;
                }
            }
            if (accepted) {
                System.arraycopy(trial, 0, w, 0, w.length);
                System.arraycopy(changes, 0, reached, 0, outputs);
                return total.product();
            }
        }
    }
}
