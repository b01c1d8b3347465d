package io.schwarz.internal.job.fit;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.run.Workload;
import io.schwarz.internal.job.table.TableModel;
import io.schwarz.internal.solvers.driver.Checkpoint;
import io.schwarz.internal.solvers.driver.Driver;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.linear.Dense;
import io.schwarz.internal.solvers.logistic.Fit;
import io.schwarz.internal.solvers.logistic.Fitter;
import io.schwarz.internal.solvers.logistic.Moments;
import io.schwarz.internal.solvers.logistic.Products;
import io.schwarz.internal.solvers.logistic.Quality;
import io.schwarz.internal.solvers.logistic.Regression;
import io.schwarz.internal.solvers.logistic.RowEngine;
import io.schwarz.internal.solvers.method.MethodName;
import io.schwarz.internal.solvers.model.Options;
import io.schwarz.internal.solvers.model.Result;
import io.schwarz.internal.solvers.problem.Bounds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The workload of {@code fit}: logistic regression on a table. */
public final class FitWorkload implements Workload {
    private enum Family {
        AUTO,
        BINOMIAL,
        MULTINOMIAL;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final OptionValues values;
    private final Family family;
    private final Encoding.Missing missing;
    private final Inputs inputs;
    private Regression regression;
    private @Nullable FitData loaded;

