package io.schwarz.internal.job.fit;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.report.Scores;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.run.Workload;
import io.schwarz.internal.job.table.TableModel;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.CrossValidation;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.Fitter;
import io.schwarz.internal.solvers.models.regression.Lots;
import io.schwarz.internal.solvers.models.regression.Moments;
import io.schwarz.internal.solvers.models.regression.Products;
import io.schwarz.internal.solvers.models.regression.Quality;
import io.schwarz.internal.solvers.models.regression.Regression;
import io.schwarz.internal.solvers.models.regression.RowEngine;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The workload of {@code fit}: logistic regression on a table. */
public final class FitWorkload implements Workload {
    /** A fit is likely overfitted if its free coefficients are this share of what the labels tell, in nats. */
    private static final double CROWDED = 0.2;

    private final OptionValues values;
    private final FitOptions asked;
    private final Inputs inputs;
    private Regression regression;
    private boolean literal;
    private @Nullable FitData loaded;
    private Consumer<String> narrator = step -> {};

    /** A fit that has been made, with the rows that it can be measured on. */
    private record Made(
            Result<Fit> result,
            Fitter fitter,
            Moments moments,
            @Nullable RowEngine held,
            CrossValidation.@Nullable Choice choice) {}

    /** Reads its options from the values, and a warm start. */
    public FitWorkload(OptionValues values, Inputs inputs) {
        this.values = values;
        this.inputs = inputs;
        asked = FitOptions.of(values);
        regression = asked.regression();
        String warm = values.text("warm-start");
        if (warm != null) {
            TableModel model = inputs.once(List.of("model", warm), () -> TableModel.read(inputs.location(warm)));
            regression = regression.startingFrom(model.coefficients());
            literal = model.encoding().readsLiterally();
        }
    }

    @Override
    public List<String> files() {
        return Stream.of("data", "warm-start")
                .flatMap(name -> values.all(name).stream())
                .toList();
    }

    @Override
    public boolean needsSpark() {
        return true;
    }

    @Override
    public void goOnFrom(int checkpointFormat) {
        literal |= checkpointFormat == 1;
    }

    @Override
    public void narrate(Consumer<String> listener) {
        narrator = listener;
    }

    @Override
    public void load(Session session, Consumer<String> warnings) {
        Supplier<FitData> reader =
                () -> FitData.read(session, values, asked, Conventions.of(values, literal), inputs.isShared());
        loaded = !inputs.isShared()
                ? reader.get()
                : inputs.once(
                        Stream.concat(
                                        FitData.OPTIONS.stream()
                                                .map(name ->
                                                        name + values.names().contains(name) + values.all(name)),
                                        Stream.of("" + literal))
                                .toList(),
                        reader);
        loaded.warnings().forEach(warnings);
        if (values.text("holdout") != null && asked.holdout() == 0) {
            warnings.accept("--holdout has no effect beside --test.");
        }
    }

    @Override
    public boolean isSmall() {
        return Objects.requireNonNull(loaded).isSmall();
    }

    /** The dual form cannot. */
    @Override
    public void startFrom(double[] solution) {
        if (regression.form() != Regression.Form.DUAL
                && values.choice("method", MethodName.values()) != MethodName.PEACEMAN_RACHFORD) {
            regression = regression.startingFrom(solution);
        }
    }

