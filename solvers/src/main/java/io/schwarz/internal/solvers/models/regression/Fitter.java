package io.schwarz.internal.solvers.models.regression;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.certificate.GapCertificate;
import io.schwarz.internal.solvers.schwarz.certificate.RateCertificate;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.method.QuasiNewtonSchwarz;
import io.schwarz.internal.solvers.schwarz.method.Setting;
import io.schwarz.internal.solvers.schwarz.method.Traits;
import io.schwarz.internal.solvers.schwarz.model.Advice;
import io.schwarz.internal.solvers.schwarz.model.Choices;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import io.schwarz.internal.solvers.schwarz.space.Space;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Prepares the rows of a regression, and picks a form from their shape. */
public final class Fitter {
    /** The vectors of coefficients that a fit needs on the driver, beside the remembered steps. */
    private static final int WORKING_VECTORS = 16;
    /** Beyond this mean curvature of a row, the dual form needs more passes than the primal. */
    private static final double DUAL_CURVATURE = 30;

    /** The most passes for each stretch of the last digits, on which separation shows. */
    private static final int POLISHING_PASSES = 150;

    /** The steps to remember. Fewer serve vectors that are long beside a pass, and so would keep the driver busy. */
    private static final int MEMORY = 40;

    private static final int SHORT_MEMORY = 8;
    private static final int LONG = 100_000;
    private static final int LONG_SPARSE = 10_000;

    private static final double NO_LOSS = 1e-10;

    /** A feature is shifted if its mean is so many deviations, in each form. */
    private static final double DUAL_SHIFT = 0.5;

    private static final double PRIMAL_SHIFT = 100;

    /** The pace of the dual form's centre under momentum. */
    private static final double SLOW_CENTRE = 0.2;

    /** The dual form hands over unless two iterations shrink its error to this share. */
    private static final double DUAL_GAIN = 0.35;

    final TrainingRows rows;
    final Regression regression;
    final Options asked;
    private final RowEngine engine;

    private final Moments moments;
    private final double lambda;
    private final Penalty penalty;
    private final PrimalPasses passes;
    private final Set<String> warnings = new LinkedHashSet<>();
    private boolean separable;

    /** The moments are those of the engine's rows, with one output for each class, or one for two classes. */
    public Fitter(RowEngine engine, Moments measured, int outputs, Regression regression, Options options) {
        this(TrainingRows.of(engine, measured, outputs, regression.balanced()), regression, options);
        if (IntStream.range(0, moments.width()).anyMatch(j -> !Double.isFinite(moments.deviation(j)))) {
            throw new InputException("A feature's variance overflows double precision. Scale the data down.");
        }
    }

