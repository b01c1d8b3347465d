package io.schwarz.internal.solvers.models.regression;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.models.regression.effects.EffectTable;
import io.schwarz.internal.solvers.models.regression.effects.EffectsModel;
import io.schwarz.internal.solvers.models.regression.effects.Factors;
import io.schwarz.internal.solvers.models.regression.effects.LevelEffects;
import io.schwarz.internal.solvers.models.regression.effects.PanelRows;
import io.schwarz.internal.solvers.models.regression.family.NegativeBinomial;
import io.schwarz.internal.solvers.models.regression.inference.Goodness;
import io.schwarz.internal.solvers.models.regression.inference.Inference;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.objective.Regularisation;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.method.Setting;
import io.schwarz.internal.solvers.schwarz.method.Traits;
import io.schwarz.internal.solvers.schwarz.model.Advice;
import io.schwarz.internal.solvers.schwarz.model.Choices;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A regression with fixed or random effects, which has been fitted. See {@link Regression#fit(Factors, boolean, Driver)}. */
public final class EffectsRegression implements FittedRows {
    /** Every feature is held as a full column, and the driver has a vector over the levels for each. */
    private static final int MOST_FEATURES = 2000;

    /** Runs a model to its end. */
    interface Minimiser {
        Result<double[]> of(EffectsModel model);
    }

    private final Factors factors;
    private final Specification wanted;
    private final TrainingRows rows;
    private final EffectsModel model;
    private final Result<Fit> result;

    /** The coefficients of the rows as they were fitted, which may be centred. */
    private final double[] centred;

    /** What the first fixed factor takes over from the intercept. */
    private final double constant;

    private long unseen;
    private @Nullable TrainingRows fitted;
    private EffectsModel.@Nullable Spread spread;
    private @Nullable Parts<LevelEffects[]> effects;

    /** The first minimiser reports its iterations. The second serves if separated rows then come to light. */
    EffectsRegression(
            TrainingRows given,
            Factors factors,
            boolean trials,
            Specification wanted,
            Options asked,
            Minimiser first,
            Minimiser again) {
        this.factors = factors;
        this.wanted = wanted;
        double lambda = Objects.requireNonNullElse(wanted.regParam(), 0.0);
        Regularisation form = factors.fixed() == 0
                ? wanted.regularisation()
                : wanted.regularisation().withFreeIntercept();
        check(given, lambda * form.elasticNet() > 0, asked);
        Identifiability identifiability = new Identifiability(given, form, lambda);
        rows = identifiability.remaining().centred(form.hasFreeIntercept(lambda) ? 100 : Double.POSITIVE_INFINITY);
        Penalty penalty = new Penalty(form, lambda, rows);
        rows.engine().gather();
        int tags =
                factors.count() + (wanted.errors() == null ? 0 : wanted.errors().tags()) + (trials ? 1 : 0);
        EffectsModel current = EffectsModel.of(
                rows,
                tags,
                factors,
                penalty,
                wanted.errors(),
                new SolverPlan(rows, penalty, asked, false).partitionsOfEffects(factors.count()),
                (count, partitions) -> choices(Solvers.exact(asked, count), factors.count() + 1, partitions));
        Result<double[]> end = first.of(current);
        long separated = current.separated();
        for (Optional<EffectsModel> next;
                end.status().isSuccess() && (next = current.withoutSeparatedRows()).isPresent(); ) {
            current = next.get();
            end = again.of(current);
        }
        model = current;
        centred = end.solution();
        identifiability.noteAliases(model.aliased());
        double[] b = identifiability.completed(rows.fromCentred(centred));
        constant = factors.fixed() > 0 ? b[b.length - 1] : 0;
        b[b.length - 1] -= constant;
        List<String> warnings = model.separated() == separated
                ? List.of()
                : List.of(
                        "Some features and the effects together single out "
                                + Numbers.count(model.separated() - separated, "row")
                                + " whose outcomes are all alike. Those rows are dropped, and the model does not predict that outcome for them. The features have no finite estimate, and are left out as aliased.");
        result = end.with(new Fit(
                b,
                lambda,
                model.solver(),
                model.partitions(),
                rows.engine().passes() + model.passes(),
                false,
                penalty.freedom(b, rows.moments(), rows.nullCurvature()),
                model.family(),
                identifiability.findings(form.references(rows.moments(), lambda)),
                null,
                warnings));
    }

    private void check(TrainingRows given, boolean lasso, Options asked) {
        if (given.family().outputs() > 1) {
            throw new InputException("Effects need a family with one output, but the label has "
                    + given.family().outputs()
                    + " classes. Give option `family` if it is a quantity, or fit the columns as categories.");
        }
        if (given.moments().width() > MOST_FEATURES) {
            throw new InputException(
                    "A model with effects takes up to " + Numbers.count(MOST_FEATURES, "feature") + ", but this has "
                            + given.moments().width() + ". Name the largest categories in option `fixed-effects` too.");
        }
        if (wanted.balanced()) {
            throw new InputException(
                    "Option `class-weight` does not work with effects, which have each level's share of the classes to fit. Leave it out.");
        }
        if (wanted.folds() > 0) {
            throw new InputException(
                    "Option `cv` does not work with effects. Give option `holdout` or option `test` to try the model on other rows.");
        }
        if (wanted.form() == Specification.Form.DUAL || asked.method() == MethodName.PEACEMAN_RACHFORD) {
            throw new InputException(
                    "A model with effects has no dual form, which needs a known penalty on every unknown. Leave option `form` and option `method` out.");
        }
        boolean estimates = factors.fixed() < factors.count()
                || (given.family() instanceof NegativeBinomial counts && counts.estimated());
        if (!asked.isAutomatic() && (estimates || lasso)) {
            throw new InputException("Beside effects, only the default method "
                    + (lasso ? "takes an L1 penalty" : "estimates variances") + ". Leave option `method` out.");
        }
    }

    private static Choices choices(Options asked, int subspaces, int partitions) {
        Traits traits = new Traits(asked.isAutomatic(), 1.0 / subspaces, 1, 0, false, true);
        return Choices.of(
                asked,
                new Advice(
                        asked.methodOr(MethodName.CONJUGATE),
                        traits,
                        new Layout(List.of(partitions), null),
                        0,
                        false,
                        false,
                        Set.of(Setting.SEED)));
    }

    public Result<Fit> result() {
        return result;
    }

    public Factors factors() {
        return factors;
    }

    /** How many rows were dropped because each was alone in a level of a fixed factor. */
    public long singletons() {
        return model.singletons();
    }

    /** How many were dropped because only infinite effects would fit them. */
    public long separated() {
        return model.separated();
    }

    /** How many of the {@link #other} rows could not be scored. */
    public long unseen() {
        return unseen;
    }

    /** How many levels each factor has in the rows that were fitted. */
    public long[] levels() {
        return model.levels();
    }

    public EffectsModel.Spread spread() {
        if (spread == null) {
            spread = model.spread();
        }
        return spread;
    }

    /** For each partition, the effects of each factor's levels there. */
    public Parts<LevelEffects[]> effects() {
        if (effects == null) {
            effects = model.effects(constant);
        }
        return effects;
    }

    /** With the sum of their effects as a last feature, which is not shifted. */
    private TrainingRows fitted() {
        if (fitted == null) {
            int width = rows.moments().width();
            double[] shifts = Arrays.copyOf(rows.shifts(), rows.shifts().length == 0 ? 0 : width + 2);
            if (shifts.length > 0) {
                shifts[width + 1] = shifts[width];
                shifts[width] = 0;
            }
            RowEngine engine = model.fittedRows();
            fitted = new TrainingRows(
                    engine,
                    model.family(),
                    Moments.of(engine, width + 1, model.family().classes()),
                    shifts);
        }
        return fitted;
    }

    @Override
    public Moments moments() {
        return fitted().uncentredMoments().withoutLast();
    }

    @Override
    public Goodness goodness(Fit fit, boolean trials) {
        int tag = !trials ? -1 : wanted.errors() == null ? 0 : wanted.errors().tags();
        boolean intercept = factors.fixed() > 0 || wanted.regularisation().intercept() != Regularisation.Intercept.NONE;
        Goodness whole = Goodness.of(
                fitted(), PanelRows.coefficients(centred), (int) Math.round(spread().rank()), intercept, tag);
        return new Goodness(
                whole.deviance(),
                whole.nullDeviance(),
                whole.nullMargins(),
                spread().dispersion(),
                whole.aic(),
                whole.rank());
    }

    @Override
    public Optional<Inference> inference(Fit fit, Goodness goodness) {
        return Optional.ofNullable(wanted.errors()).map(kind -> model.inference(kind, goodness.dispersion()));
    }

    @Override
    public Scored training(Fit fit) {
        return new Scored(fitted().engine(), PanelRows.coefficients(centred), fitted().shifts());
    }

    /** It sends every effect to every executor. A row with an unseen level of a fixed factor loses its weight, and is counted. */
    @Override
    public Scored other(RowEngine others, Fit fit) {
        Workers.Sent<EffectTable> table = others.workers().broadcast(EffectTable.of(factors, effects()));
        int width = rows.moments().width();
        int count = factors.count();
        unseen = (long) others
                .rows()
                .collect(own -> own.blocks().stream()
                        .mapToDouble(block -> table.value().unseen(block)[count])
                        .sum())
                .stream()
                .mapToDouble(some -> some)
                .sum();
        return new Scored(
                others.view(own -> RowPartition.of(
                        own.blocks().stream()
                                .map(table.value()::added)
                                .map(block -> block.withWeights(
                                        row -> Double.isNaN(block.offset(row)) ? 0 : block.weights()[row]))
                                .toList(),
                        width + 1)),
                PanelRows.coefficients(fit.coefficients()),
                new double[0]);
    }
}
