package io.schwarz.internal.job.run;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.Roles;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.table.Scorer;
import io.schwarz.internal.job.table.Table;
import io.schwarz.internal.job.table.TableModel;
import io.schwarz.internal.solvers.driver.Driver;
import io.schwarz.internal.solvers.driver.Options;
import io.schwarz.internal.solvers.engine.RowEngine;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.logistic.Fit;
import io.schwarz.internal.solvers.logistic.Fitter;
import io.schwarz.internal.solvers.logistic.Moments;
import io.schwarz.internal.solvers.logistic.Regression;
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

    private record Loaded(
            String name,
            Encoding encoding,
            boolean multinomial,
            RowEngine engine,
            @Nullable Table test) {}

    private final OptionValues values;
    private final Family family;
    private final Encoding.Missing missing;
    private final Regression regression;
    private @Nullable Loaded loaded;

    /** Reads its options from the values, and a warm start. */
    public FitWorkload(OptionValues values, Inputs inputs) {
        this.values = values;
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
                        : TableModel.read(inputs.location(warm)).coefficients());
    }

    @Override
    public List<String> fileOptions() {
        return List.of("data", "warm-start");
    }

    @Override
    public boolean needsSpark() {
        return true;
    }

    @Override
    public void load(Session session, Consumer<String> warnings) {
        Table table = session.table(Objects.requireNonNull(values.text("data")), Roles.namedIn(values));
        Roles roles = table.roles(values).requireLabel(table.name());
        String testPath = values.text("test");
        Table test = testPath == null ? null : session.table(testPath, Roles.namedIn(values));
        Encoding encoding = table.profile(roles).encoding(table.name(), missing, warnings);
        int classes = encoding.classes().size();
        if (family == Family.BINOMIAL && classes > 2) {
            throw new InputException(
                    table.name() + ", column '" + encoding.label() + "': " + Fit.tooManyClasses(classes));
        }
        boolean multinomial = classes > 2 || family == Family.MULTINOMIAL;
        Fitter.requireMemory(table.name(), encoding.width(), multinomial ? classes : 1);
        if (test != null) {
            test.encoded(encoding, -1, null); // it refuses a file that lacks a column
        }
        RowEngine engine = session.engine(table.encoded(encoding, roles.weight(), missing), (int) encoding.width());
        loaded = new Loaded(table.name(), encoding, multinomial, engine, test);
    }

    @Override
    public Supplier<Solved> solve(Session session, Options options, Driver driver, Consumer<String> warnings) {
        Loaded data = Objects.requireNonNull(loaded);
        String column = data.name + ", column '" + data.encoding.label() + "': ";
        try (RowEngine engine = data.engine) {
            Moments moments = Moments.of(engine);
            if (Arrays.stream(moments.classWeights())
                            .filter(weight -> weight > 0)
                            .count()
                    < 2) {
                throw new InputException(column + Fit.ONE_CLASS + " Check --label, or add rows of another class.");
            }
            int classes = data.encoding.classes().size();
            Fit fit = new Fitter(engine, moments, data.multinomial ? classes : 1, regression, options, driver).fit();
            if (fit.separable()) {
                throw new InputException(column + Fit.SEPARABLE + " Give --reg-param above 0.");
            }
            fit.warnings().forEach(warnings);
            return () -> finish(data, fit, moments.rows());
        }
    }

    private Solved finish(Loaded data, Fit fit, long rows) {
        TableModel model =
                new TableModel(data.encoding, fit.outputs(), fit.result().solution());
        Map<String, @Nullable Object> facts = new LinkedHashMap<>();
        facts.put("rows", rows);
        facts.put("features", data.encoding.width());
        facts.put("classes", data.encoding.classes().size());
        facts.put("form", fit.form().toString());
        facts.put("passes", fit.passes());
        facts.put("kernels", String.join("+", Kernels.inUse()));
        List<String> remarks = new ArrayList<>();
        if (data.test != null) {
            Scorer.Quality quality = new Scorer(model, data.test).quality();
            facts.putAll(quality.fields());
            remarks.add("On " + data.test.name() + ": " + quality + ".");
        }
        long unknowns =
                (data.encoding.width() + (regression.intercept() == Regression.Intercept.NONE ? 0 : 1)) * fit.outputs();
        return new Solved(
                fit.result(),
                unknowns,
                fit.partitions(),
                facts,
                resolved(data, fit),
                () -> List.of(model.folder(), model.table()),
                remarks);
    }

    private Map<String, @Nullable Object> resolved(Loaded data, Fit fit) {
        Map<String, @Nullable Object> options = new LinkedHashMap<>();
        Stream.of("data", "weight-column", "class-weight", "features", "ignore", "test", "warm-start")
                .forEach(name -> options.put(name, values.text(name)));
        Stream.of("no-standardize", "no-intercept", "penalize-intercept")
                .forEach(name -> options.put(name, values.flag(name)));
        options.put("label", data.encoding.label());
        options.put("reg-param", fit.regParam());
        options.put("elastic-net", regression.elasticNet());
        options.put("family", (data.multinomial ? Family.MULTINOMIAL : Family.BINOMIAL).toString());
        options.put("missing", missing.toString());
        options.put("form", fit.form().toString());
        return options;
    }
}
