package io.schwarz.internal.job.run;

import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.solvers.driver.Driver;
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
     * @param files makes the files, the main one first, while the engine is open
     * @param remarks further closing lines
     */
    record Solved(
            Result<?> result,
            long unknowns,
            int subdomains,
            Map<String, @Nullable Object> facts,
            Map<String, @Nullable Object> options,
            Supplier<List<Artifact>> files,
            List<String> remarks) {}

    /** The options whose values are files that it reads. */
    List<String> fileOptions();

    /** The file that it writes outside the run's folder, if any. */
    default @Nullable Location output() {
        return null;
    }

    /** Whether it needs Spark whatever the engine, and until its files are written. */
    default boolean needsSpark() {
        return false;
    }

    /** Sets up what needs no Spark. This counts as solving. */
    default void pose(Options options, Consumer<String> warnings) {}

    /** Reads what needs Spark. */
    default void load(Session session, Consumer<String> warnings) {}

    /** Solves, and returns the way to finish: that no longer counts as solving. */
    Supplier<Solved> solve(Session session, Options options, Driver driver, Consumer<String> warnings);
}
