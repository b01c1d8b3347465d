package io.schwarz.internal.job.run;

import io.schwarz.ConvexProblem;
import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.solvers.models.custom.CustomProblem;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The workload of a user's own energy, which reads and writes no file. */
public final class OwnWorkload implements Workload {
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
    public Supplier<Solved> solve(Session session, Options asked, Driver driver, Consumer<String> warnings) {
        HeldProblem.Ending<double[]> ending = HeldProblem.of(problem).solve(session, asked, driver, false);
        problem.requireMinimum(ending.result().solution(), ending.result().status() == Status.STALLED);
        Solved solved = Solved.on(ending.split(), ending.result(), Map.of(), () -> new Products(List.of(), List.of()));
        return () -> solved;
    }
}