    @Override
    public Supplier<Solved> solve(Session session, Options options, Driver driver, Consumer<String> warnings) {
        FitData data = Objects.requireNonNull(loaded);
        String column = data.name() + ", column '" + data.encoding().label() + "': ";
        RowEngine engine = data.rows().engine(session);
        if (session.isAutomatic()) {
            engine.allowGathering();
        }
        if (asked.folds() > 0) {
            engine.gather();
        }
        Moments all = Moments.of(engine);
        RowEngine held = asked.holdout() > 0 ? Lots.holdOut(engine, all.rows(), asked.holdout(), asked.seed()) : null;
        Moments moments = held == null ? all : Moments.of(engine);
        if (Arrays.stream(moments.classWeights()).filter(weight -> weight > 0).count() < 2) {
            throw new InputException(column + Fit.ONE_CLASS + " Check --label, or add rows of another class.");
        }
        if (held != null && moments.rows() == all.rows()) {
            throw new InputException(
                    "--holdout sets none of the " + Numbers.count(all.rows(), "row") + " aside. Give a larger share.");
        }
        Fitter first = new Fitter(
                engine,
                moments,
                asked.outputs(data.encoding()),
                asked.folds() > 0 ? regression.leavingUnscaled(moments.indicatorsAndSparse()) : regression,
                options);
        CrossValidation.Choice choice = asked.folds() == 0
                ? null
                : new CrossValidation(
                                first,
                                asked.folds(),
                                asked.seed(),
                                Driver::quietly,
                                point -> narrator.accept("penalty " + Numbers.brief(point.regParam())
                                        + "  held-out log-loss " + Numbers.rounded(point.logLoss(), 5)))
                        .choose();
        Fitter fitter = choice == null ? first : choice.fitter();
        Result<Fit> result = driver.minimise(fitter.model(driver.resumed()
                .map(last -> Fitter.firstForm(last.phase(), last.numbers().keySet()))
                .orElse(null)));
        if (engine.isInProcess()) {
            session.stayHere();
        }
        if (result.solution().separable()) {
            throw new InputException(column + Fit.SEPARABLE + " Give --reg-param above 0.");
        }
        result.solution().warnings().forEach(warnings);
        if (choice != null) {
            choice.warnings().forEach(warnings);
        }
        return () -> finish(
                data,
                new Made(
                        result,
                        fitter,
                        moments,
                        data.test() == null ? held : data.test().engine(session),
                        choice),
                warnings);
    }

    /** On held-out rows if there are any. A sweep has no use for those of the training rows. */
    private @Nullable Scores scores(Made made, Encoding encoding) {
        Fit fit = made.result.solution();
        if (made.held != null) {
            return new Scores(
                    Quality.of(made.held, fit.coefficients(), fit.outputs()),
                    encoding,
                    asked.holdout() > 0 ? Scores.Rows.HOLDOUT : Scores.Rows.TEST);
        }
        if (made.choice != null) {
            return new Scores(made.choice.quality(), asFitted(encoding), Scores.Rows.FOLDS);
        }
        return inputs.isShared()
                ? null
                : new Scores(made.fitter.quality(fit), asFitted(encoding), Scores.Rows.TRAINING);
    }

    /** With the classes' shares under the weights of the fit. */
    private Encoding asFitted(Encoding encoding) {
        long present = encoding.shares().stream().filter(share -> share > 0).count();
        return regression.balanced()
                ? encoding.withShares(encoding.shares().stream()
                        .mapToDouble(share -> share > 0 ? 1.0 / present : 0)
                        .toArray())
                : encoding;
    }

    /** Balanced weights bend the probabilities on purpose, so their loss says nothing of overfitting. */
    private Optional<String> overfitting(Made made, @Nullable Scores scores, Encoding encoding) {
        double freedom = made.fitter.freedom(made.result.solution());
        double told = -made.moments.rows()
                * encoding.shares().stream()
                        .mapToDouble(share -> share > 0 ? share * Math.log(share) : 0)
                        .sum();
        boolean worse = made.held != null && scores != null && scores.isWorseThanBaseline() && !regression.balanced();
        return made.choice != null || !(worse || freedom > CROWDED * told)
                ? Optional.empty()
                : Optional.of("The model is likely overfitted: "
                        + (worse
                                ? "on held-out rows it is worse than a constant guess"
                                : "it has about " + Numbers.count(Math.round(freedom), "free coefficient") + " for "
                                        + Numbers.count(made.moments.rows(), "row"))
                        + ". Give --cv 5" + (regression.regParam() == null ? "" : " in place of --reg-param")
                        + " to choose the penalty.");
    }

