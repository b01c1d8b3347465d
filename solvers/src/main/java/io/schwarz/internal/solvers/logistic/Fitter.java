package io.schwarz.internal.solvers.logistic;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.driver.Driver;
import io.schwarz.internal.solvers.driver.Iteration;
import io.schwarz.internal.solvers.driver.MethodName;
import io.schwarz.internal.solvers.driver.Options;
import io.schwarz.internal.solvers.driver.Result;
import io.schwarz.internal.solvers.driver.Status;
import io.schwarz.internal.solvers.linear.Dense;
import io.schwarz.internal.solvers.problem.LocalSteps;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Fits a regression: picks a form from the data's shape, and hands it to the driver loop. */
public final class Fitter {
    /** The vectors of coefficients that a fit needs on the driver, beside the remembered steps. */
    private static final int WORKING_VECTORS = 16;
    /** Beyond this mean curvature of a row, the dual form needs more passes than the primal. */
    private static final double DUAL_CURVATURE = 30;

    private final RowEngine engine;
    private final Regression regression;
    private final Options asked;
    private final Driver driver;
    private final Moments moments;
    private final double lambda;
    private final Penalty penalty;
    private final PrimalPasses passes;
    private final Set<String> warnings = new LinkedHashSet<>();
    private boolean separable;
    private double[] fitted = {}; // for the rows as they were shifted

    /** The moments are those of the engine's rows, with one output for each class, or one for two classes. */
    public Fitter(
            RowEngine rows, Moments measured, int outputs, Regression regression, Options options, Driver driver) {
        this.engine = rows;
        this.regression = regression;
        this.asked = options;
        this.driver = driver;
        if (regression.start().length > 0 && regression.start().length != (measured.width() + 1) * outputs) {
            throw new InputException("The warm start is a model of other features or classes. Leave it out.");
        }
        if (regression.balanced()) {
            Preparation.balance(engine, measured);
        }
        moments = regression.balanced() ? Moments.of(engine) : measured;
        moments.classWeights = Arrays.copyOf(moments.classWeights, Math.max(2, outputs));
        lambda = Objects.requireNonNullElse(regression.regParam(), 1.0 / moments.rows);
        penalty = new Penalty(regression, lambda, moments, outputs);
        if (IntStream.range(0, moments.width()).anyMatch(j -> !Double.isFinite(moments.deviation(j)))) {
            throw new InputException("A feature's variance overflows double precision. Scale the data down.");
        }
        passes = new PrimalPasses(engine, outputs, penalty.size(), moments.weight);
    }

    /** Refuses a model that the driver could not hold. */
    public static void requireMemory(String place, long features, int outputs) {
        double bytes = 8.0 * (WORKING_VECTORS * (features + 1.0) * outputs + 4.0 * outputs * outputs);
        if (bytes > Runtime.getRuntime().maxMemory() || (features + 1.0) * outputs > 2e9) {
            throw new InputException(place + ": a model of " + Numbers.count(features, "feature") + " by "
                    + Numbers.count(outputs, "output")
                    + " is too large for memory: it needs " + Numbers.count((long) (bytes / (1 << 20)), "megabyte")
                    + " on the driver, which has "
                    + (Runtime.getRuntime().maxMemory() >> 20)
                    + ". Use fewer features or classes, or raise -Xmx in JAVA_OPTS, or --driver-memory.");
        }
    }

