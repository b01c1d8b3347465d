package io.schwarz.internal.job.run;

import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.solvers.driver.Driver;
import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.linear.Dense;
import io.schwarz.internal.solvers.model.Options;
import io.schwarz.internal.solvers.model.Result;
import io.schwarz.internal.solvers.model.SubdomainModel;
import io.schwarz.internal.solvers.problem.Piece;
import io.schwarz.internal.solvers.problem.SmoothProblem;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the workloads on graphs share: a problem that the driver holds, and whose whole solution it gets back. */
public abstract class GraphWorkload<A> implements Workload {
    /** Where the driver sets the problem up, it can hold the vectors too. */
    private static final int RESIDENT_FROM = Integer.MAX_VALUE;

    protected final Map<String, @Nullable Object> options = new LinkedHashMap<>();
    private @Nullable SmoothProblem posed;

    /** Checks the data, and sets the problem up. */
    protected abstract SmoothProblem problem();

    /** The model's last word on the whole vector. */
    protected abstract Result<A> conclude(Result<double[]> end);

    /** Adds the files, and any further fields of the summary. */
    protected abstract Solved finish(Engine<?, ?> engine, Result<A> result);

    @Override
    public final void pose(Options asked, Consumer<String> warnings) {
        posed = problem();
    }

    @Override
    public final Supplier<Solved> solve(Session session, Options asked, Driver driver, Consumer<String> warnings) {
        Engine<Piece, ?> engine = session.engine(Objects.requireNonNull(posed), asked.layout(), asked, RESIDENT_FROM);
        Solved solved = finish(engine, driver.minimise(SubdomainModel.gathered(engine, asked, this::conclude)));
        return () -> solved;
    }

    /** The entries of a vector that are largest in size. */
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
