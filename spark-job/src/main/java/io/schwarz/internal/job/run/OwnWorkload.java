package io.schwarz.internal.job.run;

import io.schwarz.ConvexProblem;
import io.schwarz.internal.solvers.driver.Result;
import io.schwarz.internal.solvers.driver.Status;
import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.logistic.Products;
import io.schwarz.internal.solvers.problem.Problem;
import io.schwarz.internal.solvers.sparse.OwnProblem;
import java.util.List;

/** The workload of a user's own energy, which reads and writes no file. */
public final class OwnWorkload extends GraphWorkload {
    private final OwnProblem problem;

    public OwnWorkload(ConvexProblem energy) {
        this.problem = new OwnProblem(energy);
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
    protected Problem problem() {
        return problem;
    }

    @Override
    protected Solved finish(Engine<?> engine, Result<double[]> result) {
        problem.requireMinimum(result.solution(), result.status() == Status.STALLED);
        return Solved.on(engine, result, options, () -> new Products(List.of(), List.of()));
    }
}
