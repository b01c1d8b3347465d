package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.Gaussian;
import io.schwarz.internal.solvers.models.regression.inference.Inference;
import io.schwarz.internal.solvers.models.regression.inference.StandardErrors;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.certificate.RateCertificate;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.model.Choices;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.SpaceModel;
import io.schwarz.internal.solvers.schwarz.space.Space;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A regression with effects as the driver sees it, and then what can be said of its solution. The objective is the mean loss, the features'
 * penalty, and ridge * u^2 / 2 over the total weight for each random effect u.
 */
public final class EffectsModel implements SpaceModel<Coefficients, double[]> {
    /** A feature may be separated if its variance has grown so many times since the start. */
    private static final double DIVERGED = 1e4;

    /** A row is fitted perfectly if its residual is below this share of a typical one. */
    private static final double PERFECT = 1e-5;

    /** The driver's bytes for each level in the index, and the further ones for each feature. */
    private static final int LEVEL_BYTES = 100;

    private static final int FEATURE_BYTES = 60;

    /** Separation is sought at a point from which Newton's step would gain at most this share of the objective, over the rows. */
    private static final double POLISHED = 1e-8;

    private static final int MOST_POLISHING_STEPS = 50;

    private final Design design;
    private final TrainingRows rows;
    private final Choices choices;
    private final EffectsSpace space;
    private final Variances variances;
    private final double[] firstInverse;
    private Coefficients solution;
    private @Nullable NewtonSystem information;

    /** Chooses the options, given the rows that are left and the partitions. */
    public interface Chooser {
        Choices choose(long rows, int partitions);
    }

    /** Partitions rows with so many tags, drops those that tell nothing, and finds the aliased features. It refuses errors that cannot be had. */
    public static EffectsModel of(
            TrainingRows rows,
            int tags,
            Factors factors,
            Penalty penalty,
            @Nullable StandardErrors errors,
            int partitions,
            Chooser chooser) {
        Panels panels = new Panels(rows.engine(), rows.moments().width(), tags, factors, partitions);
        Memory.require(
                "A model of " + Numbers.count(rows.moments().width(), "feature") + " by "
                        + Numbers.count(panels.index.size(), "level") + " outside the largest factor",
                panels.index.size()
                        * (LEVEL_BYTES + (double) FEATURE_BYTES * rows.moments().width()));
        Census census = Census.take(panels, rows.family());
        if (census.rows() == 0) {
            throw new InputException(
                    "No row is left, since the fixed effects alone fit every one: each is the only row of some level, or is in a level whose"
                            + " outcomes are all alike. Check option `fixed-effects`, or give option `random-effects` in its place.");
        }
        for (int f = factors.fixed(); f < factors.count(); f++) {
            long levels = census.levels(panels.index, f);
            if (levels < 2 || (levels == census.rows() && rows.family().hasDispersion())) {
                throw new InputException(
                        "The variance of '" + factors.names().get(f) + "' cannot be estimated, since it has "
                                + (levels < 2 ? "only one level" : "a level for every row, as the residual has")
                                + ". Leave it out of option `random-effects`.");
            }
        }
        if (errors != null && errors != StandardErrors.CLASSICAL && factors.fixed() < factors.count()) {
            int crossing = Nesting.of(panels, errors.tags()).nextClearBit(factors.fixed());
            if (crossing < factors.count()) {
                throw new InputException(
                        "The rows of a level of '" + factors.names().get(crossing)
                                + "' share a random effect, so robust errors need them in one cluster."
                                + " Give option `cluster` a column that contains those levels, or give option `standard-errors=classical`.");
            }
        }
        return new EffectsModel(
                rows,
                new Design(
                        panels,
                        census,
                        rows.family(),
                        rows.moments().width(),
                        penalty,
                        rows.engine().isInProcess()),
                chooser.choose(census.rows(), partitions));
    }

