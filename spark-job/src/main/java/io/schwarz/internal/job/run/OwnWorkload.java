package io.schwarz.internal.job.run;

import io.schwarz.ConvexProblem;
import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.solvers.models.custom.CustomProblem;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The workload of a user's own energy, which reads and writes no file. */
public final class OwnWorkload extends GraphWorkload<double[]> {
    /** Up to so many entries of the Hessian, a case of a sweep runs as one task. */
    private static final int SMALL_VALUES = 500_000;

    private final CustomProblem problem;

    private OwnWorkload(ConvexProblem energy) {
        this.problem = new CustomProblem(energy);
    }

    /** The job that minimises an energy with the default options. */
    public static Job job(ConvexProblem energy) {
        return new Job(
                "minimise", new OptionValues(Map.of()), 1e-10, (values, inputs, warnings) -> new OwnWorkload(energy));
    }

    /** Returns the name if it is an option of that job, and else refuses it. */
    public static String option(Job job, String name) {
        Set<String> known = job.options().byName().keySet();
        if (!known.contains(name) && !name.equals("engine")) {
            throw new InputException(
                    "There is no option '" + name + "'. The options are " + String.join(", ", known) + " and engine.");
        }
        return name;
    }

    @Override
    public List<String> files() {
        return List.of();
    }

    @Override
    public boolean isSmall() {
        return problem.storedValues() <= SMALL_VALUES;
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
