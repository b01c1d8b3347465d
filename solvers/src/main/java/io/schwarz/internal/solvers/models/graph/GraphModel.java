package io.schwarz.internal.solvers.models.graph;

import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.model.Choices;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.PointModel;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.space.Iterates;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import java.util.List;
import java.util.Map;

/** A {@link GraphSystem} as the driver steps it. Its objective is the sum over the right sides, and its errors are the worst of any. */
final class GraphModel implements Model<Columns, GraphSystem.Answer> {
    private final GraphGradients gradients;
    private final Choices choices;

    GraphModel(GraphGradients gradients, Options asked) {
        this.gradients = gradients;
        int partitions = gradients.store.lengths().size();
        choices = PointModel.choices(asked, partitions, partitions == 1 ? 1 : 2);
    }

    @Override
    public Choices choices() {
        return choices;
    }

    @Override
    public Iterates<Columns> iterates() {
        return gradients.store;
    }

    @Override
    public Columns start() {
        return gradients.start();
    }

    private GraphGradients.State latest() {
        return gradients.latest();
    }

    @Override
    public Method<Columns, ?> method() {
        return gradients;
    }

    @Override
    public boolean isSlow(List<Iteration> history) {
        return latest().stuck();
    }

    /** Only the true residual can show convergence. */
    private Certificate.Reading reading() {
        GraphGradients.State state = latest();
        double error = Math.ulp(1.0);
        double solutionError = 0;
        for (Recurrence column : gradients.given(state)) {
            double ratio = gradients.ratio(state, column);
            double left = column.energyError(Double.isNaN(ratio) ? column.ratio : ratio);
            error = Math.max(error, left == 0 ? 0 : left / column.scale(column.ratio));
            solutionError =
                    Math.max(solutionError, column.budget(choices.tolerance()).relative(ratio * column.correction));
        }
        return new Certificate.Reading(
                gradients.given(state).stream()
                        .mapToDouble(column -> column.energy)
                        .sum(),
                Double.NaN,
                error,
                state.fresh() && gradients.meets(state, choices.tolerance()),
                state.columns().stream().mapToDouble(column -> column.work / 2).sum(),
                true,
                state.fresh() ? solutionError : Double.NaN);
    }

    @Override
    public Certificate<Columns> certificate(double bound) {
        return new Certificate<>() {
            @Override
            public Reading first(Columns start) {
                gradients.firstState(start);
                Reading first = reading();
                // Before any step nothing is known of the spectrum, so only a start that is exact will do.
                return first.remaining() == 0 ? first : first.with(Double.NaN, Double.NaN, false);
            }

            @Override
            public Reading after(Method.Step<Columns, ?> step) {
                return reading();
            }

            @Override
            public Reading last(Columns x, Reading before) {
                boolean known = !Double.isNaN(
                        gradients.ratio(latest(), latest().columns().get(0)));
                gradients.restart(x, latest().columns());
                Reading end = reading();
                return known
                        ? end.with(end.error(), end.solutionError(), false)
                        : end.with(Double.NaN, Double.NaN, false);
            }

            @Override
            public boolean accepts(Reading reading, double tolerance) {
                return reading.converged() && gradients.meets(latest(), tolerance);
            }

            @Override
            public void note(SavedState<Columns> notes) {
                // The method's state has all that it reads.
            }

            @Override
            public void recall(SavedState<Columns> notes) {
                // Likewise.
            }
        };
    }

    @Override
    public Result<GraphSystem.Answer> conclude(Result<Columns> end) {
        List<Recurrence> given = gradients.given(latest());
        int width = given.size();
        Parts<NodeValues> values = gradients.preconditioner.parts.with(
                end.solution().values(), (own, x) -> own.part().solution(x));
        double residual = given.stream()
                .mapToDouble(column -> column.residual == 0 ? 0 : Math.sqrt(column.residual / column.firstResidual))
                .max()
                .orElseThrow();
        return end.with(new GraphSystem.Answer(values, gradients.unknowns(), residual))
                .withFacts(Map.of(
                        "solver",
                        "approximate-cholesky",
                        "coarse_unknowns",
                        gradients.preconditioner.size(),
                        "right_sides",
                        width));
    }
}
