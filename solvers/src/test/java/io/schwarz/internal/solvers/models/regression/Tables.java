package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.runtime.Threads;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded tables, and fits of them on threads. */
final class Tables {
    private Tables() {}

    /** Correlated features of unequal scales, of which this share is not 0. The rows are sorted by class. */
    static RowBlock random(int rows, int width, int classes, double density) {
        Random random = new Random(rows);
        double[] centres = random.doubles((long) classes * width, -1, 1).toArray();
        RowBlock.Builder block = new RowBlock.Builder();
        for (int row = 0; row < rows; row++) {
            int label = (int) (classes * Math.pow((double) row / rows, 1.5));
            double common = random.nextGaussian();
            for (int j = 0; j < width; j++) {
                block.add(
                        j,
                        random.nextDouble() < density
                                ? (1 + j % 3) * (centres[label * width + j] + common + random.nextGaussian())
                                : 0);
            }
            block.endRow(label, row % 7 == 0 ? 0 : 1 + row % 3);
        }
        return block.build(width);
    }

    /** Consecutive runs of the rows, with an empty partition among them if there are several. */
    static RowEngine engine(RowBlock table, int partitions) {
        List<RowPartition> parts = new ArrayList<>();
        for (int p = 0; p < partitions; p++) {
            RowBlock.Builder block = new RowBlock.Builder();
            IntStream.range(p * table.rows() / partitions, (p + 1) * table.rows() / partitions)
                    .forEach(row -> block.copy(table, row));
            parts.add(RowPartition.of(List.of(block.build(table.width())), table.width()));
        }
        if (partitions > 1) {
            parts.add(1, RowPartition.of(List.of(), table.width()));
        }
        Workers threads = new Threads(2);
        return new RowEngine(threads, threads.of(parts));
    }

    /** The arguments are options, with {@code --outputs}, {@code --intercept} and a box of {@code --bound} too. */
    static Result<Fit> fit(RowBlock table, int partitions, String arguments) {
        OptionValues values = Cases.values("fit " + arguments);
        int outputs = Objects.requireNonNullElse(
                values.whole("outputs"), Arrays.stream(table.labels()).max().orElseThrow() + 1);
        double[] upper = new double[values.number("bound") == null ? 0 : (table.width() + 1) * outputs];
        Arrays.setAll(upper, i -> values.number("bound"));
        Regression regression = new Regression(
                values.number("reg-param"),
                Objects.requireNonNullElse(values.number("elastic-net"), 0.0),
                !values.flag("no-standardize"),
                Objects.requireNonNullElse(
                        values.choice("intercept", Regression.Intercept.values()), Regression.Intercept.FREE),
                false,
                Objects.requireNonNullElse(values.choice("form", Regression.Form.values()), Regression.Form.AUTO),
                new Bounds(Arrays.stream(upper).map(bound -> -bound / 2).toArray(), upper),
                new double[0]);
        RowEngine engine = engine(table, partitions);
        return new Driver(row -> {}, 0)
                .minimise(new Fitter(engine, Moments.of(engine), outputs, regression, Options.read(values, 1e-8))
                        .model());
    }
}
