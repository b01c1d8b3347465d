package io.schwarz.internal.job.fit;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.report.Scores;
import io.schwarz.internal.job.run.Workload;
import io.schwarz.internal.job.table.TableModel;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.models.regression.EffectsRegression;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.FittedRows;
import io.schwarz.internal.solvers.models.regression.Regression;
import io.schwarz.internal.solvers.models.regression.Specification;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.Link;
import io.schwarz.internal.solvers.models.regression.family.NegativeBinomial;
import io.schwarz.internal.solvers.models.regression.inference.Goodness;
import io.schwarz.internal.solvers.models.regression.objective.Regularisation;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.selection.Metrics;
import io.schwarz.internal.solvers.schwarz.model.Result;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A fit that has been made: its scores, what the terminal and the summary say of it, and its files. */
final class FitOutcome {
    /** A fit is likely overfitted if its free coefficients are this share of what the labels tell. */
    private static final double CROWDED = 0.2;

    private final FitData data;
    private final FitOptions asked;
    private final Specification specification;
    private final Regression regression;
    private final FittedRows fitted;
    private final Moments moments;
    private final @Nullable EffectsRegression withEffects;
    private final @Nullable EffectsOutcome effects;
    private final Result<Fit> result;
    private final Fit fit;
    private final TableModel model;
    private final Goodness goodness;
    private final @Nullable Estimates estimates;
    private final FittedRows.@Nullable Scored held;
    private final boolean inSweep;

    FitOutcome(
            FitData data,
            FitOptions asked,
            Regression regression,
            @Nullable EffectsRegression withEffects,
            Result<Fit> result,
            @Nullable RowEngine test,
            boolean inSweep) {
        this.data = data;
        this.asked = asked;
        this.specification = asked.specification();
        this.regression = regression;
        this.result = result;
        this.fit = result.solution();
        this.withEffects = withEffects;
        fitted = withEffects != null ? withEffects : regression;
        moments = fitted.moments();
        effects = withEffects == null ? null : new EffectsOutcome(withEffects);
        RowEngine others = test != null ? test : regression.heldOut().orElse(null);
        held = others == null ? null : fitted.other(others, fit);
        this.inSweep = inSweep;
        Family family = fit.family();
        goodness = fitted.goodness(fit, asked.family().trials());
        model = new TableModel(
                data.encoding()
                        .fitted(
                                moments.classWeights(),
                                family.link().mean(goodness.nullMargins()[0]),
                                FamilyOptions.parameter(family, asked.family().name()),
                                family.outputs() > 1
                                        ? Link.LOGIT.name()
                                        : family.link().name()),
                family.outputs(),
                fit.coefficients());
        estimates = fitted.inference(fit, goodness)
                .map(found -> Estimates.of(model, fit, found, hasIntercept()))
                .orElse(null);
    }

    /** Fixed effects take its place. */
    private boolean hasIntercept() {
        return (withEffects == null || withEffects.factors().fixed() == 0)
                && specification.regularisation().intercept() != Regularisation.Intercept.NONE;
    }