    public Fit fit() {
        if (asked.layout().isNodal()) {
            throw Layout.notNodal();
        }
        boolean dual = usesDual();
        // A mean slows the dual form by its square, and costs the primal only digits.
        double[] shifts = penalty.freeIntercept && penalty.bounds.isEmpty()
                ? Preparation.shift(engine, moments, dual ? 0.5 : 100)
                : new double[moments.width()];
        deal(dual);
        double[] start = start(shifts);
        dual = dual && !driver.skips();
        Result<double[]> result = dual ? dual(start) : primal(start);
        if (dual && mayHandOver() && result.status() == Status.STALLED) {
            dual = false;
            result = primal(tidy(result.solution()));
        }
        warnings.addAll(asked.warnings(result.options()).stream()
                .filter(warning -> asked.method() != MethodName.AUTO || !warning.matches("--(seed|batch|sampling) .*"))
                .toList());
        if (regression.intercept() == Regression.Intercept.NONE
                && penalty.unused.stream().anyMatch(j -> j < moments.width() && moments.means[j] != 0)) {
            warnings.add("A constant feature gets the coefficient 0, as in MLlib, though there is no intercept.");
        }
        fitted = result.solution();
        double[] b = Preparation.followShift(fitted, shifts, -1);
        if (penalty.freeIntercept && penalty.bounds.isEmpty() && penalty.outputs > 1) {
            double mean = Arrays.stream(b, b.length - penalty.outputs, b.length)
                    .average()
                    .orElseThrow();
            IntStream.range(b.length - penalty.outputs, b.length).forEach(i -> b[i] -= mean);
        }
        return new Fit(
                result.with(b),
                penalty.outputs,
                lambda,
                dual ? Regression.Form.DUAL : Regression.Form.PRIMAL,
                engine.partitions(),
                engine.passes(),
                separable,
                List.copyOf(warnings));
    }

    /** How the fitted model does on the rows themselves. It is one more pass. */
    public Quality quality() {
        return Quality.of(engine, fitted, penalty.outputs);
    }

    private boolean usesDual() {
        boolean smooth = lambda * (1 - regression.elasticNet()) > 0;
        boolean splits = asked.method() == MethodName.PEACEMAN_RACHFORD;
        if (splits && regression.form() == Regression.Form.PRIMAL) {
            throw new InputException("--method peaceman-rachford works on the rows. Leave --form primal out.");
        }
        if (splits || regression.form() == Regression.Form.DUAL) {
            if (!smooth) {
                throw new InputException(
                        "The dual form and peaceman-rachford need an L2 penalty: --reg-param above 0 and --elastic-net below 1. Use the primal form.");
            }
            if (regression.start().length > 0) {
                warnings.add("The dual form cannot begin from given coefficients, so it starts afresh.");
            }
            return true;
        }
        return regression.form() == Regression.Form.AUTO
                && smooth
                && asked.method() != MethodName.CONJUGATE
                && regression.start().length == 0
                && !NewtonBlocks.areFull(moments.width(), penalty.outputs)
                && isSparse()
                && DualForm.meanCurvature(penalty, moments) <= DUAL_CURVATURE;
    }

    private boolean isSparse() {
        return moments.entries() < 0.05 * moments.rows * moments.width();
    }

    private boolean mayHandOver() {
        return asked.method() == MethodName.AUTO && regression.form() == Regression.Form.AUTO;
    }

    /** The dual form wants every partition to be a fair sample, and wide data want each to keep to its own features. */
    private void deal(boolean dual) {
        long count = asked.layout().counts().stream()
                .mapToLong(Integer::longValue)
                .reduce(1, (a, b) -> Math.min(a * b, Integer.MAX_VALUE));
        boolean chosen = !asked.layout().counts().isEmpty();
        if (chosen && count > Math.min(moments.rows, 100_000)) {
            throw new InputException("--subdomains asks for " + count + " partitions of "
                    + Numbers.count(moments.rows, "row") + ". Ask for fewer.");
        }
        int useful = (int) Math.max(1, Math.min(engine.cores(), moments.entries() * penalty.outputs / 1e6));
        // Partitions that work at once need over twice the passes of one, which a few cores do not earn back.
        useful = dual && useful < 4 ? 1 : useful;
        int wanted = chosen
                ? (int) count
                : (int) Math.max(
                        useful, Math.ceil((moments.entries() + (double) moments.rows * penalty.outputs) / 5e7));
        boolean compact = dual || (isSparse() && !NewtonBlocks.areFull(moments.width(), penalty.outputs));
        int width = moments.width();
        if (compact && wanted == 1 && engine.partitions() == 1) {
            engine.change(rows -> RowPartition.compact(rows.blocks(), width));
        } else if (compact || (chosen ? wanted != engine.partitions() : useful > engine.partitions())) {
            engine.deal(wanted, width, compact);
        }
    }

