package io.schwarz.internal.job.run;

import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.method.Setting;
import io.schwarz.internal.solvers.schwarz.model.Enrichment;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The base of workloads whose problem is held by the driver, and whose whole solution returns to it. */
public abstract class GraphWorkload<A> implements Workload {
    /** Where the driver sets the problem up, it can hold the vectors too. */
    private static final int RESIDENT_FROM = Integer.MAX_VALUE;

    protected final Map<String, @Nullable Object> options = new LinkedHashMap<>();
    /** Whether the run resumes a checkpoint of format 1, which always used subdomains. */
    private boolean onSubdomains;

    /** Checks the data. */
    protected void check() {}

    protected abstract SmoothProblem problem();

    /** A way to solve it whole in this process, if there is one that is faster than subdomains. */
    protected Optional<Model<?, A>> whole(Options asked) {
        return Optional.empty();
    }

    /** Turns the final iterate into the solution, and may revise the status. */
    protected abstract Result<A> conclude(Result<double[]> end);

    /** Adds the files, and any further fields of the summary. */
    protected abstract Solved finish(Split split, Result<A> result);

    @Override
    public final void pose(Options asked, Consumer<String> warnings) {
        check();
    }

    @Override
    public final void goOnFrom(int checkpointFormat) {
        onSubdomains = checkpointFormat == 1;
    }

    @Override
    public final Supplier<Solved> solve(Session session, Options asked, Driver driver, Consumer<String> warnings) {
        boolean open = asked.isAutomatic()
                && asked.layout().equals(Layout.AUTOMATIC)
                && Setting.ALL.stream().noneMatch(asked::has)
                && !onSubdomains
                && session.mayStayHere();
        Optional<Model<?, A>> whole = open ? whole(asked) : Optional.empty();
        Solved solved;
        if (whole.isPresent()) {
            session.stayHere();
            solved = finish(Split.NONE, driver.minimise(whole.get()));
        } else {
            Result<Enrichment.Held<?>> end =
                    driver.minimise(session.model(problem(), asked.layoutForMethod(), asked, RESIDENT_FROM));
            solved = finish(
                    Split.of(end.solution().engine(), end),
                    conclude(end.with(end.solution().toArray())));
        }
        return () -> solved;
    }

    /** A bar chart of the entries of largest magnitude. */
    protected static List<Figure> largest(String title, String caption, double[] values, IntFunction<String> names) {
        int[] places = Dense.largest(values, values.length, 12);
        return places.length == 0
                ? List.of()
                : List.of(Figure.bars(
                        title,
                        caption,
                        Arrays.stream(places).mapToObj(names).toList(),
                        Arrays.stream(places).mapToObj(i -> values[i]).toList()));
    }
}