    /** A sweep stores no model, and has no use for scores on the training rows. */
    Workload.Solved solved(Consumer<String> warnings) {
        Artifact stored = inSweep ? null : effects == null ? model.folder() : effects.model(model);
        Scores unseen = heldOutScores();
        Scores scores = unseen == null && !inSweep
                ? new Scores(fitted.trainingMetrics(fit, goodness), model.encoding(), Scores.Rows.TRAINING)
                : unseen;
        Optional<String> overfitting = overfitting(unseen);
        overfitting.ifPresent(warnings);
        uncountedWeights().ifPresent(warnings);
        new FitWarnings(model.encoding(), fit, moments).tell(estimates != null, warnings);
        if (estimates != null && !estimates.inference().negative().isEmpty()) {
            warnings.accept(
                    "Two-way clustering gives some coefficients a variance below 0, so their errors are left empty. There are too few clusters; cluster one way.");
        }
        if (asked.values().text("reference") != null
                && fit.unidentified().references().isEmpty()) {
            warnings.accept(
                    "--reference has no effect: under a penalty every level has a coefficient. Give --reg-param 0.");
        }

        Fit.Validation folds = fit.validation();
        Map<String, @Nullable Object> facts = new LinkedHashMap<>();
        facts.put("rows", moments.rows());
        facts.put("dropped_rows", dropped());
        facts.put("features", model.encoding().width());
        if (model.encoding().response() == null) {
            facts.put("classes", model.encoding().classes().size());
        }
        facts.put("deviance", goodness.deviance());
        facts.put("null_deviance", goodness.nullDeviance());
        facts.put("dispersion", goodness.dispersion());
        facts.put("aic", goodness.aic());
        if (effects != null) {
            effects.tell(warnings);
            facts.putAll(effects.facts());
        }
        if (fit.family() instanceof NegativeBinomial counts) {
            facts.put("theta", counts.theta());
        }
        if (estimates != null && !estimates.inference().clusters().isEmpty()) {
            facts.put("clusters", estimates.inference().clusters());
        }
        facts.put("form", fit.form().toString());
        facts.put("solver", fit.solver());
        facts.put("passes", fit.passes() + (folds == null ? 0 : folds.passes()));
        facts.put("kernels", String.join("+", Kernels.inUse()));
        if (unseen != null) {
            facts.put("held_out", unseen.rows().toString());
            facts.putAll(unseen.fields());
        }
        return new Workload.Solved(
                result.with(fit.coefficients()),
                (model.encoding().width() + (hasIntercept() ? 1 : 0)) * model.outputs()
                        + (effects == null ? 0 : effects.count()),
                fit.partitions(),
                facts,
                asked.resolved(model.encoding(), fit),
                () -> products(
                        Objects.requireNonNull(stored),
                        Objects.requireNonNull(scores),
                        overfitting.isEmpty(),
                        warnings),
                remarks(scores, Objects.requireNonNullElse(asked.values().text("test"), "the rows set aside")));
    }

    private Optional<String> uncountedWeights() {
        long counted = data.countedRows();
        return counted == 0 || specification.regParam() != null || fit.validation() != null || fit.regParam() == 0
                ? Optional.empty()
                : Optional.of("The weights look like counts, which stand for " + Numbers.count(counted, "row")
                        + ". The default penalty does not count them: it is 1 / "
                        + moments.rows()
                        + ". If they are counts, give --reg-param " + Numbers.brief(1.0 / counted) + ".");
    }

    /** The rows of the table that were not fitted, by their reason. */
    private Map<String, Long> dropped() {
        long separated = fit.unidentified().rows() + (withEffects == null ? 0 : withEffects.separated());
        long singletons = withEffects == null ? 0 : withEffects.singletons();
        Map<String, Long> dropped = new LinkedHashMap<>();
        dropped.put("missing", data.tableRows() - data.rows().count());
        dropped.put("zero_weight", data.rows().count() - regression.weightedRows());
        dropped.put("held_out", regression.weightedRows() - separated - singletons - moments.rows());
        dropped.put("singleton", singletons);
        dropped.put("separated", separated);
        dropped.values().removeIf(count -> count == 0);
        return dropped;
    }

    private @Nullable Scores heldOutScores() {
        Fit.Validation folds = fit.validation();
        if (held == null) {
            return folds == null ? null : new Scores(folds.metrics(), model.encoding(), Scores.Rows.FOLDS);
        }
        return new Scores(
                Metrics.of(held.rows(), model.family(), held.coefficients(), model.baseline()),
                model.encoding(),
                specification.holdout() > 0 ? Scores.Rows.HOLDOUT : Scores.Rows.TEST);
    }

    /**
     * Classes tell their entropy in each row, and a quantity about one number. Balanced weights bend the probabilities on
     * purpose, so their loss says nothing of overfitting.
     */
    private Optional<String> overfitting(@Nullable Scores unseen) {
        long rows = moments.rows();
        double told = model.encoding().response() != null
                ? rows
                : -rows
                        * model.encoding().shares().stream()
                                .mapToDouble(share -> share > 0 ? share * Math.log(share) : 0)
                                .sum();
        boolean worse = unseen != null && unseen.isWorseThanBaseline() && !specification.balanced();
        if (fit.validation() != null || effects != null || !(worse || fit.freedom() > CROWDED * told)) {
            return Optional.empty();
        }
        return Optional.of("The model is likely overfitted: "
                + (worse
                        ? "on held-out rows it is worse than a constant guess"
                        : "it has about " + Numbers.count(Math.round(fit.freedom()), "free coefficient") + " for "
                                + Numbers.count(rows, "row"))
                + ". Give --cv 5" + (specification.regParam() == null ? "" : " in place of --reg-param")
                + " to choose the penalty.");
    }

