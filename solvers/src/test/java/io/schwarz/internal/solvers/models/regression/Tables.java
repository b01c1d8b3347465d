package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowBlockBuilder;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.models.regression.family.Binomial;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.FamilyName;
import io.schwarz.internal.solvers.models.regression.family.Multinomial;
import io.schwarz.internal.solvers.models.regression.inference.StandardErrors;
import io.schwarz.internal.solvers.models.regression.objective.Regularisation;
import io.schwarz.internal.solvers.models.regression.objective.Structure;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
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
public final class Tables {
    private Tables() {}

    /** Correlated features of unequal scales, of which this share is not 0. The rows are sorted by class. */
    public static RowBlock random(int rows, int width, int classes, double density) {
        Random random = new Random(rows);
        double[] centres = random.doubles((long) classes * width, -1, 1).toArray();
        RowBlockBuilder block = new RowBlockBuilder();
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
            block.endRow(label, row % 7 == 0 ? 0 : 1 + row % 3, 0);
        }
        return block.build(width);
    }

    /** Consecutive runs of the rows, with an empty partition among them if there are several. */
    public static RowEngine engine(RowBlock table, int partitions) {
        List<RowPartition> parts = new ArrayList<>();
        for (int p = 0; p < partitions; p++) {
            int[] rows = IntStream.range(p * table.rows() / partitions, (p + 1) * table.rows() / partitions)
                    .toArray();
            parts.add(RowPartition.of(List.of(table.select(rows)), table.width()));
        }
        if (partitions > 1) {
            parts.add(1, RowPartition.of(List.of(), table.width()));
        }
        Workers threads = new Threads(2);
        return new RowEngine(threads, threads.of(parts));
    }

    /** The arguments are options, with {@code --outputs}, {@code --intercept} and a box of {@code --bound} too. */
    public static Result<Fit> fit(RowBlock table, int partitions, String arguments) {
        return regression(table, partitions, arguments, Structure.NONE).fit(new Driver(row -> {}, 0), point -> {});
    }

    /** With {@code --free N}, the first N features have no penalty. Under {@code --trials}, the responses are shares. */
    public static Regression regression(RowBlock table, int partitions, String arguments, Structure structure) {
        OptionValues values = Cases.values("fit " + arguments);
        FamilyName named = values.choice("family", FamilyName.values());
        int classes = (int) Arrays.stream(table.responses()).max().orElseThrow() + 1;
        Family family = named != null
                ? named.family(values.flag("trials") ? 0 : classes, values.text("link"), values.number("parameter"))
                : values.whole("outputs") != null ? new Binomial() : new Multinomial(classes);
        double[] upper = new double[values.number("bound") == null ? 0 : (table.width() + 1) * family.outputs()];
        Arrays.setAll(upper, i -> values.number("bound"));
        Specification specification = new Specification(
                values.number("reg-param"),
                new Regularisation(
                                Objects.requireNonNullElse(values.number("elastic-net"), 0.0),
                                !values.flag("no-standardize"),
                                Objects.requireNonNullElse(
                                        values.choice("intercept", Regularisation.Intercept.values()),
                                        Regularisation.Intercept.FREE),
                                new Bounds(
                                        Arrays.stream(upper)
                                                .map(bound -> -bound / 2)
                                                .toArray(),
                                        upper))
                        .with(
                                structure,
                                IntStream.range(0, table.width())
                                        .mapToDouble(
                                                j -> j < Objects.requireNonNullElse(values.whole("free"), 0) ? 0 : 1)
                                        .toArray()),
                false,
                Objects.requireNonNullElse(values.choice("form", Specification.Form.values()), Specification.Form.AUTO),
                new double[0],
                true,
                Objects.requireNonNullElse(values.whole("cv"), 0),
                0,
                0,
                values.choice("standard-errors", StandardErrors.values()));
        return new Regression(
                engine(table, partitions), table.width(), family, specification, Options.read(values, 1e-8));
    }

    /** The same rows with other responses, and offsets. */
    public static RowBlock with(RowBlock table, double[] responses, double[] offsets) {
        return new RowBlock(
                table.width(),
                table.start(),
                table.columns(),
                table.values(),
                table.codes(),
                responses,
                table.weights(),
                offsets,
                table.tags());
    }

    /** The rows with responses that a family allows, which follow their first feature, and with offsets. */
    public static RowBlock under(FamilyName name, RowBlock table) {
        Random random = new Random(5);
        Family family = name.family(3);
        double[] offsets = random.doubles(table.rows(), -0.5, 0.5).toArray();
        double[] responses = new double[table.rows()];
        for (int row = 0; row < responses.length; row++) {
            double signal =
                    table.start()[row] == table.start()[row + 1] ? 0 : Math.tanh(table.values()[table.start()[row]]);
            double count = Math.floor(-2 * Math.log(random.nextDouble()) * Math.exp(signal + offsets[row]));
            responses[row] = family.classes() > 0
                    ? Math.min(count, family.classes() - 1)
                    : family.requirement(count) == null ? count : 0.5;
        }
        return with(table, responses, offsets);
    }
}
