package io.schwarz.internal.job.ml;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.job.spark.Replay;
import io.schwarz.internal.job.spark.SparkWorkers;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.Regression;
import io.schwarz.internal.solvers.models.regression.Specification;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.objective.Regularisation;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.models.regression.selection.CrossValidation;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The steps that all Estimators share: it caches a Dataset's rows, poses a {@link Regression} under MLlib's penalty, solves it,
 * and says how that went.
 */
public final class Training implements AutoCloseable {
    /** MLlib takes any tolerance, but a relative error must be below 1. */
    static final double LOOSEST = 0.5;

    /** A penalty that depends on its own fit has settled when it changes by less than this share. */
    private static final double SETTLED = 1e-7;

    private static final int MOST_ROUNDS = 30;

    /**
     * What all our Estimators add to MLlib's.
     *
     * @param factors those of each feature's penalty, or none
     */
    public record Tuning(int folds, double[] factors) {
        public Tuning {
            if (folds != 0 && (folds < 2 || folds > CrossValidation.MOST_FOLDS)) {
                throw new InputException(
                        "numFolds must be 0, or from 2 to " + CrossValidation.MOST_FOLDS + ", but is " + folds + ".");
            }
        }
    }

    /** What is asked for. The specification has MLlib's penalty, which the scale turns into ours. */
    private record Request(Family family, Specification specification, Options options, PenaltyScale scale) {
        double elasticNet() {
            return specification.regularisation().elasticNet();
        }
    }

    private final Dataset<?> data;
    private final DatasetRows columns;
    private final int depth;
    private RowEngine loaded;
    private DroppedLevels dropped = DroppedLevels.NONE;
    private @Nullable RowEngine working;
    private @Nullable Request request;
    private @Nullable Regression regression;
    private @Nullable Specification posed;
    private @Nullable Fit last;

    private Training(Dataset<?> data, DatasetRows columns, int depth) {
        Regression.requireMemory("Column '" + columns.features() + "'", columns.width(), 1);
        this.data = data;
        this.columns = columns;
        this.depth = depth;
        loaded = SparkWorkers.rows(columns.blocks(data, DroppedLevels.NONE), columns.width());
        loaded.setAggregationDepth(depth);
    }

    /** Runs an Estimator's work on the cached rows, frees them, and logs the warnings under the Estimator's name. */
    static <M> Trained<M> on(
            Params estimator, Dataset<?> data, DatasetRows columns, int depth, Function<Training, Trained<M>> work) {
        Logger log = LoggerFactory.getLogger(estimator.getClass());
        Trained<M> trained = Replay.of(
                () -> {
                    try (Training training = new Training(data, columns, depth)) {
                        return work.apply(training);
                    }
                },
                () -> log.warn("An executor was lost, so the fit begins again."));
        trained.outcome().warnings().forEach(log::warn);
        return trained;
    }

    DatasetRows columns() {
        return columns;
    }

    /** The rows as they were read, for a pass before {@link #pose}. */
    RowEngine engine() {
        return loaded;
    }

    /** Measures the rows, so that the caller can see whether there is anything to {@link #solve}. */
    Regression pose(Family family, Specification wanted, Options options, PenaltyScale scale) {
        Regularisation form = wanted.regularisation();
        IntPredicate unpenalised = j -> Objects.equals(wanted.regParam(), 0.0) || form.factor(j) == 0;
        if (family.outputs() == 1
                && family.mostResidual(0) == 0
                && form.bounds().isEmpty()
                && (form.intercept() == Regularisation.Intercept.FREE
                        || (form.intercept() == Regularisation.Intercept.PENALISED
                                && Objects.equals(wanted.regParam(), 0.0)))
                && IntStream.range(0, columns.width()).anyMatch(unpenalised)) {
            dropped = DroppedLevels.find(loaded, family, columns.width(), unpenalised);
        }
        if (!dropped.groups().isEmpty()) {
            loaded.close();
            loaded = SparkWorkers.rows(columns.blocks(data, dropped), columns.width());
            loaded.setAggregationDepth(depth);
        }
        // The classes are balanced over all rows, also those that the fit will set aside.
        if (wanted.balanced()) {
            TrainingRows.of(loaded, family, columns.width()).balanced();
        }
        request = new Request(family, wanted, options, scale);
        Regression first = pose(
                wanted.regParam(), scale, wanted.folds(), dropped.groups().isEmpty() ? wanted.start() : new double[0]);
        if (first.moments().rows() == 0) {
            throw DatasetRows.error(columns.weight(), "all weights are 0.");
        }
        return first;
    }

    /** A regression changes its rows, so it gets an engine of its own if another may follow it. */
    private Regression pose(@Nullable Double regParam, PenaltyScale scale, int folds, double[] start) {
        Request asked = Objects.requireNonNull(request);
        Specification wanted = asked.specification;
        Regularisation form = wanted.regularisation();
        if (working != null) {
            working.close();
        }
        working = mayRepeat(asked)
                ? new RowEngine(
                        new SparkWorkers(JavaSparkContext.fromSparkContext(
                                data.sparkSession().sparkContext())),
                        loaded.rows())
                : loaded;
        working.setAggregationDepth(depth);
        if (folds > 0) {
            working.allowGathering();
        }
        posed = new Specification(
                regParam == null ? null : Double.valueOf(regParam * scale.strength(form.elasticNet())),
                new Regularisation(scale.share(form.elasticNet()), form.standardize(), form.intercept(), form.bounds())
                        .with(form.structure(), form.factors()),
                false,
                wanted.form(),
                start,
                true,
                folds,
                0,
                wanted.seed(),
                null);
        regression = new Regression(working, columns.width(), asked.family, posed, asked.options);
        return regression;
    }

