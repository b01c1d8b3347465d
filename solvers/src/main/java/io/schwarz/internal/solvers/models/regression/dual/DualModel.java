package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.internal.solvers.models.regression.objective.Estimate;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.certificate.GapCertificate;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.model.Choices;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.SpaceModel;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Space;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The dual form as the driver sees it. Under {@code auto} it hands its coefficients to the primal form if it is slow. */
public final class DualModel implements SpaceModel<DualPoint, Estimate> {
    /** The solver's name in a summary. */
    public static final String NAME = "dual";

    /** It is slow unless two iterations shrink its error to this share. */
    private static final double LEAST_GAIN = 0.35;

    private final Penalty penalty;
    private final Choices choices;
    private final DualSpace space;
    private final double[] start;
    private final boolean warm;
    private final @Nullable Function<double[], Model<?, Estimate>> primal;

    /**
     * From some coefficients, which are those of a model without features unless they are {@code warm}.
     *
     * @param primal makes the model that takes over, if any may
     */
    public DualModel(
            TrainingRows rows,
            Penalty penalty,
            Choices choices,
            DualSettings settings,
            double[] start,
            boolean warm,
            @Nullable Function<double[], Model<?, Estimate>> primal) {
        this.penalty = penalty;
        this.choices = choices;
        this.start = start;
        this.warm = warm;
        this.primal = primal;
        space = new DualSpace(rows, penalty, settings);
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
    public DualPoint start() {
        return space.at(start, warm);
    }

    @Override
    public Method<DualPoint, ?> method() {
        return new Recentring<>(SpaceModel.super.method(), space);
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

    /**
     * Before format 3, a point began with its coefficients before L1 and bounds, less the intercept's centre, which followed
     * them. Its residuals were dealt to the partitions in another way, so they are made anew from the coefficients.
     */
    @Override
    public Optional<Migration<DualPoint>> migration(int format) {
        return format >= 3
                ? Optional.empty()
                : Optional.of((parts, store) -> {
                    int size = penalty.size();
                    double[] stored = store.get(parts, 0, size + penalty.outputs);
                    double[] b = Arrays.copyOf(stored, size);
                    DesignMatrix.addScaled(1, stored, size, b, size - penalty.outputs, penalty.outputs);
                    for (int i = 0; i < size; i++) {
                        int j = i / penalty.outputs;
                        b[i] = penalty.l1[j] == 0 ? b[i] : Penalty.shrink(b[i], penalty.l1[j] / penalty.l2[j]);
                    }
                    return space.at(penalty.feasible(b), true);
                });
    }

    @Override
    public Result<Estimate> conclude(Result<DualPoint> end) {
        return end.with(new Estimate(space.coefficients(end.solution()), NAME, false));
    }

    /** Any method, with the proximal centre moved before each of its iterations. */
    private record Recentring<S>(Method<DualPoint, S> inner, DualSpace space) implements Method<DualPoint, S> {
        @Override
        public S firstState(DualPoint start) {
            return inner.firstState(start);
        }

        @Override
        public Step<DualPoint, S> step(DualPoint u, S state) {
            return inner.step(space.recentred(u), state);
        }

        @Override
        public void note(S state, SavedState<DualPoint> saved) {
            inner.note(state, saved);
        }

        @Override
        public S recall(SavedState<DualPoint> saved) {
            return inner.recall(saved);
        }

        @Override
        public Map<String, Object> facts(S state) {
            return inner.facts(state);
        }
    }
}
