package io.schwarz.internal.solvers.models.regression;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.models.regression.dual.DualModel;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.inference.Alias;
import io.schwarz.internal.solvers.models.regression.inference.Aliases;
import io.schwarz.internal.solvers.models.regression.objective.Estimate;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.objective.Regularisation;
import io.schwarz.internal.solvers.models.regression.primal.HessianCache;
import io.schwarz.internal.solvers.models.regression.primal.PrimalModel;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.models.regression.selection.CrossValidation;
import io.schwarz.internal.solvers.models.regression.selection.Folds;
import io.schwarz.internal.solvers.models.regression.selection.Metrics;
import io.schwarz.internal.solvers.models.regression.selection.PenaltyPath;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.model.Choices;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The one way to fit a regression, behind the command line, sweeps and the Estimator. The constructor measures the rows and
 * sets some aside, so that the caller can look at the {@link #moments} before it asks for the {@link #fit}.
 */
public final class Regression {
    /** The vectors of coefficients that a fit needs on the driver. */
    private static final int WORKING_VECTORS = 16;

    /** A fold is fitted to this relative error. That is proven by a gap, which is far above the true error. */
    private static final Options FOLD_OPTIONS =
            new Options(MethodName.AUTO, new Layout(List.of(), null), new OptionValues(Map.of()), 1e-3, 300);

    private final Specification wanted;
    private final Options asked;
    private final Moments given;
    private final @Nullable RowEngine heldOut;
    private final Set<String> warnings = new LinkedHashSet<>();
    private TrainingRows rows;
    private List<Alias> aliases = List.of();

    /** On an engine's rows of so many features, which it may move and change.  */
    public Regression(RowEngine engine, int width, Family family, Specification specification, Options asked) {
        this.wanted = specification;
        this.asked = asked;
        if (asked.layout().isNodal()) {
            throw Layout.notNodal();
        }
        if (specification.folds() > 0) {
            engine.gather();
        }
        TrainingRows all = TrainingRows.of(engine, family, width);
        heldOut =
                specification.holdout() > 0 ? Folds.holdOut(all, specification.holdout(), specification.seed()) : null;
        rows = heldOut == null ? all : all.remeasured(engine);
        given = rows.moments();
        if (heldOut != null && given.rows() == all.moments().rows() && isVaried()) {
            throw new InputException("Option `holdout` sets none of the " + Numbers.count(given.rows(), "row")
                    + " aside. Give a larger share.");
        }
        if (!Arrays.stream(given.squares()).allMatch(Double::isFinite)) {
            throw new InputException("A column's variance overflows double precision. Scale the data down.");
        }
    }

    /** Refuses a model that the driver could not hold. */
    public static void requireMemory(String place, long features, long outputs) {
        double bytes = 8.0 * (WORKING_VECTORS * (features + 1.0) * outputs + 4.0 * outputs * outputs);
        if (bytes > Runtime.getRuntime().maxMemory() || (features + 1.0) * outputs > 2e9) {
            throw new InputException(place + ": a model of " + Numbers.count(features, "feature") + " by "
                    + Numbers.count(outputs, "output")
                    + " is too large for memory: it needs " + Numbers.count((long) (bytes / (1 << 20)), "megabyte")
                    + " on the driver, which has " + (Runtime.getRuntime().maxMemory() >> 20)
                    + ". Use fewer features or classes, or raise -Xmx in JAVA_OPTS, or --driver-memory.");
        }
    }

    /** Those of the training rows as they were given, before any class is reweighted. */
    public Moments moments() {
        return given;
    }

    /** Whether the response differs from row to row, so that there is something to learn. */
    public boolean isVaried() {
        return given.squares()[given.width()] > 0 || (rows.family().classes() == 0 && given.hasOffsets());
    }

    /** The rows that were set aside. */
    public Optional<RowEngine> heldOut() {
        return Optional.ofNullable(heldOut);
    }

    /** Fits the training rows, once. The listener is told of each penalty that cross-validation has tried. */
    public Result<Fit> fit(Driver driver, Consumer<CrossValidation.Point> listener) {
        Regularisation form = wanted.scalesSparse()
                ? wanted.regularisation()
                : wanted.regularisation().withUnscaled(given.indicatorsAndSparse());
        if (wanted.start().length > 0 && wanted.start().length != rows.size()) {
            throw new InputException("The warm start is a model of other features or classes. Leave it out.");
        }
        rows = wanted.balanced() ? rows.balanced() : rows;
        double usual = rows.family().classes() > 0 || wanted.folds() > 0 ? 1.0 / given.rows() : 0;
        Penalty penalty = new Penalty(form, Objects.requireNonNullElse(wanted.regParam(), usual), rows);
        SolverPlan plan = new SolverPlan(rows, penalty, asked, false);
        boolean dual = usesDual(penalty, plan, driver);
        plan.partition(dual);
        Parts<int[]> assigned = wanted.folds() > 0 ? Folds.assign(rows, wanted.folds(), wanted.seed()) : null;
        rows = rows.centred(plan.largestMean(dual));
        double[] start = wanted.start().length == 0 ? wanted.start() : rows.toCentred(wanted.start());

        Fit.Validation validation = null;
        if (assigned != null) {
            CrossValidation folds = new CrossValidation(
                    rows,
                    assigned,
                    wanted.folds(),
                    (some, cache, lambda, from) ->
                            Driver.quietly(primal(some, new Penalty(form, lambda, some), FOLD_OPTIONS, cache, from)),
                    listener);
            CrossValidation.Trial best = choose(folds, form, start);
            validation = new Fit.Validation(folds.path(), folds.metrics(best), folds.passes());
            penalty = new Penalty(form, best.point().regParam(), rows);
            start = startAfter(best, form);
        }
        if (penalty.lambda == 0 && wanted.regParam() == null && form.elasticNet() > 0) {
            warnings.add(
                    "Option `elastic-net` has no effect: this family has no penalty without option `reg-param` or option `cv`.");
        }
        if (form.intercept() == Regularisation.Intercept.NONE
                && IntStream.range(0, given.width()).anyMatch(j -> given.deviation(j) == 0 && given.means()[j] != 0)) {
            warnings.add("A constant feature gets the coefficient 0, as in MLlib, though there is no intercept.");
        }
        if (penalty.isAbsent() && form.identifies() != Regularisation.Identification.NONE) {
            leaveOutAliases(penalty, form, plan);
        }
        Model<?, Estimate> model = dual ? dual(penalty, start) : primal(rows, penalty, asked, null, start);
        return conclude(driver.minimise(model), penalty, validation);
    }

    /** A category's indicators add up to the intercept by design, so its reference level is no part of the search. */
    private void leaveOutAliases(Penalty penalty, Regularisation form, SolverPlan plan) {
        BitSet unsearched = (BitSet) penalty.fixed.clone();
        form.referenceLevels(rows.moments()).forEach(unsearched::set);
        int[] features = IntStream.range(0, penalty.features)
                .filter(j -> !unsearched.get(j))
                .toArray();
        if (plan.affordsAliases(features.length)) {
            aliases = Aliases.of(rows, features, penalty.freeIntercept);
            aliases.forEach(alias -> penalty.fixed.set(alias.feature()));
        }
    }

    /** A run that goes on from a checkpoint keeps to the form that it began with. Only the dual form has a second phase. */
    private boolean usesDual(Penalty penalty, SolverPlan plan, Driver driver) {
        boolean splits = asked.method() == MethodName.PEACEMAN_RACHFORD;
        if (splits && wanted.form() == Specification.Form.PRIMAL) {
            throw new InputException(
                    "Option `method=peaceman-rachford` works on the rows. Leave option `form=primal` out.");
        }
        if (splits || wanted.form() == Specification.Form.DUAL) {
            if (penalty.lambda == 0) {
                throw new InputException(
                        "The dual form and peaceman-rachford need a penalty. Give option `reg-param` above 0, or use the primal form.");
            }
            return true;
        }
        return wanted.form() == Specification.Form.AUTO
                && wanted.start().length == 0
                && wanted.folds() == 0
                && driver.resumed()
                        .map(last -> penalty.lambda > 0
                                && (last.phase() > 0
                                        || !PrimalModel.wrote(last.numbers().keySet())))
                        .orElseGet(plan::prefersDual);
    }

    /** Searches for the penalty, unless one is named. That one is only measured. */
    private CrossValidation.Trial choose(CrossValidation folds, Regularisation form, double[] start) {
        Double named = wanted.regParam();
        CrossValidation.Trial best =
                named != null ? folds.attempt(named, k -> start) : new PenaltyPath(folds, rows, form).search(start);
        if (folds.path().stream().anyMatch(point -> !Double.isFinite(point.error()))) {
            warnings.add(
                    "A held-out row's loss overflows at some penalties, so that row decides the choice. Look for an outlier among the features.");
        }
        if (!best.converged()) {
            warnings.add("Not every fold's fit has converged at the chosen penalty, so the folds' figures are rough.");
        }
        return best;
    }

    /** The folds' mean; or under L1 one fold's coefficients, since the mean would have every fold's features in use. */
    private static double[] startAfter(CrossValidation.Trial best, Regularisation form) {
        List<double[]> all = form.elasticNet() > 0 ? best.coefficients().subList(0, 1) : best.coefficients();
        double[] mean = new double[all.get(0).length];
        all.forEach(b -> DesignMatrix.addScaled(1.0 / all.size(), b, 0, mean, 0, mean.length));
        return mean;
    }

    /** Only the fits along a path have a cache. */
    private static PrimalModel primal(
            TrainingRows some, Penalty penalty, Options options, @Nullable HessianCache cache, double[] start) {
        SolverPlan plan = new SolverPlan(some, penalty, options, cache != null);
        return new PrimalModel(
                some,
                penalty,
                plan.choices(false),
                plan,
                Objects.requireNonNullElseGet(cache, HessianCache::new),
                firstIterate(some, penalty, start));
    }

    private DualModel dual(Penalty penalty, double[] start) {
        boolean mayHandOver = asked.isAutomatic() && wanted.form() == Specification.Form.AUTO;
        SolverPlan plan = new SolverPlan(rows, penalty, asked, false);
        Choices choices = plan.choices(true);
        return new DualModel(
                rows,
                penalty,
                choices,
                plan.dualSettings(choices),
                firstIterate(rows, penalty, start),
                start.length > 0,
                mayHandOver ? reached -> primal(rows, penalty, asked, null, reached) : null);
    }

    /** The given coefficients, or else about the best model that has only an intercept. */
    private static double[] firstIterate(TrainingRows some, Penalty penalty, double[] start) {
        return penalty.feasible(start.length > 0 ? start : some.nullModel(penalty.freeIntercept));
    }

    private Result<Fit> conclude(Result<Estimate> result, Penalty penalty, Fit.@Nullable Validation validation) {
        Estimate estimate = result.solution();
        double[] b = rows.fromCentred(estimate.coefficients());
        if (penalty.freeIntercept && penalty.bounds.isEmpty()) {
            penalty.centre(penalty.features, b, b.length - penalty.outputs);
        }
        return result.with(new Fit(
                b,
                penalty.lambda,
                estimate.solver(),
                rows.engine().partitions(),
                rows.engine().passes(),
                estimate.separated(),
                penalty.freedom(b, rows.moments(), rows.nullCurvature()),
                aliases,
                validation,
                List.copyOf(warnings)));
    }

    /** How a fit does on the training rows, beside the constant that is best there; or without an {@code intercept}, beside a margin of 0. */
    public Metrics trainingMetrics(Fit fit, boolean intercept) {
        double[] baseline =
                intercept ? rows.nullMargins() : new double[rows.family().outputs()];
        return Metrics.of(rows.engine(), rows.family(), rows.toCentred(fit.coefficients()), baseline);
    }
}
