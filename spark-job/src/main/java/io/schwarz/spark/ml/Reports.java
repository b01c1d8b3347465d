package io.schwarz.spark.ml;

import io.schwarz.internal.job.ml.Outcome;
import io.schwarz.internal.job.ml.Trained;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.apache.spark.ml.param.Params;

/** The report of each fitted model, for as long as the model lives. MLlib's models have no place for one. */
final class Reports {
    private static final Map<Params, FitReport> BY_MODEL = Collections.synchronizedMap(new WeakHashMap<>());

    private Reports() {}

    static Optional<FitReport> of(Params model) {
        return Optional.ofNullable(BY_MODEL.get(model));
    }

    /** Keeps the report, and returns the model. */
    static <M extends Params> M keep(Trained<M> trained) {
        Outcome outcome = trained.outcome();
        BY_MODEL.put(
                trained.model(),
                new FitReport(
                        outcome.stopReason(),
                        outcome.objective(),
                        outcome.lowerBound(),
                        outcome.passes(),
                        outcome.regParam(),
                        outcome.path().stream()
                                .map(point ->
                                        new PathPoint(point.regParam(), point.loss(), point.error(), point.nonzeros()))
                                .toList(),
                        outcome.warnings()));
        return trained.model();
    }

    /** MLlib ends a fit by copying the Estimator's Params to the model, so the folds' choice is set after that. */
    static <M extends Params> M withChosenPenalty(M model) {
        FitReport report = of(model).orElseThrow();
        if (!report.path().isEmpty()) {
            model.set(model.getParam("regParam"), report.regParam());
        }
        return model;
    }
}