    private EffectsModel(TrainingRows rows, Design design, Choices choices) {
        this.rows = rows;
        this.design = design;
        this.choices = choices;
        boolean constant = design.factors().fixed() > 0;
        Penalty penalty = design.penalty();
        // Beside fixed effects the intercept keeps its first value, and is added to them in the end.
        int[] columns = IntStream.range(0, design.width() + (constant ? 0 : 1))
                .filter(j -> !penalty.fixed.get(j))
                .toArray();
        double curvature = rows.nullCurvature()
                * design.census().weight()
                / design.census().rows();
        double[] rest = new double[design.thetaAt() + 1];
        rest[design.unknowns() - 1] = rows.nullModel(constant || !penalty.fixed.get(design.width()))[design.width()];
        Arrays.fill(rest, design.ridgeAt(0), design.thetaAt(), Math.log(curvature));
        space = new EffectsSpace(design, columns, rest, Math.pow(rows.nullResidual(), 2) / rows.nullCurvature() / 2);
        variances = new Variances(space, curvature);
        solution = space.vectors().start();
        firstInverse = space.system(solution).inverse(space.leftOut);
    }

    @Override
    public Choices choices() {
        return choices;
    }

    @Override
    public Space<Coefficients> space() {
        return space;
    }

    @Override
    public Method<Coefficients, ?> method() {
        boolean estimates = design.estimatesTheta()
                || design.factors().fixed() < design.factors().count();
        return choices.asked().isAutomatic()
                ? new EffectsNewton(space, estimates ? variances : null)
                : SpaceModel.super.method();
    }

    @Override
    public Certificate<Coefficients> certificate(double bound) {
        return choices.asked().isAutomatic()
                ? new DecrementCertificate(space, choices.tolerance())
                : new RateCertificate<>(space, choices.tolerance(), choices.method() == MethodName.ASYNCHRONOUS);
    }

    /** The solution is the coefficients of the rows' features, and the intercept. */
    @Override
    public Result<double[]> conclude(Result<Coefficients> end) {
        solution = end.solution();
        return end.with(design.features(solution.rest()));
    }

    /**
     * Some features and effects together may single out rows whose outcomes are all alike. Those features then have no finite estimate, and
     * their variances grow without bound as the rows are fitted ever better. If a variance has, and its feature is aliased in the other rows, this returns the model of those.
     */
    public Optional<EffectsModel> withoutSeparatedRows() {
        int count = space.columns().length;
        Family family = family();
        if (count == 0 || family.mostResidual(0) != 0) {
            return Optional.empty();
        }
        Coefficients limit = polished();
        double[] inverse = space.system(limit).inverse(space.leftOut);
        if (IntStream.range(0, count).noneMatch(a -> inverse[a * count + a] > DIVERGED * firstInverse[a * count + a])) {
            return Optional.empty();
        }
        int levels = design.levels();
        double least = PERFECT * Math.min(1, rows.nullResidual());
        Panels others = design.panels()
                .only(
                        in -> Census.imperfect(in, family, levels, least),
                        List.of(limit.rest()),
                        List.of(limit.groups()));
        Census after = Census.take(others, family).after(design.census());
        if (after.rows() == 0) {
            throw new InputException(
                    "The features and the effects together fit every row perfectly, so there is no minimum. Give option `reg-param` above 0.");
        }
        return Optional.of(new EffectsModel(
                        rows,
                        new Design(
                                others, after, design.family(), design.width(), design.penalty(), design.inProcess()),
                        choices))
                .filter(model -> model.aliased().cardinality() > aliased().cardinality());
    }

    /** The solution, or a better one if the user's tolerance or method has left it rough. */
    private Coefficients polished() {
        EffectsNewton newton = new EffectsNewton(space, null);
        Method.Step<Coefficients, EffectsNewton.State> step =
                new Method.Step<>(solution, newton.firstState(solution), 0, 0, 1, false);
        double share = Math.max(1e-14, POLISHED / design.census().rows());
        for (int k = 0;
                k < MOST_POLISHING_STEPS
                        && step.size() > 0
                        && space.direction(step.u()).decrement() > share * space.at(step.u());
                k++) {
            step = newton.step(step.u(), step.state());
        }
        return step.u();
    }

    /** With the theta that was estimated. */
    public Family family() {
        return design.family(solution.rest());
    }

