package io.schwarz.internal.solvers.models.regression;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.models.regression.effects.Factors;
import io.schwarz.internal.solvers.models.regression.factors.OneHotGroups;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.Gaussian;
import io.schwarz.internal.solvers.models.regression.family.NegativeBinomial;
import io.schwarz.internal.solvers.models.regression.inference.Goodness;
import io.schwarz.internal.solvers.models.regression.inference.Inference;
import io.schwarz.internal.solvers.models.regression.inference.Theta;
import io.schwarz.internal.solvers.models.regression.objective.Estimate;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.objective.Regularisation;
import io.schwarz.internal.solvers.models.regression.objective.Structure;
import io.schwarz.internal.solvers.models.regression.primal.PrimalModel;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.models.regression.selection.CrossValidation;
import io.schwarz.internal.solvers.models.regression.selection.Folds;
import io.schwarz.internal.solvers.models.regression.selection.PenaltyPath;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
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
public final class Regression implements FittedRows {
    /** The vectors of coefficients that a fit needs on the driver. */
    private static final int WORKING_VECTORS = 16;

    private final Specification wanted;
    private final Options asked;
    private final long weightedRows;
    private Moments given;
    private final @Nullable RowEngine heldOut;
    private final Set<String> warnings = new LinkedHashSet<>();
    private TrainingRows rows;
    private BitSet fixed = new BitSet();