    private Solved finish(FitData data, Made made, Consumer<String> warnings) {
        Fit fit = made.result.solution();
        double[] weights = Arrays.copyOf(
                made.moments.classWeights(), data.encoding().classes().size());
        Encoding encoding = data.encoding()
                .withShares(Dense.combine(1 / Arrays.stream(weights).sum(), weights, 0, weights));
        TableModel model = new TableModel(encoding, fit.outputs(), fit.coefficients());
        // A sweep stores none.
        Artifact stored = inputs.isShared() ? null : model.folder();
        Scores scores = scores(made, encoding);
        Optional<String> overfitting = overfitting(made, scores, encoding);
        overfitting.ifPresent(warnings);
        Map<String, @Nullable Object> facts = new LinkedHashMap<>();
        facts.put("rows", made.moments.rows());
        facts.put("features", encoding.width());
        facts.put("classes", encoding.classes().size());
        facts.put("form", fit.form().toString());
        facts.put("solver", fit.solver());
        facts.put("passes", fit.passes() + (made.choice == null ? 0 : made.choice.passes()));
        facts.put("kernels", String.join("+", Kernels.inUse()));
        List<String> remarks = new ArrayList<>();
        if (!made.result.status().isSuccess()) {
            remarks.add(Fit.EASIER + " Try a --reg-param above " + Numbers.brief(fit.regParam())
                    + (regression.standardize() ? ", or --no-standardize." : "."));
        }
        if (made.choice != null && made.choice.path().size() > 1) {
            remarks.add(asked.folds() + " folds chose --reg-param " + Numbers.brief(fit.regParam()) + " among "
                    + made.choice.path().size() + " penalties.");
        }
        if (scores != null && scores.rows() != Scores.Rows.TRAINING) {
            facts.put("held_out", scores.rows().toString());
            facts.putAll(scores.fields());
            remarks.add("On "
                    + (made.held == null
                            ? "the folds"
                            : Objects.requireNonNullElse(values.text("test"), "the rows set aside"))
                    + ": " + scores + ".");
        }
        if (scores != null) {
            remarks.add(
                    scores.verdict() + (scores.rows() == Scores.Rows.TRAINING ? " --holdout 0.2 would try it." : ""));
        }
        return new Solved(
                made.result.with(fit.coefficients()),
                (encoding.width() + (regression.intercept() == Regression.Intercept.NONE ? 0 : 1)) * fit.outputs(),
                fit.partitions(),
                facts,
                resolved(data, fit),
                () -> products(
                        data,
                        model,
                        Objects.requireNonNull(stored),
                        made,
                        Objects.requireNonNull(scores),
                        overfitting.isEmpty()),
                remarks);
    }

    private Products products(
            FitData data, TableModel model, Artifact stored, Made made, Scores scores, boolean sound) {
        List<Artifact> files = new ArrayList<>(List.of(stored, model.table()));
        List<Figure> figures = new ArrayList<>(List.of(scores.headline(
                regression.balanced() && made.held == null ? "The classes are weighted alike." : "", sound)));
        figures.addAll(scores.figures());
        if (made.choice != null) {
            files.add(FitFigures.pathFile(made.choice.path()));
            figures.add(FitFigures.path(
                    made.choice.path(),
                    made.choice.quality().baseline(asFitted(model.encoding()).shares()),
                    made.result.solution().regParam()));
        }
        figures.addAll(FitFigures.effects(model, made.moments));
        figures.add(FitFigures.columns(
                data.accounts(),
                "The model was fitted to " + Numbers.count(made.moments.rows(), "row") + ". "
                        + switch (asked.missing()) {
                            case DROP -> "Rows with a missing value were dropped.";
                            case MEAN -> "A missing number counts as the mean.";
                            case INDICATOR ->
                                "A missing number counts as the mean, and a feature marks each column's gaps.";
                            case ERROR -> "No value is missing.";
                        }));
        return new Products(files, figures);
    }

    private Map<String, @Nullable Object> resolved(FitData data, Fit fit) {
        Map<String, @Nullable Object> options = new LinkedHashMap<>();
        Stream.of(
                        "data",
                        "weight-column",
                        "class-weight",
                        "features",
                        "ignore",
                        "categorical",
                        "na",
                        "header",
                        "decimal",
                        "dates",
                        "test",
                        "warm-start")
                .forEach(name -> options.put(name, values.text(name)));
        Stream.of("no-standardize", "no-intercept", "penalize-intercept", "keep-case")
                .forEach(name -> options.put(name, values.flag(name)));
        options.put("label", data.encoding().label());
        options.put("cv", values.whole("cv"));
        options.put("holdout", values.number("holdout"));
        options.put("reg-param", fit.regParam());
        options.put("elastic-net", regression.elasticNet());
        options.put(
                "family", (fit.outputs() > 1 ? FitOptions.Family.MULTINOMIAL : FitOptions.Family.BINOMIAL).toString());
        options.put("missing", asked.missing().toString());
        options.put("form", fit.form().toString());
        return options;
    }
}
