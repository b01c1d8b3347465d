package io.schwarz.internal.solvers.models.regression.primal;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.RowPass;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.method.QuasiNewtonSchwarz;
import java.util.List;

/**
 * Finds whether an unpenalised fit has no minimum because only some of its rows are separated. The loss then converges, but
 * the coefficients do not: as the last digits are gained, some margins still move towards a perfect fit, and none away.
 */
final class Separation extends RowPass {
    /** The most passes for each stretch of the last digits. */
    private static final int MOST_PASSES = 150;

    /** A class whose margin is so far below the label's was put there at the start, for a level that never has it. */
    private static final double RULED_OUT = 25;

    private double gained;
    private double lost;

    private Separation(Family family) {
        super(family, 0);
    }

    /** Whether the margins recede as a run goes on from b, which has converged. */
    static boolean isPartial(PrimalSpace space, TrainingRows rows, double[] b, int memory) {
        Family family = rows.family();
        if (family.classes() == 0 && family.mostResidual(0) != 0) {
            return false; // every row has its least loss at a finite margin
        }
        if (family.classes() == 0 && space.at(b) <= 1e-12 * space.scale()) {
            // The fit is perfect, which a response of 0 allows only at an infinite margin.
            return rows.moments().counts()[rows.moments().width()]
                    < rows.moments().rows();
        }
        double[] near = polished(space, rows, b, memory, 1e-10);
        double[] direction = Dense.combine(1, polished(space, rows, near, memory, 1e-14), -1, near);
        List<double[]> extremes = rows.engine()
                .run(
                        in -> new Separation(family)
                                .over(in.rows(), in.shared(), 1, false)
                                .sums(),
                        List.of(b, direction),
                        List.of());
        double gain = extremes.stream().mapToDouble(part -> part[0]).max().orElseThrow();
        return gain > 1 && extremes.stream().allMatch(part -> part[1] < 1e-3 * gain);
    }

    /** The first point with so small a relative Newton decrement. */
    private static double[] polished(
            PrimalSpace space, TrainingRows rows, double[] start, int memory, double decrement) {
        QuasiNewtonSchwarz method = new QuasiNewtonSchwarz(space, memory);
        Method.Step<double[], QuasiNewtonSchwarz.State> step = method.step(start, method.firstState(start));
        int most = rows.engine().passes() + MOST_PASSES;
        for (int steps = 1;
                steps < MOST_PASSES
                        && rows.engine().passes() < most
                        && step.decrement() > decrement * space.at(step.u());
                steps++) {
            step = method.step(step.u(), step.state());
        }
        return step.u();
    }

    /** A row gains if its loss keeps falling however far the direction is followed, and loses otherwise. */
    @Override
    protected void process(DesignMatrix x) {
        for (int i = 0; i < batch.size; i++) {
            double y = batch.responses[i];
            if (outputs == 1) {
                double end = directions[i] > 0 ? family.leastResidual(y) : family.mostResidual(y);
                note(end == 0 ? Math.abs(directions[i]) : -Math.abs(directions[i]));
            }
            for (int k = 0; k < outputs && outputs > 1; k++) {
                int label = i * outputs + (int) y;
                if (batch.margins[label] - batch.margins[i * outputs + k] < RULED_OUT) {
                    note(directions[label] - directions[i * outputs + k]);
                }
            }
        }
    }

    private void note(double gain) {
        gained = Math.max(gained, gain);
        lost = Math.max(lost, -gain);
    }

    @Override
    protected double[] results() {
        return new double[] {gained, lost};
    }
}
