package io.schwarz.internal.job.fit;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.ModelTerms;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.report.Scores;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.run.Workload;
import io.schwarz.internal.job.table.TableModel;
import io.schwarz.internal.solvers.models.regression.EffectsRegression;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.Regression;
import io.schwarz.internal.solvers.models.regression.effects.Factors;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The workload of {@code fit}: it reads a table, hands its rows to a {@link Regression}, and has the result reported. */
public final class FitWorkload implements Workload {
    private final OptionValues values;
    private final FitOptions asked;
    private final Inputs inputs;
    private double[] start = {};
    /** A run keeps the reading of the table that its warm start or its checkpoint had. */
    private int format = Encoding.FORMAT;

    private @Nullable FitData loaded;
    private Consumer<String> narrator = step -> {};

    /** Reads its options from the values, and a warm start. */
    public FitWorkload(OptionValues values, Inputs inputs) {
        this.values = values;
        this.inputs = inputs;
        asked = FitOptions.of(values);
        String warm = values.text("warm-start");
        if (warm != null) {
            TableModel model = inputs.once(List.of("model", warm), () -> TableModel.read(inputs.location(warm)));
            start = model.coefficients();
            format = model.encoding().format();
        }
    }

    @Override
    public List<String> files() {
        return Stream.of("data", "warm-start")
                .flatMap(name -> values.all(name).stream())
                .toList();
    }

    @Override
    public List<String> results() {
        return values.text("fixed-effects") == null && values.text("random-effects") == null
                ? List.of(TableModel.FOLDER, TableModel.COEFFICIENT_TABLE)
                : List.of(TableModel.FOLDER, TableModel.COEFFICIENT_TABLE, TableModel.EFFECT_TABLE);
    }

    @Override
    public boolean needsSpark() {
        return true;
    }

    @Override
    public void goOnFrom(int checkpointFormat) {
        format = Math.min(format, checkpointFormat);
    }

    @Override
    public void narrate(Consumer<String> listener) {
        narrator = listener;
    }

    @Override
    public void load(Session session, Consumer<String> warnings) {
        Supplier<FitData> reader =
                () -> FitData.read(session, values, asked, Conventions.of(values, format), inputs.isShared());
        Stream<String> key =
                FitData.OPTIONS.stream().map(name -> name + values.names().contains(name) + values.all(name));
        loaded = inputs.isShared()
                ? inputs.once(Stream.concat(key, Stream.of("" + format)).toList(), reader)
                : reader.get();
        if (!inputs.isShared()) {
            // A fit that fails early has opened no engine that would free the rows.
            session.own(loaded::release);
        }
        loaded.warnings().forEach(warnings);
        if (values.text("holdout") != null && asked.specification().holdout() == 0) {
            warnings.accept("--holdout has no effect beside --test.");
        }
    }

    @Override
    public boolean isSmall() {
        return Objects.requireNonNull(loaded).isSmall();
    }

    @Override
    public void startFrom(double[] solution) {
        start = solution;
    }

    @Override
    public Supplier<Solved> solve(Session session, Options options, Driver driver, Consumer<String> warnings) {
        FitData data = Objects.requireNonNull(loaded);
        Encoding encoding = data.encoding();
        Family family = asked.family(encoding);
        String column = data.name() + ", column '" + encoding.label() + "': ";
        RowEngine engine = data.rows().engine(session);
        if (session.isAutomatic()) {
            engine.allowGathering();
        }
        Regression regression = new Regression(
                engine, (int) encoding.width(), family, asked.specification(encoding, data.clusters(), start), options);
        if (!regression.isVaried()) {
            throw new InputException(column
                    + (family.classes() > 0
                            ? Fit.ONE_CLASS + " Check --label, or add rows of another class."
                            : "it is the same in every row, so there is nothing to explain. Check --label."));
        }
        List<ModelTerms.Effect> factors = encoding.terms().effects();
        EffectsRegression effects = factors.isEmpty()
                ? null
                : regression.fit(
                        new Factors(
                                factors.stream().map(ModelTerms.Effect::name).toList(), (int) factors.stream()
                                        .filter(factor -> !factor.random())
                                        .count()),
                        asked.family().trials(),
                        driver);
        Result<Fit> result = effects != null
                ? effects.result()
                : regression.fit(
                        driver,
                        point -> narrator.accept(
                                "penalty " + Numbers.brief(point.regParam()) + "  held-out " + Scores.lossName(encoding)
                                        + " " + Numbers.rounded(Scores.shown(encoding, point.loss()), 5)));
        if (engine.isInProcess()) {
            session.stayHere();
        }
        if (result.solution().separated()) {
            throw new InputException(column + Fit.noMinimum(family) + " Give --reg-param above 0.");
        }
        result.solution().warnings().forEach(warnings);
        return () -> new FitOutcome(
                        data,
                        asked,
                        regression,
                        effects,
                        result,
                        data.test() == null ? null : data.test().engine(session),
                        inputs.isShared())
                .solved(warnings);
    }
}