    /** Reads its options from the values, and a warm start. */
    public FitWorkload(OptionValues values, Inputs inputs) {
        this.values = values;
        this.inputs = inputs;
        family = Objects.requireNonNullElse(values.choice("family", Family.values()), Family.AUTO);
        missing =
                Objects.requireNonNullElse(values.choice("missing", Encoding.Missing.values()), Encoding.Missing.DROP);
        String classWeight = values.text("class-weight");
        if (classWeight != null && !classWeight.equalsIgnoreCase("balanced")) {
            throw OptionValues.invalid("class-weight", "balanced", classWeight);
        }
        if (values.flag("no-intercept") && values.flag("penalize-intercept")) {
            throw new InputException("Give either --no-intercept or --penalize-intercept, not both.");
        }
        String warm = values.text("warm-start");
        regression = new Regression(
                values.number("reg-param"),
                Objects.requireNonNullElse(values.number("elastic-net"), 0.0),
                !values.flag("no-standardize"),
                values.flag("no-intercept")
                        ? Regression.Intercept.NONE
                        : values.flag("penalize-intercept")
                                ? Regression.Intercept.PENALISED
                                : Regression.Intercept.FREE,
                classWeight != null,
                Objects.requireNonNullElse(values.choice("form", Regression.Form.values()), Regression.Form.AUTO),
                Bounds.NONE,
                warm == null
                        ? new double[0]
                        : inputs.once(List.of("model", warm), () -> TableModel.read(inputs.location(warm)))
                                .coefficients());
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
    public void load(Session session, Consumer<String> warnings) {
        Supplier<FitData> reader = () -> FitData.read(session, values, missing, inputs.isShared(), this::check);
        loaded = inputs.isShared()
                ? inputs.once(
                        FitData.OPTIONS.stream()
                                .map(name -> name + values.all(name))
                                .toList(),
                        reader)
                : reader.get();
        loaded.warnings().forEach(warnings);
    }

    private void check(String table, Encoding encoding) {
        int classes = encoding.classes().size();
        if (family == Family.BINOMIAL && classes > 2) {
            throw new InputException(table + ", column '" + encoding.label() + "': " + Fit.tooManyClasses(classes));
        }
        Fitter.requireMemory(table, encoding.width(), outputs(encoding));
    }

    private int outputs(Encoding encoding) {
        return encoding.classes().size() > 2 || family == Family.MULTINOMIAL
                ? encoding.classes().size()
                : 1;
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
        Moments moments = Moments.of(engine);
        if (Arrays.stream(moments.classWeights()).filter(weight -> weight > 0).count() < 2) {
            throw new InputException(column + Fit.ONE_CLASS + " Check --label, or add rows of another class.");
        }
        Fitter fitter = new Fitter(engine, moments, outputs(data.encoding()), regression, options);
        Result<Fit> result = driver.minimise(
                fitter.model(driver.resumed().map(FitWorkload::firstForm).orElse(null)));
        Fit fit = result.solution();
        if (fit.separable()) {
            throw new InputException(column + Fit.SEPARABLE + " Give --reg-param above 0.");
        }
        fit.warnings().forEach(warnings);
        return () -> finish(
                data,
                result,
                moments.rows(),
                data.test() == null ? null : Quality.of(data.test().engine(session), fit.coefficients(), fit.outputs()),
                fitter);
    }

    private static Regression.Form firstForm(Checkpoint checkpoint) {
        return checkpoint.phase() > 0 || !checkpoint.numbers().containsKey("refreshes")
                ? Regression.Form.DUAL
                : Regression.Form.PRIMAL;
    }

    private static List<Figure> figures(TableModel model, Quality quality, String caption) {
        List<Figure> figures =
                new ArrayList<>(Figure.confusion(caption, model.encoding().classes(), quality.confusion()));
        int[] largest = Dense.largest(model.coefficients(), model.coefficients().length - model.outputs(), 12);
        if (largest.length > 0) {
            figures.add(Figure.bars(
                    "Largest coefficients",
                    "By feature and class, in the input's units.",
                    model.names(largest),
                    Arrays.stream(largest)
                            .mapToObj(i -> model.coefficients()[i])
                            .toList()));
        }
        return figures;
    }

    private Solved finish(FitData data, Result<Fit> result, long rows, @Nullable Quality tested, Fitter fitter) {
        Fit fit = result.solution();
        TableModel model = new TableModel(data.encoding(), fit.outputs(), fit.coefficients());
        Map<String, @Nullable Object> facts = new LinkedHashMap<>();
        facts.put("rows", rows);
        facts.put("features", data.encoding().width());
        facts.put("classes", data.encoding().classes().size());
        facts.put("form", fit.form().toString());
        facts.put("solver", fit.solver());
        facts.put("passes", fit.passes());
        facts.put("kernels", String.join("+", Kernels.inUse()));
        List<String> remarks = new ArrayList<>();
        if (!result.status().isSuccess()) {
            remarks.add(Fit.EASIER + " Try a --reg-param above " + Numbers.brief(fit.regParam())
                    + (regression.standardize() ? ", or --no-standardize." : "."));
        }
        if (tested != null) {
            facts.putAll(tested.fields());
            remarks.add("On " + values.text("test") + ": " + tested + ".");
        }
        long unknowns = (data.encoding().width() + (regression.intercept() == Regression.Intercept.NONE ? 0 : 1))
                * fit.outputs();
        return new Solved(
                result.with(fit.coefficients()),
                unknowns,
                fit.partitions(),
                facts,
                resolved(data, fit),
                () -> new Products(
                        List.of(model.folder(), model.table()),
                        figures(
                                model,
                                tested != null ? tested : fitter.quality(fit),
                                tested != null ? "On the test rows." : "On the training rows.")),
                remarks);
    }

    private Map<String, @Nullable Object> resolved(FitData data, Fit fit) {
        Map<String, @Nullable Object> options = new LinkedHashMap<>();
        Stream.of("data", "weight-column", "class-weight", "features", "ignore", "test", "warm-start")
                .forEach(name -> options.put(name, values.text(name)));
        Stream.of("no-standardize", "no-intercept", "penalize-intercept")
                .forEach(name -> options.put(name, values.flag(name)));
        options.put("label", data.encoding().label());
        options.put("reg-param", fit.regParam());
        options.put("elastic-net", regression.elasticNet());
        options.put("family", (fit.outputs() > 1 ? Family.MULTINOMIAL : Family.BINOMIAL).toString());
        options.put("missing", missing.toString());
        options.put("form", fit.form().toString());
        return options;
    }
}