    /** On an engine's rows of so many features, which it may move and change.  */
    public Regression(RowEngine engine, int width, Family family, Specification specification, Options asked) {
        this.wanted = specification;
        this.asked = asked;
        if (asked.layout().isNodal()) {
            throw Layout.notNodal();
        }
        if (specification.errors() != null && family.outputs() > 1) {
            throw new InputException(
                    "The label has three or more classes, and there are no standard errors for the family multinomial. If the label is a count or an amount, name its family by option `family`. Otherwise fit one class against the rest.");
        }
        int factors = specification.regularisation().factors().length;
        if (factors > 0 && factors != width) {
            throw new InputException("There are " + factors + " penalty factors for " + Numbers.count(width, "feature")
                    + ". Give one for each.");
        }
        if (specification.folds() > 0) {
            engine.gather();
        }
        TrainingRows all = TrainingRows.of(engine, family, width);
        weightedRows = all.moments().rows();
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

    /** Those of the training rows before any class is reweighted. After the fit, they are without the separated rows. */
    @Override
    public Moments moments() {
        return given;
    }

    /** Whether the response differs from row to row, so that there is something to learn. */
    public boolean isVaried() {
        return given.squares()[given.width()] > 0
                || (rows.family().classes() == 0
                        && given.hasOffsets()
                        && rows.family().mostResidual(given.responseMean()) != 0);
    }

    /** How many rows have weight, before any are set aside. */
    public long weightedRows() {
        return weightedRows;
    }

    /** The rows that were set aside. */
    public Optional<RowEngine> heldOut() {
        return Optional.ofNullable(heldOut);
    }

    /** Fits the training rows, once. The listener is told of each penalty that cross-validation has tried. */
    public Result<Fit> fit(Driver driver, Consumer<CrossValidation.Point> listener) {
        if (wanted.start().length > 0 && wanted.start().length != rows.size()) {
            throw new InputException("The warm start is a model of other features or classes. Leave it out.");
        }
        Regularisation form = wanted.regularisation();
        boolean likeR = form.structure().identification() == Structure.Identification.REFERENCES;
        double usual = (rows.family().classes() > 0 && !likeR) || wanted.folds() > 0 ? 1.0 / given.rows() : 0;
        double lambda = Objects.requireNonNullElse(wanted.regParam(), usual);
        Identifiability identifiability = new Identifiability(rows, form, lambda);
        rows = identifiability.remaining();
        given = rows.moments();
        form = wanted.scalesSparse() ? form : form.withUnscaled(given.indicatorsAndSparse());
        rows = wanted.balanced() ? rows.balanced() : rows;
        if (form.structure().groups().isEmpty()
                && form.elasticNet() * lambda == 0
                && form.bounds().isEmpty()) {
            form = form.with(form.structure().withGroups(OneHotGroups.of(rows)), form.factors());
        }
        Penalty first = new Penalty(form, lambda, rows);
        SolverPlan plan = new SolverPlan(rows, first, asked, false);
        boolean dual = usesDual(first, plan, driver);
        plan.partition(dual);
        Parts<int[]> assigned = wanted.folds() > 0 ? Folds.assign(rows, wanted.folds(), wanted.seed()) : null;
        rows = rows.centred(plan.largestMean(dual));
        form = identifiability.withoutAliases(rows, form, first, plan, wanted.errors());
        double[] start = identifiability.withEmptyCells(
                rows, new Penalty(form, lambda, rows), withTheta(form, lambda, start(form)));
        Fit.Validation validation = null;
        if (assigned != null) {
            CrossValidation folds = folds(assigned, form, listener);
            CrossValidation.Trial best = choose(folds, form, start);
            validation = new Fit.Validation(folds.path(), folds.metrics(best), folds.passes());
            lambda = best.point().regParam();
            start = withTheta(form, lambda, startAfter(best, form));
        }
        Penalty penalty = new Penalty(form, lambda, rows);
        fixed = penalty.fixed;
        warnOfSurprises(form, lambda);
        Model<?, Estimate> model = dual
                ? Solvers.dual(
                        rows, penalty, asked, asked.isAutomatic() && wanted.form() == Specification.Form.AUTO, start)
                : Solvers.primal(
                        rows, penalty, likeR && lambda == 0 ? Solvers.exact(asked, given.rows()) : asked, null, start);
        BitSet references = likeR ? form.references(rows.moments(), lambda) : new BitSet();
        return conclude(driver.minimise(model), penalty, identifiability, references, validation);
    }

    /**
     * Fits the training rows with effects, in place of {@link #fit}.
     *
     * @param trials whether the rows' last tag is their number of trials
     */
    public EffectsRegression fit(Factors factors, boolean trials, Driver driver) {
        return new EffectsRegression(rows, factors, trials, wanted, asked, driver::minimise, Driver::quietly);
    }

    private static double[] quietly(PrimalModel model) {
        return Driver.quietly(model).solution().coefficients();
    }

    /** The coefficients to begin from, or none for the usual ones. */
    private double[] start(Regularisation form) {
        if (wanted.start().length > 0) {
            return rows.toCentred(wanted.start());
        }
        boolean bounded = rows.family().link().hasUnit() && !(rows.family() instanceof Gaussian);
        return bounded && (given.hasOffsets() || form.intercept() != Regularisation.Intercept.FREE)
                ? Solvers.insideDomain(rows, form, Regression::quietly)
                : new double[0];
    }

    /** Estimates theta if the family asks for that, and returns the coefficients to go on from. */
    private double[] withTheta(Regularisation form, double lambda, double[] start) {
        if (!(rows.family() instanceof NegativeBinomial counts && counts.estimated())) {
            return start;
        }
        Solvers.WithTheta found = Solvers.theta(rows, form, lambda, start, Regression::quietly);
        rows = found.rows();
        return found.coefficients();
    }

    private CrossValidation folds(
            Parts<int[]> assigned, Regularisation form, Consumer<CrossValidation.Point> listener) {
        return new CrossValidation(
                rows,
                assigned,
                wanted.folds(),
                (some, cache, lambda, from) -> Driver.quietly(
                        Solvers.primal(some, new Penalty(form, lambda, some), Solvers.FOLD, cache, from)),
                listener);
    }

    private void warnOfSurprises(Regularisation form, double lambda) {
        if (lambda == 0 && wanted.regParam() == null && form.elasticNet() > 0) {
            warnings.add(
                    "Option `elastic-net` has no effect: this family has no penalty without option `reg-param` or option `cv`.");
        }
        if (form.intercept() == Regularisation.Intercept.NONE
                && IntStream.range(0, given.width()).anyMatch(j -> given.deviation(j) == 0 && given.means()[j] != 0)) {
            warnings.add("A constant feature gets the coefficient 0, as in MLlib, though there is no intercept.");
        }
        if (rows.family() instanceof NegativeBinomial counts
                && counts.estimated()
                && counts.theta() >= Theta.most(rows)) {
            warnings.add(
                    "The counts vary no more than Poisson's, so theta has no finite estimate. The model is that of option `family=poisson`.");
        }
        if (lambda > 0 && !rows.family().isConvex()) {
            warnings.add("Under the link " + rows.family().link()
                    + " this loss is not convex, so the error is estimated and the minimum may be local.");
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
            if (!plan.hasDual()) {
                throw new InputException(
                        "The dual form and peaceman-rachford need a loss that is convex and finite at every margin, which the link "
                                + rows.family().link() + " does not give here. Use the primal form.");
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

    private Result<Fit> conclude(
            Result<Estimate> result,
            Penalty penalty,
            Identifiability identifiability,
            BitSet references,
            Fit.@Nullable Validation validation) {
        Estimate estimate = result.solution();
        if (!result.status().isSuccess() && rows.family().link().hasUnit() && !(rows.family() instanceof Gaussian)) {
            warnings.add(
                    "Under the link " + rows.family().link()
                            + " the best fit may give some row a mean of 0, where no step can follow. Option `link=log` has no such edge.");
        }
        double[] b = rows.fromCentred(estimate.coefficients());
        if (penalty.freeIntercept && penalty.bounds.isEmpty()) {
            penalty.centre(penalty.features, b, b.length - penalty.outputs);
        }
        return result.with(new Fit(
                identifiability.completed(b),
                penalty.lambda,
                estimate.solver(),
                rows.engine().partitions(),
                rows.engine().passes(),
                estimate.separated(),
                penalty.freedom(b, rows.moments(), rows.nullCurvature()),
                rows.family(),
                identifiability.findings(references),
                validation,
                List.copyOf(warnings)));
    }

    /** The rows that were fitted, for a pass of the caller's own. Their features may have been centred. */
    public TrainingRows rows() {
        return rows;
    }

    @Override
    public Goodness goodness(Fit fit, boolean trials) {
        double[] b = fit.coefficients();
        int outputs = rows.family().outputs();
        int used = (int) IntStream.rangeClosed(0, given.width())
                .filter(j -> !fixed.get(j)
                        && (fit.regParam() == 0 || IntStream.range(0, outputs).anyMatch(k -> b[j * outputs + k] != 0)))
                .count();
        Regularisation form = wanted.regularisation();
        BitSet redundant = form.references(rows.moments(), fit.regParam());
        redundant.andNot(fixed);
        int rank = (used - redundant.cardinality()) * Math.max(1, outputs - 1);
        int tag = !trials ? -1 : wanted.errors() == null ? 0 : wanted.errors().tags();
        return Goodness.of(rows, rows.toCentred(b), rank, form.intercept() != Regularisation.Intercept.NONE, tag);
    }

    @Override
    public Optional<Inference> inference(Fit fit, Goodness goodness) {
        return Optional.ofNullable(wanted.errors())
                .map(kind -> Inference.of(
                        rows,
                        rows.toCentred(fit.coefficients()),
                        fixed,
                        wanted.regularisation().structure().largest(),
                        kind,
                        goodness.dispersion()));
    }

    @Override
    public Scored training(Fit fit) {
        return new Scored(rows.engine(), rows.toCentred(fit.coefficients()), rows.shifts());
    }

    @Override
    public Scored other(RowEngine others, Fit fit) {
        return new Scored(others, fit.coefficients(), new double[0]);
    }
}
