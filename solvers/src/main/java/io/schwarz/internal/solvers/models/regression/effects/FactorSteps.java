package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.family.Batch;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.runtime.Doubles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The gradient of a model whose effects are all fixed, and each subspace's Newton step on its own diagonal.
 *
 * @param gradient that of the objective
 * @param steps those of all subspaces side by side
 */
record FactorSteps(Design design, Coefficients gradient, Coefficients steps) {
    /** Two passes. The features that are left out, or are not among the columns, do not move. */
    static FactorSteps at(Design design, Coefficients u, int[] columns, BitSet leftOut) {
        Family family = design.family();
        int levels = design.levels();
        int length = u.rest().length;
        double weight = design.census().weight();
        Panels.Held slopes = design.panels()
                .keep(
                        in -> slopes(in, family, levels, columns, weight),
                        2 * length,
                        List.of(u.rest()),
                        List.of(u.groups()));
        double[] gradient = Arrays.copyOf(slopes.sums(), length);
        double[] steps = new double[length];
        for (int i = 0; i < design.unknowns(); i++) {
            double ridge = i < levels ? 0 : design.penalty().l2[i - levels];
            double curvature = slopes.sums()[length + i];
            gradient[i] =
                    curvature == 0 || (i >= levels && leftOut.get(i - levels)) ? 0 : gradient[i] + ridge * u.rest()[i];
            steps[i] = curvature == 0 ? 0 : -gradient[i] / (curvature + ridge);
        }
        Panels.Held groups =
                design.panels().keep(in -> Panels.Kept.of(in.kept().get(0).arrays()[1]), 0, List.of(), List.of(slopes));
        return new FactorSteps(design, new Coefficients(slopes, gradient), new Coefficients(groups, steps));
    }

    /** It keeps the groups' gradient and steps, and sends back the gradient and then the diagonal of the rest. */
    private static Panels.Kept slopes(Panels.Inputs in, Family family, int levels, int[] columns, double weight) {
        Panel panel = in.panel();
        int length = in.shared().get(0).length;
        double[] sums = new double[2 * length];
        double[][] groups = new double[2][panel.groups()];
        Stretch stretch = new Stretch(panel);
        Batch batch = new Batch(stretch.capacity, 1);
        double[] x = new double[stretch.capacity];
        while (stretch.advance()) {
            stretch.load(in.held(0), in.shared().get(0), levels, batch);
            family.evaluate(batch);
            for (int g = stretch.firstGroup; g < stretch.endGroup; g++) {
                double curvature = stretch.weighted(g, panel.weights(), batch.curvatures) / weight;
                groups[0][g] = -stretch.weighted(g, panel.weights(), batch.residuals) / weight;
                groups[1][g] = curvature > 0 ? -groups[0][g] / curvature : 0;
            }
            for (int i = 0; i < stretch.size; i++) {
                batch.residuals[i] *= -panel.weights()[stretch.first + i] / weight;
                batch.curvatures[i] *= panel.weights()[stretch.first + i] / weight;
            }
            stretch.scatter(batch.residuals, sums, 0);
            stretch.scatter(batch.curvatures, sums, length);
            for (int j : columns) {
                sums[levels + j] += stretch.dot(batch.residuals, j, x);
                for (int i = 0; i < stretch.size; i++) {
                    sums[length + levels + j] += batch.curvatures[i] * x[i] * x[i];
                }
            }
        }
        return new Panels.Kept(groups, new Doubles(sums));
    }

    /** The sum of the subspaces' steps, each with its own length. */
    Coefficients scaled(double[] lengths) {
        double ofGroups = lengths[design.index().largest()];
        double[] rest = new double[steps.rest().length];
        Arrays.setAll(
                rest,
                i -> steps.rest()[i]
                        * lengths[i < design.levels() ? design.index().factor(i) : lengths.length - 1]);
        return new Coefficients(
                design.panels()
                        .keep(
                                in -> Panels.Kept.of(Dense.combine(ofGroups, in.held(0), 0, in.held(0))),
                                0,
                                List.of(),
                                List.of(steps.groups())),
                rest);
    }

    /** The change of the objective from u to u + t d for each step t, summed row by row. */
    static double[] changes(Design design, Coefficients u, Coefficients d, double[] ts) {
        Family family = design.family();
        int levels = design.levels();
        double[] sums = design.panels()
                .sum(
                        in -> {
                            double[] changes = new double[ts.length];
                            Stretch stretch = new Stretch(in.panel());
                            Batch here = new Batch(stretch.capacity, 1);
                            Batch there = new Batch(stretch.capacity, 1);
                            double[] along = new double[stretch.capacity];
                            while (stretch.advance()) {
                                stretch.load(in.held(0), in.shared().get(0), levels, here);
                                family.evaluate(here);
                                stretch.combine(in.shared().get(1), levels, along);
                                stretch.addGroups(in.held(1), along);
                                there.size = here.size;
                                System.arraycopy(here.responses, 0, there.responses, 0, here.size);
                                for (int t = 0; t < ts.length; t++) {
                                    for (int i = 0; i < here.size; i++) {
                                        there.margins[i] = here.margins[i] + ts[t] * along[i];
                                    }
                                    family.evaluate(there);
                                    for (int i = 0; i < here.size; i++) {
                                        changes[t] += in.panel().weights()[stretch.first + i]
                                                * (there.losses[i] - here.losses[i]);
                                    }
                                }
                            }
                            return changes;
                        },
                        ts.length,
                        List.of(u.rest(), d.rest()),
                        List.of(u.groups(), d.groups()));
        Arrays.setAll(
                sums,
                t -> sums[t] / design.census().weight()
                        + design.penalty().changes(design.features(u.rest()), ts[t], design.features(d.rest()))[0]);
        return sums;
    }
}
