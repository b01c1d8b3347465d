package io.schwarz.internal.job.ml;

import io.schwarz.internal.solvers.linear.dense.DroppingCholesky;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.inference.SeparatedLevels;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.objective.Regularisation;
import io.schwarz.internal.solvers.models.regression.rows.GramMatrices;
import io.schwarz.internal.solvers.models.regression.rows.GramPass;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The diagonal of the inverse of X'WX plus the L2 penalty, where W holds the working weights. MLlib's summaries multiply it by the
 * dispersion to get their squared standard errors, under a ridge penalty too.
 */
final class SummaryVariances {
    private SummaryVariances() {}

    /** How MLlib says that there are no standard errors. */
    static double[] none() {
        return new double[1];
    }

    /** One for each feature, and then for the intercept if there is one. It is NaN for a coefficient that has no estimate. */
    static double[] of(TrainingRows rows, Regularisation form, Fit fit, DroppedLevels dropped) {
        int width = rows.moments().width();
        Penalty penalty = new Penalty(form, fit.regParam(), rows);
        if (penalty.hasL1
                || fit.separated()
                || (width + 2.0) * (width + 1) / 2 > rows.engine().mostNumbers()) {
            return none();
        }
        BitSet fixed = (BitSet) penalty.fixed.clone();
        fit.unidentified().aliases().forEach(alias -> fixed.set(alias.feature()));
        int[] estimated =
                IntStream.rangeClosed(0, width).filter(j -> !fixed.get(j)).toArray();
        int size = estimated.length;
        GramMatrices grams = new GramMatrices(
                Arrays.stream(estimated).filter(j -> j < width).toArray(), GramMatrices.Kind.SHARED, 1);
        double[] information = GramPass.sum(
                rows.engine(),
                rows.family(),
                grams,
                GramPass.Factor.INFORMATION,
                List.of(rows.toCentred(fit.coefficients())));
        for (int a = 0; a < size; a++) {
            information[grams.place(a, a)] += rows.moments().weight() * penalty.l2[estimated[a]];
        }
        double[] inverse =
                new DroppingCholesky(size, (row, column) -> information[grams.place(row, column)], 1e-15).inverse();
        double[] variances = new double[width + 1];
        Arrays.fill(variances, Double.NaN);
        for (int a = 0; a < size; a++) {
            variances[estimated[a]] = inverse[a * size + a] > 0 ? inverse[a * size + a] : Double.NaN;
        }
        if (!fixed.get(width) && rows.shifts().length > 0) {
            // The user's intercept is that of the centred features, less each shift times its coefficient.
            double[] x = Arrays.stream(estimated)
                    .mapToDouble(j -> j == width ? 1 : -rows.shifts()[j])
                    .toArray();
            variances[width] = IntStream.range(0, size * size)
                    .mapToDouble(i -> x[i / size] * inverse[i] * x[i % size])
                    .sum();
        }
        dropped.groups().forEach(group -> Arrays.fill(variances, group.first(), group.last() + 1, Double.NaN));
        if (!dropped.groups().isEmpty()
                || fit.unidentified().levels().stream().anyMatch(SeparatedLevels.Level::absent)) {
            variances[width] = Double.NaN;
        }
        return fixed.get(width) ? Arrays.copyOf(variances, width) : variances;
    }
}