    Fitter(TrainingRows rows, Regression regression, Options options) {
        this.rows = rows;
        this.engine = rows.engine;
        this.moments = rows.moments;
        this.regression = regression;
        this.asked = options;
        if (regression.start().length > 0 && regression.start().length != (moments.width() + 1) * rows.outputs) {
            throw new InputException("The warm start is a model of other features or classes. Leave it out.");
        }
        lambda = Objects.requireNonNullElse(regression.regParam(), 1.0 / moments.rows);
        penalty = new Penalty(regression, lambda, moments, rows.outputs);
        passes = new PrimalPasses(engine, rows.outputs, penalty.size(), moments.weight, rows.trail);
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

    /** The model to minimise. Its rows are prepared here. */
    public Model<?, Fit> model() {
        return model(null);
    }

    /** The form that a run began with, from its phase and the names of its notes. Only the dual form hands over. */
    public static Regression.Form firstForm(int phase, Set<String> notes) {
        return phase == 0 && notes.contains(PrimalForm.REFRESHES) ? Regression.Form.PRIMAL : Regression.Form.DUAL;
    }

    /** The same for a run that may have begun already, and must then keep to the form that it began with. */
    public Model<?, Fit> model(Regression.@Nullable Form begun) {
        if (asked.layout().isNodal()) {
            throw Layout.notNodal();
        }
        boolean dual = usesDual(begun);
        rows.deal(asked.layout(), dual);
        shift(dual);

        if (regression.intercept() == Regression.Intercept.NONE
                && penalty.unused.stream().anyMatch(j -> j < moments.width() && moments.means[j] != 0)) {
            warnings.add("A constant feature gets the coefficient 0, as in MLlib, though there is no intercept.");
        }
        return dual
                ? new Dual(start())
                : new Primal(start(), begun == null && regression.start().length == 0 && rows.trail == null);
    }

    private Result<Fit> conclude(Result<double[]> result, Regression.Form form, String solver) {
        double[] b = rows.followShift(result.solution(), -1);
        if (penalty.freeIntercept && penalty.bounds.isEmpty() && penalty.outputs > 1) {
            double mean = Arrays.stream(b, b.length - penalty.outputs, b.length)
                    .average()
                    .orElseThrow();
            IntStream.range(b.length - penalty.outputs, b.length).forEach(i -> b[i] -= mean);
        }
        return result.with(new Fit(
                b,
                penalty.outputs,
                lambda,
                form,
                solver,
                engine.partitions(),
                engine.passes(),
                separable,
                List.copyOf(warnings)));
    }

    /** How the fitted model does on the rows themselves. It is one more pass. */
    public Quality quality(Fit fit) {
        return Quality.of(engine, rows.followShift(fit.coefficients(), 1), penalty.outputs);
    }

    /** About how many coefficients the penalty leaves free: each counts by the data's share of its curvature. */
    public double freedom(Fit fit) {
        double variance = moments.labelVariance();
        double free = 0;
        for (int j = 0; j < penalty.features; j++) {
            double curvature = variance * moments.deviation(j) * moments.deviation(j);
            for (int i = j * penalty.outputs; i < (j + 1) * penalty.outputs; i++) {
                free += fit.coefficients()[i] == 0 ? 0 : curvature / (curvature + penalty.l2[j]);
            }
        }
        return penalty.outputs == 1 ? free : free * (penalty.outputs - 1) / penalty.outputs;
    }

    /** Whether the user has asked for the dual form, or for its method. */
    boolean mustBeDual() {
        return asked.method() == MethodName.PEACEMAN_RACHFORD || regression.form() == Regression.Form.DUAL;
    }

    /** A mean slows the dual form by its square, and costs the primal only digits. */
    void shift(boolean dual) {
        rows.shift(
                !penalty.freeIntercept || !penalty.bounds.isEmpty()
                        ? Double.POSITIVE_INFINITY
                        : dual ? DUAL_SHIFT : PRIMAL_SHIFT);
    }

    private boolean usesDual(Regression.@Nullable Form begun) {
        boolean smooth = lambda * (1 - regression.elasticNet()) > 0;
        boolean splits = asked.method() == MethodName.PEACEMAN_RACHFORD;
        if (splits && regression.form() == Regression.Form.PRIMAL) {
            throw new InputException("--method peaceman-rachford works on the rows. Leave --form primal out.");
        }
        if (mustBeDual()) {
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
                && (begun == null ? penalty.outputs > 1 || !asked.isAutomatic() : begun == Regression.Form.DUAL)
                && !BlockShape.areFull(moments.width(), penalty.outputs)
                && rows.areVerySparse()
                && DualForm.meanCurvature(penalty, moments) <= DUAL_CURVATURE;
    }

    private boolean mayHandOver() {
        return asked.method() == MethodName.AUTO && regression.form() == Regression.Form.AUTO;
    }

    /** The given coefficients, or else the best model that has only an intercept. */
    private double[] start() {
        if (regression.start().length > 0) {
            return tidy(rows.followShift(regression.start(), 1));
        }
        double[] b = new double[penalty.size()];
        double[] logs = Arrays.stream(moments.classWeights)
                .map(weight -> Math.log(Math.max(weight / moments.weight, 1e-30)))
                .toArray();
        for (int k = 0; k < penalty.outputs && penalty.freeIntercept; k++) {
            b[b.length - penalty.outputs + k] = penalty.outputs == 1 ? logs[1] - logs[0] : logs[k];
        }
        if (!penalty.bounds.isEmpty()) {
            return tidy(b);
        }
        penalty.centre(penalty.features, b, b.length - penalty.outputs);
        return b;
    }

    private double[] tidy(double[] b) {
        double[] feasible = penalty.bounds.isEmpty() ? b.clone() : penalty.bounds.project(b);
        penalty.unused.stream().forEach(j -> Arrays.fill(feasible, j * penalty.outputs, (j + 1) * penalty.outputs, 0));
        penalty.centre(feasible);
        return feasible;
    }

    private Choices choose(MethodName automatic, int memory, double safeStep, int batch) {
        return Choices.of(
                asked,
                new Advice(
                        asked.methodOr(automatic),
                        new Traits(asked.isAutomatic(), safeStep, batch, memory, false, lambda == 0),
                        new Layout(List.of(engine.partitions()), null),
                        0,
                        false,
                        false,
                        asked.isAutomatic() ? Set.of(Setting.SEED, Setting.BATCH, Setting.SAMPLING) : Set.of()));
    }

    private final class Dual implements Model<DualPoint, Fit> {
        private final Choices choices = choose(MethodName.PEACEMAN_RACHFORD, 0, 1, engine.partitions());
        private final DualForm form;

        Dual(double[] start) {
            // Momentum swings ever wider about a centre that keeps up with it.
            boolean accelerated = choices.method() == MethodName.MOMENTUM || choices.method() == MethodName.UNIFIED;
            form = new DualForm(
                    engine,
                    penalty,
                    moments,
                    Arrays.copyOfRange(start, start.length - penalty.outputs, start.length),
                    choices.byName().get(Setting.SEED.name()) instanceof Integer seed ? seed : 0,
                    accelerated ? SLOW_CENTRE : 1);
        }

        @Override
        public Choices choices() {
            return choices;
        }

        @Override
        public Space<DualPoint> space() {
            return form;
        }

        @Override
        public Certificate<DualPoint> certificate(double bound) {
            return new GapCertificate<>(form, asked.tolerance(), bound);
        }

        /** Whether the last two sweeps gained less than the primal form's would. */
        @Override
        public boolean isSlow(List<Iteration> history) {
            int last = history.size() - 1;
            return mayHandOver()
                    && last >= 4
                    && !(history.get(last).error()
                            < DUAL_GAIN * history.get(last - 2).error());
        }

        @Override
        public Optional<Successor<DualPoint, Fit>> successor() {
            return mayHandOver()
                    ? Optional.of(point ->
                            new Primal(point == null ? Fitter.this.start() : tidy(form.coefficients(point)), false))
                    : Optional.empty();
        }

        @Override
        public Result<Fit> conclude(Result<DualPoint> end) {
            return Fitter.this.conclude(end.with(form.coefficients(end.solution())), Regression.Form.DUAL, "dual");
        }
    }

    private final class Primal implements Model<double[], Fit> {
        private final int memory = (int) Math.max(
                2,
                Math.min(
                        penalty.size() > (rows.areVerySparse() ? LONG_SPARSE : LONG) ? SHORT_MEMORY : MEMORY,
                        Runtime.getRuntime().maxMemory() / 4.0 / (16.0 * penalty.size())));
        private final Choices choices = choose(MethodName.CONJUGATE, memory, 1.0 / penalty.outputs, penalty.outputs);
        private final PrimalForm form;

        Primal(double[] given, boolean cold) {
            boolean piloted =
                    cold && asked.isAutomatic() && !asked.has(Setting.MEMORY) && Pilot.suits(penalty, moments);
            double[] start = piloted
                    ? Pilot.fit(passes, some -> new PrimalForm(some, penalty, moments, choices, given, b -> {}), given)
                    : given;
            form = new PrimalForm(
                    passes,
                    penalty,
                    moments,
                    choices,
                    start,
                    b -> separable |= lambda == 0 && penalty.bounds.isEmpty());
            if (!Arrays.equals(start, given)) {
                form.startsNear();
            }
        }

        @Override
        public Choices choices() {
            return choices;
        }

        @Override
        public Space<double[]> space() {
            return form;
        }

        @Override
        public Method<double[], ?> method() {
            return choices.scheme().onPreconditioned(form);
        }

        @Override
        public Certificate<double[]> certificate(double bound) {
            return lambda > 0
                    ? new GapCertificate<>(form, asked.tolerance(), bound)
                    : new RateCertificate<>(form, asked.tolerance(), choices.method() == MethodName.ASYNCHRONOUS);
        }

        /** A separated fit can only creep towards a loss of 0. */
        @Override
        public boolean isSlow(List<Iteration> history) {
            return separable && history.get(history.size() - 1).objective() < NO_LOSS;
        }

        @Override
        public Result<Fit> conclude(Result<double[]> end) {
            String solver = form.solver(end.solution(), end.iterations());
            separable = separable || (lambda == 0 && end.status() == Status.CONVERGED && recedes(end.solution()));
            return Fitter.this.conclude(end, Regression.Form.PRIMAL, solver);
        }

        /**
         * Whether only some classes, or some rows, are separable. Then the loss converges but the coefficients do not: as
         * the last digits are gained, some margins still grow and none shrinks.
         */
        private boolean recedes(double[] b) {
            double[] near = polish(b, 1e-10);
            double[] extremes = passes.extremes(Dense.combine(1, polish(near, 1e-14), -1, near));
            return extremes[0] > 1 && extremes[1] < 1e-3 * extremes[0];
        }

        /** The first point with so small a relative decrement. */
        private double[] polish(double[] start, double decrement) {
            QuasiNewtonSchwarz method = new QuasiNewtonSchwarz(form, memory);
            Method.Step<double[], QuasiNewtonSchwarz.State> step = method.step(start, method.firstState(start));
            int most = engine.passes() + POLISHING_PASSES;
            for (int steps = 1;
                    steps < POLISHING_PASSES
                            && engine.passes() < most
                            && step.decrement() > decrement * form.at(step.u());
                    steps++) {
                step = method.step(step.u(), step.state());
            }
            return step.u();
        }
    }
}
