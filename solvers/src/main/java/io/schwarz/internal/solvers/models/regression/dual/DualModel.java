package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.internal.solvers.models.regression.objective.Estimate;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.certificate.GapCertificate;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.method.Setting;
import io.schwarz.internal.solvers.schwarz.model.Choices;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.space.Space;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The dual form as the driver sees it. It may hand its coefficients over to the primal form when it is slow. */
public final class DualModel implements Model<DualPoint, Estimate> {
    /** The solver's name in a summary. */
    public static final String NAME = "dual";

    /** The share of its way that the intercept's centre moves in a sweep under momentum, which a faster one would unsettle. */
    private static final double SLOW_CENTRE = 0.2;

    /** It is slow unless two iterations shrink its error to this share. */
    private static final double LEAST_GAIN = 0.35;

    private final Choices choices;
    private final DualSpace space;
    private final double[] start;
    private final @Nullable Function<double[], Model<?, Estimate>> primal;

    /** Only the intercepts of the start are used. {@code primal} makes the model that takes over, if any may. */
    public DualModel(
            TrainingRows rows,
            Penalty penalty,
            Choices choices,
            double[] start,
            @Nullable Function<double[], Model<?, Estimate>> primal) {
        this.choices = choices;
        this.start = start;
        this.primal = primal;
        boolean accelerated = choices.method() == MethodName.MOMENTUM || choices.method() == MethodName.UNIFIED;
        space = new DualSpace(
                rows,
                penalty,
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
        return space;
    }

    @Override
    public Certificate<DualPoint> certificate(double bound) {
        return new GapCertificate<>(space, choices.tolerance(), bound);
    }

    @Override
    public boolean isSlow(List<Iteration> history) {
        int last = history.size() - 1;
        return primal != null
                && last >= 4
                && !(history.get(last).error()
                        < LEAST_GAIN * history.get(last - 2).error());
    }

    @Override
    public Optional<Successor<DualPoint, Estimate>> successor() {
        return Optional.ofNullable(primal)
                .map(maker -> point -> maker.apply(point == null ? start : space.coefficients(point)));
    }

    @Override
    public Result<Estimate> conclude(Result<DualPoint> end) {
        return end.with(new Estimate(space.coefficients(end.solution()), NAME, false));
    }
}
