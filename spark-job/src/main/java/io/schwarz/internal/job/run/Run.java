package io.schwarz.internal.job.run;

import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.History;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.job.files.Summary;
import io.schwarz.internal.solvers.driver.Driver;
import io.schwarz.internal.solvers.driver.Options;
import io.schwarz.internal.solvers.driver.Result;
import io.schwarz.internal.solvers.driver.Status;
import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.problem.Splitting;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run of a solving command. All that can be wrong with the input is found before Spark starts or a file is made.
 *
 * @param quiet whether to show no progress
 */
public record Run(String command, Options options, Cluster cluster, RunFolder folder, boolean quiet) {
    /** Reads, solves and writes. Times count from {@code launchNanos}, when the process began. */
    public Status execute(Supplier<Workload> reader, Console console, long launchNanos) throws IOException {
        long begun = System.nanoTime();
        CompletableFuture<?> preloaded = Session.preload(cluster);
        Workload workload = reader.get();
        long read = System.nanoTime() - begun;
        Splitting splitting = workload.pose().split(options.layout());
        long split = System.nanoTime() - begun - read;
        List<String> warnings = Stream.of(workload.warnings(), options.warnings(splitting), cluster.warnings())
                .flatMap(List::stream)
                .toList();
        preloaded.join();
        try (Session session = Session.start(cluster, "schwarz " + command)) {
            folder.prepare();
            warnings.forEach(warning -> console.err().println("Warning: " + warning));
            long solveStart = System.nanoTime() - split;
            Result<double[]> result;
            String kernels;
            try (Engine<double[]> engine = session.engine(splitting);
                    Progress progress = new Progress(console, options)) {
                result = Driver.minimise(engine, options, quiet ? row -> {} : progress, solveStart);
                kernels = engine.kernels();
            } catch (Throwable failure) {
                session.keepLog(folder);
                throw failure;
            }
            Map<String, Double> seconds = new LinkedHashMap<>();
            seconds.put("startup", (solveStart - launchNanos - read) / 1e9);
            seconds.put("read", read / 1e9);
            double solve = (System.nanoTime() - solveStart) / 1e9;
            seconds.put("solve", solve);
            CompletableFuture<?> stopped = CompletableFuture.runAsync(session::stop);
            List<Artifact> files = new ArrayList<>(workload.artifacts(splitting.problem(), result.solution()));
            files.add(History.of(result.history()));
            Summary summary = new Summary(
                    command,
                    result,
                    splitting,
                    cluster.engine().toString(),
                    kernels,
                    files.get(0).name(),
                    allOptions(workload, result, session),
                    warnings);
            files.add(summary.artifact(() -> {
                seconds.put("total", (System.nanoTime() - launchNanos) / 1e9);
                return seconds;
            }));
            folder.publish(files);
            stopped.join();
            session.keepLog(folder);
            console.out().println(Verdict.of(result, splitting, solve));
            console.out()
                    .println("Files in " + folder + ": "
                            + files.stream().map(Artifact::name).collect(Collectors.joining(", ")));
            return result.status();
        }
    }

    private Map<String, @Nullable Object> allOptions(Workload workload, Result<?> result, Session session) {
        Map<String, @Nullable Object> all = new LinkedHashMap<>(workload.options());
        all.putAll(result.options().byName());
        all.put("engine", cluster.engine().toString());
        all.put("master", session.master());
        // The values may be credentials.
        all.put("conf", new TreeSet<>(cluster.settings().keySet()));
        all.put("out", folder.toString());
        return all;
    }
}