    /** The given coefficients, or else the best model that has only an intercept. */
    private double[] start(double[] shifts) {
        if (regression.start().length > 0) {
            return tidy(Preparation.followShift(regression.start(), shifts, 1));
        }
        double[] b = new double[penalty.size()];
        double[] logs = Arrays.stream(moments.classWeights)
                .map(weight -> Math.log(Math.max(weight / moments.weight, 1e-30)))
                .toArray();
        for (int k = 0; k < penalty.outputs && penalty.freeIntercept; k++) {
            b[b.length - penalty.outputs + k] = penalty.outputs == 1 ? logs[1] - logs[0] : logs[k];
        }
        return tidy(b);
    }

    private double[] tidy(double[] b) {
        double[] feasible = penalty.bounds.isEmpty() ? b.clone() : penalty.bounds.project(b);
        penalty.unused.stream().forEach(j -> Arrays.fill(feasible, j * penalty.outputs, (j + 1) * penalty.outputs, 0));
        penalty.centre(feasible);
        return feasible;
    }

    private Options resolved(MethodName automatic, @Nullable Integer memory, double safeStep, int batch) {
        MethodName method = asked.method() == MethodName.AUTO ? automatic : asked.method();
        return asked.resolved(new Options.Choices(
                method, new Layout(List.of(engine.partitions()), null), null, memory, safeStep, batch, false, false));
    }

    private Result<double[]> dual(double[] start) {
        Options options = resolved(MethodName.PEACEMAN_RACHFORD, null, 1, engine.partitions());
        double[] intercept = Arrays.copyOfRange(start, start.length - penalty.outputs, start.length);
        // Momentum swings ever wider about a centre that keeps up with it.
        boolean accelerated = options.method() == MethodName.MOMENTUM || options.method() == MethodName.UNIFIED;
        DualForm form = new DualForm(
                engine,
                penalty,
                moments,
                intercept,
                Objects.requireNonNullElse(options.seed(), 0),
                accelerated ? 0.2 : 1);
        Result<DualPoint> result = driver.run(form, form, options, rows -> mayHandOver() && hasFlattened(rows));
        return result.with(form.coefficients(result.solution()));
    }

    /** Whether the last two sweeps gained less than the primal form's would. */
    private static boolean hasFlattened(List<Iteration> rows) {
        int last = rows.size() - 1;
        return last >= 4 && !(rows.get(last).error() < 0.35 * rows.get(last - 2).error());
    }

    private Result<double[]> primal(double[] start) {
        long room = (long) (Runtime.getRuntime().maxMemory() / 4.0 / (16.0 * penalty.size()));
        int memory = (int) Math.max(2, Math.min(penalty.size() > 100_000 ? 8 : 40, room));
        Options options = resolved(
                MethodName.CONJUGATE,
                Objects.requireNonNullElse(asked.memory(), memory),
                1.0 / penalty.outputs,
                penalty.outputs);
        boolean unpenalised = lambda == 0;
        PrimalForm form = new PrimalForm(
                passes,
                penalty,
                moments,
                Objects.requireNonNull(options.localSteps()),
                start,
                b -> separable |= unpenalised && penalty.bounds.isEmpty());
        if (!unpenalised) {
            return driver.run(form, form, options, rows -> false);
        }
        // A separated fit can only creep towards a loss of 0.
        Result<double[]> result = driver.run(
                form,
                null,
                options,
                rows -> separable && rows.get(rows.size() - 1).objective() < 1e-9);
        separable = separable || (result.status() == Status.CONVERGED && recedes(result.solution(), memory));
        return result;
    }

    /**
     * Whether only some classes, or some rows, are separable. Then the loss converges but the coefficients do not: as
     * the last digits are gained, some margins still grow and none shrinks.
     */
    private boolean recedes(double[] b, int memory) {
        double[] near = polish(b, 1e-9, memory);
        double[] extremes = passes.extremes(Dense.combine(1, polish(near, 1e-13, memory), -1, near));
        return extremes[0] > 1 && extremes[1] < 1e-3 * extremes[0];
    }

    private double[] polish(double[] start, double tolerance, int memory) {
        Options options = Options.read(
                new OptionValues(Map.of(
                        "method",
                        List.of("conjugate"),
                        "memory",
                        List.of("" + memory),
                        "max-iterations",
                        List.of("200"))),
                tolerance);
        return new Driver(row -> {}, 0)
                .run(
                        new PrimalForm(passes, penalty, moments, LocalSteps.ADAPTIVE, start, b -> {}),
                        null,
                        options,
                        rows -> false)
                .solution();
    }
}
