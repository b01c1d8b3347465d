package io.schwarz.internal.job.fit;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.table.Cells;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.table.TableModel;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.inference.Inference;
import io.schwarz.internal.solvers.models.regression.inference.SeparatedLevels;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The table of coefficients with their standard errors. Reference levels have no row. The cells of a feature that has no
 * estimate are NaN.
 */
record Estimates(List<Row> rows, Inference inference) {
    static final String FILE = "inference.csv";

    /** With 95% limits. The feature's number is the model's width for the intercept. */
    record Row(
            int feature,
            String name,
            double estimate,
            double error,
            double statistic,
            double pValue,
            double lower,
            double upper) {}

    /** The intercept comes first. */
    static Estimates of(TableModel model, Fit fit, Inference inference, boolean intercept) {
        List<String> names = Stream.concat(model.encoding().featureNames(), Stream.of("(intercept)"))
                .toList();
        int width = names.size() - 1;
        double quantile = inference.quantile();
        // A separated level that is known by its absence has moved the intercept too, so that has no estimate either.
        boolean moved = fit.unidentified().levels().stream().anyMatch(SeparatedLevels.Level::absent);
        return new Estimates(
                IntStream.range(intercept ? -1 : 0, width)
                        .map(j -> j < 0 ? width : j)
                        .filter(j -> !fit.unidentified().references().get(j))
                        .mapToObj(j -> {
                            double error =
                                    j == width && moved ? Double.NaN : inference.errors()[j];
                            double estimate =
                                    Double.isNaN(error) && !inference.negative().get(j)
                                            ? Double.NaN
                                            : fit.coefficients()[j];
                            return new Row(
                                    j,
                                    names.get(j),
                                    estimate,
                                    error,
                                    estimate / error,
                                    inference.pValue(estimate / error),
                                    estimate - quantile * error,
                                    estimate + quantile * error);
                        })
                        .toList(),
                inference);
    }

    Artifact file() {
        return Artifact.text(
                FILE,
                () -> rows.stream()
                        .map(row -> DoubleStream.of(
                                        row.estimate, row.error, row.statistic, row.pValue, row.lower, row.upper)
                                .mapToObj(number -> Double.isNaN(number) ? "" : Numbers.exact(number))
                                .collect(Collectors.joining(",", Cells.escaped(row.name) + ",", "\n")))
                        .collect(Collectors.joining(
                                "", "feature,estimate,standard_error,statistic,p_value,lower,upper\n", "")));
    }
}