    /** The name of how the linear systems were solved. */
    public String solver() {
        return choices.asked().isAutomatic() ? space.lastSystem().schur.name() : "factor-diagonals";
    }

    public int partitions() {
        return design.panels().partitions();
    }

    public int passes() {
        return design.panels().passes();
    }

    /** The features that the effects and the earlier features determine. */
    public BitSet aliased() {
        return space.leftOut;
    }

    public long singletons() {
        return design.census().singletons();
    }

    public long separated() {
        return design.census().separated();
    }

    /** How many levels each factor has in the rows that are left. */
    public long[] levels() {
        return IntStream.range(0, design.factors().count())
                .mapToLong(f -> design.census().levels(design.index(), f))
                .toArray();
    }

    private NewtonSystem information() {
        if (information == null) {
            information = space.information(solution);
        }
        return information;
    }

    /**
     * How a fit has spread the response.
     *
     * @param rank how many coefficients and effects are free, with each random factor at its effective number
     * @param deviations the standard deviation of each factor's effects; NaN for a fixed factor
     */
    public record Spread(double rank, double dispersion, double[] deviations) {}

    public Spread spread() {
        Factors factors = design.factors();
        double rank =
                variances.rank(factors.fixed() == factors.count() ? new double[0] : variances.freedoms(information()));
        double dispersion = variances.dispersion(
                design.family() instanceof Gaussian ? space.expansion(solution) : information().expansion, rank);
        return new Spread(
                rank,
                dispersion,
                IntStream.range(0, factors.count())
                        .mapToDouble(f -> !factors.isRandom(f)
                                ? Double.NaN
                                : solution.rest()[design.ridgeAt(f)] > variances.most(f) - 1e-3
                                        ? 0
                                        : Math.sqrt(dispersion / design.ridge(solution.rest(), f)))
                        .toArray());
    }

    /** The rows that were fitted, with the sum of their effects as a last feature. */
    public RowEngine fittedRows() {
        return PanelRows.withEffects(design, solution);
    }

    /** See {@link LevelEffects#of}. */
    public Parts<LevelEffects[]> effects(double constant) {
        return LevelEffects.of(design, solution, constant);
    }

    /** The standard errors of the features and the intercept. Random effects take no degrees of freedom. */
    public Inference inference(StandardErrors kind, double dispersion) {
        int[] columns = space.columns();
        int count = columns.length;
        double[] inverse = information().inverse(space.leftOut);
        double[][] combinations = new double[design.width() + 1][0];
        for (int a = 0; a < count; a++) {
            if (!space.leftOut.get(columns[a])) {
                combinations[columns[a]] = new double[count];
                combinations[columns[a]][a] = 1;
            }
        }
        // The user's intercept is that of the centred features, less each shift times its coefficient.
        for (int a = 0; a < count - 1 && combinations[design.width()].length > 0 && rows.shifts().length > 0; a++) {
            combinations[design.width()][a] = -rows.shifts()[columns[a]];
        }
        if (!information().schur.hasConverged()) {
            throw new InputException(
                    "The features could not be freed of the effects exactly enough for standard errors. Ask for none, or use fewer factors.");
        }
        // The clusters account for the fixed effects that are nested in them.
        double rank = variances.rank(new double[0])
                - Nesting.of(design.panels(), kind.tags()).stream()
                        .filter(f -> !design.factors().isRandom(f))
                        .mapToLong(f -> design.census().levels(design.index(), f) - 1)
                        .sum();
        // R's fixest widens the classical errors of every family but the Gaussian by the factor that the robust ones
        // have.
        boolean widened =
                design.factors().fixed() == design.factors().count() && !(design.family() instanceof Gaussian);
        double rowCount = (double) design.census().rows();
        return Inference.ofScores(
                () -> PanelRows.scores(design, solution, information()),
                inverse,
                combinations,
                kind,
                new Inference.Sample(
                        design.census().rows(),
                        rank,
                        widened ? dispersion * (rowCount - 1) / (rowCount - rank) : dispersion,
                        design.family().hasDispersion()));
    }
}
