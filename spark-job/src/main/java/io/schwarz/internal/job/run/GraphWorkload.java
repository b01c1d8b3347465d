package io.schwarz.internal.job.run;

import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.solvers.driver.Driver;
import io.schwarz.internal.solvers.driver.Options;
import io.schwarz.internal.solvers.driver.Result;
import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.linear.Dense;
import io.schwarz.internal.solvers.problem.Problem;
import io.schwarz.internal.solvers.problem.Splitting;
import io.schwarz.internal.solvers.space.BlockVectors;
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
public abstract class GraphWorkload implements Workload {
    /** The driver holds the graph anyway, so the resident engine is used only when it is asked for. */
    private static final int RESIDENT_FROM = Integer.MAX_VALUE;

    protected final Map<String, @Nullable Object> options = new LinkedHashMap<>();
    private @Nullable Splitting splitting;

    /** Checks the data, and sets the problem up. */
    protected abstract Problem problem();

    /** The answer that a result stands for, with any further fields of the summary added. */
    protected abstract Solved finish(Engine<?> engine, Result<double[]> result);

    @Override
    public final void pose(Options asked, Consumer<String> warnings) {
        splitting = problem().split(asked.layout());
        asked.warnings(asked.resolved(splitting)).forEach(warnings);
    }

    @Override
    public final Supplier<Solved> solve(Session session, Options asked, Driver driver, Consumer<String> warnings) {
        return solve(session.engine(Objects.requireNonNull(splitting), asked, RESIDENT_FROM), asked, driver);
    }

    private <V> Supplier<Solved> solve(Engine<V> engine, Options asked, Driver driver) {
        Result<V> result = driver.minimise(engine, asked);
        Solved solved = finish(engine, result.with(new BlockVectors<>(engine).toArray(result.solution())));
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