    /** Whether the scale of the penalty may depend on the fit: by its working weights, or by the rows that it sets aside. */
    private static boolean mayRepeat(Request asked) {
        return !Objects.equals(asked.specification.regParam(), 0.0)
                && ((asked.scale.reweighted() && asked.elasticNet() < 1)
                        || Arrays.stream(asked.specification.regularisation().factors())
                                .anyMatch(factor -> factor == 0));
    }

    /**
     * Fits, and fits again from there until the penalty has the scale that its own fit asks for.
     *
     * @param tolerance the relative error that counts as converged, though the options may aim lower
     */
    Outcome solve(double tolerance) {
        Request asked = Objects.requireNonNull(request);
        double elasticNet = asked.elasticNet();
        Double regParam = asked.specification.regParam();
        Set<String> warnings = new LinkedHashSet<>();
        List<CrossValidation.Point> path = List.of();
        ScaleSearch search = new ScaleSearch(asked.scale);
        int passes = 0;
        for (int round = 1; ; round++) {
            Regression current = Objects.requireNonNull(regression);
            Result<Fit> result = current.fit(new Driver(row -> {}, System.nanoTime()), point -> {});
            Fit fit = result.solution();
            last = fit;
            passes += fit.passes();
            warnings.addAll(result.choices().warnings());
            warnings.addAll(fit.warnings());
            PenaltyScale due = mayRepeat(asked) && !fit.separated()
                    ? asked.scale.at(
                            current.rows(),
                            fit.coefficients(),
                            1 - fit.unidentified().weight())
                    : search.scale();
            if (regParam == null) {
                double strength = due.strength(elasticNet);
                regParam = fit.regParam() / strength;
                path = Objects.requireNonNull(fit.validation()).path().stream()
                        .map(point -> new CrossValidation.Point(
                                point.regParam() / strength, point.loss(), point.error(), point.nonzeros()))
                        .toList();
            }
            double change = Math.abs(regParam * due.strength(elasticNet) - fit.regParam())
                    + fit.regParam()
                            * Math.abs(due.share(elasticNet) - search.scale().share(elasticNet));
            boolean settled = change <= SETTLED * fit.regParam();
            boolean reached = result.status().isSuccess() || result.error() <= tolerance;
            if (settled || !reached || round == MOST_ROUNDS) {
                Status status = !reached || (settled && result.status().isSuccess())
                        ? result.status()
                        : settled ? Status.CONVERGED : Status.STALLED;
                return outcome(result, status, passes, regParam, path, warnings);
            }
            search.advance(due);
            pose(
                    regParam,
                    search.scale(),
                    0,
                    fit.unidentified().levels().isEmpty() ? fit.coefficients() : new double[0]);
        }
    }

    /** The rows that were set aside have no loss at the infimum, but they count in the mean. */
    private Outcome outcome(
            Result<Fit> result,
            Status status,
            int passes,
            double regParam,
            List<CrossValidation.Point> path,
            Set<String> warnings) {
        Fit fit = result.solution();
        new FeatureWarnings(data.select(columns.features()).schema().fields()[0], dropped)
                .tell(fit.unidentified(), fit.family().outputs(), warnings::add);
        if (fit.separated()) {
            warnings.add("Column '" + columns.label() + "': " + Fit.noMinimum(fit.family()) + " Set regParam above 0.");
        } else if (!status.isSuccess()) {
            warnings.add("The fit has not converged: " + status + " at a relative error of "
                    + Numbers.rounded(result.error(), 2) + ". Raise maxIter, tol or regParam. " + Fit.EASIER);
        }
        double kept = 1 - fit.unidentified().weight();
        boolean infimum = fit.separated()
                || (status.isSuccess()
                        && fit.unidentified().levels().size()
                                        + fit.unidentified().emptyCells().length
                                > 0);
        return new Outcome(
                dropped.restored(fit.coefficients()),
                infimum ? Outcome.NO_MINIMUM : status.toString(),
                kept * result.objective(),
                kept * result.lowerBound(),
                result.history().stream()
                        .mapToDouble(row -> kept * row.objective())
                        .toArray(),
                passes,
                regParam,
                path,
                List.copyOf(warnings));
    }

    /** After {@link #solve}, what MLlib's summaries make their standard errors from. */
    double[] variances() {
        Fit fit = Objects.requireNonNull(last);
        return SummaryVariances.of(
                Objects.requireNonNull(regression).rows(),
                Objects.requireNonNull(posed).regularisation(),
                fit,
                dropped);
    }

    @Override
    public void close() {
        if (working != null) {
            working.close();
        }
        loaded.close();
    }
}
