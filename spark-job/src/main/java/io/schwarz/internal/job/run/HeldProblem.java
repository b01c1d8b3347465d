package io.schwarz.internal.job.run;

import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Enrichment;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import java.util.Optional;

/** A problem that the driver holds, and to which the whole solution returns. */
public interface HeldProblem<A> {
    /** The end of a solve, and how the problem was split for it. */
    record Ending<A>(Workload.Split split, Result<A> result) {}

    /** One whose solution is its last iterate. */
    static HeldProblem<double[]> of(SmoothProblem problem) {
        return new HeldProblem<>() {
            @Override
            public SmoothProblem problem() {
                return problem;
            }

            @Override
            public Result<double[]> conclude(Result<double[]> end) {
                return end;
            }
        };
    }

    SmoothProblem problem();

    /** A way to solve it whole in this process, if there is one that is faster than subdomains. */
    default Optional<Model<?, A>> whole(Options asked) {
        return Optional.empty();
    }

    /** Turns the final iterate into the solution, and may revise the status. */
    Result<A> conclude(Result<double[]> end);

    /** Whether the options leave both the method and the subdomains to us. */
    static boolean isOpen(Options asked) {
        return asked.leavesMethodOpen() && asked.layout().equals(Layout.AUTOMATIC);
    }

    /** Solves it. Unless it {@code mayBeWhole}, it is split even if the options leave that open. */
    default Ending<A> solve(Session session, Options asked, Driver driver, boolean mayBeWhole) {
        boolean open = mayBeWhole && isOpen(asked) && session.mayStayHere();
        Optional<Model<?, A>> whole = open ? whole(asked) : Optional.empty();
        if (whole.isPresent()) {
            session.stayHere();
            return new Ending<>(Workload.Split.NONE, driver.minimise(whole.get()));
        }
        // Where the driver sets the problem up, it can hold the vectors too, so no size makes the engine resident.
        Result<Enrichment.Held<?>> end =
                driver.minimise(session.model(problem(), asked.layoutForMethod(), asked, Integer.MAX_VALUE));
        return new Ending<>(
                Workload.Split.of(end.solution().engine(), end),
                conclude(end.with(end.solution().toArray())));
    }
}
