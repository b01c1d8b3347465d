package io.schwarz.internal.job.run;

import io.schwarz.ConvexProblem;
import io.schwarz.internal.solvers.models.custom.CustomProblem;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import java.util.List;

/** The workload of a user's own energy, which reads and writes no file. */
public final class OwnWorkload extends GraphWorkload<double[]> {
    private final CustomProblem problem;

    public OwnWorkload(ConvexProblem energy) {
        this.problem = new CustomProblem(energy);
    }

    @Override
    public List<String> files() {
        return List.of();
    }

    @Override
    public boolean isSmall() {
        return false;
    }

    @Override
    protected SmoothProblem problem() {
        return problem;
    }

    @Override
    protected Solved finish(Split split, Result<double[]> result) {

        return Solved.on(split, result, options, () -> new Products(List.of(), List.of()));
    }

    @Override
    protected Result<double[]> conclude(Result<double[]> end) {
        problem.requireMinimum(end.solution(), end.status() == Status.STALLED);
        return end;
    }
}