    private List<String> remarks(@Nullable Scores scores, String heldName) {
        List<String> remarks = new ArrayList<>();
        boolean plainLogistic = estimates == null
                && effects == null
                && model.encoding().response() == null
                && model.family().link().equals(Link.LOGIT);
        if (!inSweep && model.outputs() == 1 && !plainLogistic) {
            remarks.addAll(coefficients().lines());
        }
        if (effects != null) {
            remarks.addAll(effects.remarks());
        } else if (!result.status().isSuccess()) {
            remarks.add(Fit.EASIER + " Try a --reg-param above " + Numbers.brief(fit.regParam())
                    + (specification.regularisation().standardize() ? ", or --no-standardize." : "."));
        }
        Fit.Validation folds = fit.validation();
        if (folds != null && folds.path().size() > 1) {
            remarks.add(specification.folds() + " folds chose --reg-param " + Numbers.brief(fit.regParam()) + " among "
                    + folds.path().size() + " penalties.");
        }
        if (scores != null && scores.rows() == Scores.Rows.TRAINING) {
            remarks.add(scores.verdict() + " --holdout 0.2 would try it.");
        } else if (scores != null) {
            remarks.add("On " + (held == null ? "the folds" : heldName) + ": " + scores + ".");
            remarks.add(scores.verdict());
        }
        return remarks;
    }

    private CoefficientTable coefficients() {
        return new CoefficientTable(model, fit, goodness, moments, estimates, hasIntercept());
    }

    /** On the held-out rows if there are any. */
    private List<Figure> actualAgainstExpected(Scores scores) {
        FittedRows.Scored rows = held != null ? held : fitted.training(fit);
        return new ActualExpectedFigures(model, moments)
                .on(
                        rows.rows(),
                        rows.coefficients(),
                        rows.shifts(),
                        held != null
                                ? scores.rows().where()
                                : Scores.Rows.TRAINING.where()
                                        + (specification.balanced() ? " The classes are weighted alike." : ""));
    }

    private Workload.Products products(Artifact stored, Scores scores, boolean sound, Consumer<String> warnings) {
        List<Artifact> files = new ArrayList<>(List.of(stored, model.table()));
        if (estimates != null) {
            files.add(estimates.file());
        }
        List<Figure> figures = new ArrayList<>();
        figures.add(scores.headline(
                specification.balanced() && held == null ? "The classes are weighted alike." : "", sound));
        if (model.outputs() == 1) {
            figures.add(coefficients().figure());
        }
        if (effects != null) {
            RowEngine engine = regression.rows().engine();
            files.add(effects.file(data.rows().names(engine), engine.workers(), warnings));
            figures.addAll(effects.figures());
        }
        figures.addAll(scores.figures());
        Fit.Validation folds = fit.validation();
        if (folds != null) {
            files.add(FitFigures.pathFile(folds.path(), model.encoding()));
            if (folds.path().stream().anyMatch(point -> Double.isFinite(point.error()))) {
                figures.add(FitFigures.path(folds, model.encoding(), fit.regParam()));
            }
        }
        figures.addAll(FitFigures.effects(model, moments, fit.unidentified()));
        figures.addAll(SplineFigures.of(model));
        if (model.outputs() == 1) {
            figures.addAll(actualAgainstExpected(scores));
        }
        figures.add(FitFigures.columns(
                data.accounts(),
                "The model was fitted to " + Numbers.count(moments.rows(), "row") + ". "
                        + switch (asked.missing()) {
                            case DROP -> "Rows with a missing value were dropped.";
                            case MEAN -> "A missing number counts as the mean.";
                            case INDICATOR ->
                                "A missing number counts as the mean, and a feature marks each column's gaps.";
                            case ERROR -> "No value is missing.";
                        }));
        return new Workload.Products(files, figures);
    }
}
