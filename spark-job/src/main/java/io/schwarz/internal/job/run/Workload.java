package io.schwarz.internal.job.run;

import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.History;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.report.RunReport;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.problem.Splitting;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The steps of a solving command. Reading and posing come before Spark starts, so that bad input is found early. */
public interface Workload {
    /** A run's own files, the main one first, and the figures for its page. */
    record Products(List<Artifact> files, List<Figure> figures) {
        /** Its files and then those of every run, with the summary last. */
        List<Artifact> withRecord(List<Iteration> history, Supplier<Map<String, @Nullable Object>> summary) {
            List<Artifact> all = new ArrayList<>(files);
            all.add(History.of(history));
            all.addAll(RunReport.files(summary, history, figures));
            all.add(RunFolder.summary(all, summary));
            return all;
        }
    }

    /** How a problem was split. */
    record Split(long unknowns, int subdomains, int colours, int coarseUnknowns, Supplier<String> kernels) {
        /** For a problem that was solved whole. Its workload sets the number of unknowns. */
        public static final Split NONE = new Split(0, 1, 1, 0, () -> String.join("+", Kernels.inUse()));

        public static Split of(Engine<?, ?> engine, Result<?> result) {
            Splitting splitting = engine.splitting();
            return new Split(
                    splitting.problem().unknowns(),
                    splitting.subdomains(),
                    splitting.colourCount(),
                    result.choices().levels() == 1 ? 0 : splitting.coarseSize(),
                    engine::kernels);
        }
    }

    /**
     * The outcome of a solve.
     *
     * @param facts further fields of the summary
     * @param options the command's own options, with their defaults filled in
     * @param products makes the files and figures, while the engine is open
     * @param remarks further lines to print at the end
     */
    record Solved(
            Result<?> result,
            long unknowns,
            int subdomains,
            Map<String, @Nullable Object> facts,
            Map<String, @Nullable Object> options,
            Supplier<Products> products,
            List<String> remarks) {
        public Solved withUnknowns(long count) {
            return new Solved(result, count, subdomains, facts, options, products, remarks);
        }

        /** The outcome for a problem that was split into subdomains. */
        public static Solved on(
                Split split, Result<?> result, Map<String, @Nullable Object> options, Supplier<Products> products) {
            Map<String, @Nullable Object> facts = new LinkedHashMap<>();
            facts.put("colours", split.colours());
            facts.put("coarse_unknowns", split.coarseUnknowns());
            facts.put("kernels", split.kernels().get());
            facts.putAll(result.facts());
            return new Solved(result, split.unknowns(), split.subdomains(), facts, options, products, List.of());
        }
    }

    /** The paths of the files that it reads. */
    List<String> files();

    /** The files that it is sure to write in the run's folder, beside those of every run. */
    default List<String> results() {
        return List.of();
    }

    /** The file that it writes outside the run's folder, if any. */
    default @Nullable Location output() {
        return null;
    }

    /** About how many bytes of the result the tasks of a resident engine write themselves. */
    default double bytesFromTasks() {
        return 0;
    }

    /** Whether it needs Spark whatever the engine, and until its files are written. */
    default boolean needsSpark() {
        return false;
    }

    /** Sets up what needs no Spark. This counts as solving. */
    default void pose(Options options, Consumer<String> warnings) {}

    /** Is told the checkpoint format in which the run began, before {@link #load}. */
    default void goOnFrom(int checkpointFormat) {}

    /** Is given a listener for the steps of any long work before the iterations. */
    default void narrate(Consumer<String> listener) {}

    /** Reads what needs Spark. */
    default void load(Session session, Consumer<String> warnings) {}

    /** Once it is loaded, whether a sweep should run it within one task. */
    boolean isSmall();

    /** Offers the solution of a similar case of a sweep as a warm start. */
    default void startFrom(double[] solution) {}

    /** Solves, and returns a supplier of the outcome. The time in that supplier does not count as solving. */
    Supplier<Solved> solve(Session session, Options options, Driver driver, Consumer<String> warnings);
}
