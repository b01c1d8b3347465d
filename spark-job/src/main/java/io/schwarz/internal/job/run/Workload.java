package io.schwarz.internal.job.run;

import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.solvers.driver.Iteration;
import io.schwarz.internal.solvers.driver.Options;
import io.schwarz.internal.solvers.driver.Result;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a solving command does, in the order of these methods. Those before Spark starts find bad input soonest. */
public interface Workload {
    /**
     * What came of it.
     *
     * @param facts further fields of the summary
     * @param options the command's own options, as resolved
     * @param files the main one first
     * @param remarks further closing lines
     */
    record Solved(
            Result<?> result,
            long unknowns,
            int subdomains,
            Map<String, @Nullable Object> facts,
            Map<String, @Nullable Object> options,
            List<Artifact> files,
            List<String> remarks) {}

    /** Whether it needs Spark whatever the engine, and until its files are written. */
    boolean needsSpark();

    /** Sets up what needs no Spark. This counts as solving. */
    default void pose(Options options, Consumer<String> warnings) {}

    /** Reads what needs Spark. */
    default void load(Session session, Consumer<String> warnings) {}

    /** Solves, and returns the way to finish: that no longer counts as solving. */
    Supplier<Solved> solve(
            Session session, Options options, Consumer<Iteration> listener, long startNanos, Consumer<String> warnings);
}
