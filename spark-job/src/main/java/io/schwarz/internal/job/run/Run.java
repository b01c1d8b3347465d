package io.schwarz.internal.job.run;

import io.schwarz.InputException;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.History;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.job.files.Summary;
import io.schwarz.internal.solvers.driver.Options;
import io.schwarz.internal.solvers.driver.Status;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run of a solving command. Bad input leaves no file behind.
 *
 * @param quiet whether to show no progress
 */
public record Run(String command, Options options, Cluster cluster, RunFolder folder, boolean quiet) {
    /** Reads, solves and writes. Times count from {@code launchNanos}, when the process began. */
    public Status execute(Function<Consumer<String>, Workload> reader, Console console, long launchNanos)
            throws IOException {
        Set<String> warnings = new LinkedHashSet<>(cluster.warnings());
        long begun = System.nanoTime();
        CompletableFuture<?> preloaded = Session.preload(cluster);
        Workload workload = reader.apply(warnings::add);
        long read = System.nanoTime() - begun;
        workload.pose(options, warnings::add);
        long posed = System.nanoTime() - begun - read;
        preloaded.join();
        try (Session session = new Session(cluster, "schwarz " + command, workload.needsSpark())) {
            long started = System.nanoTime();
            Map<String, Double> seconds = new LinkedHashMap<>();
            seconds.put("startup", (started - launchNanos - read - posed) / 1e9);
            Workload.Solved solved;
            folder.prepare();
            try (Progress progress = new Progress(console, options)) {
                workload.load(session, warnings::add);
                seconds.put("read", (read + System.nanoTime() - started) / 1e9);
                long solveStart = System.nanoTime() - posed;
                Supplier<Workload.Solved> finish =
                        workload.solve(session, options, quiet ? row -> {} : progress, solveStart, warnings::add);
                seconds.put("solve", (System.nanoTime() - solveStart) / 1e9);
                solved = finish.get();
            } catch (InputException e) {
                folder.abandon();
                throw e;
            } catch (Throwable failure) {
                session.keepLog(folder);
                throw failure;
            }
            warnings.forEach(warning -> console.err().println("Warning: " + warning));
            CompletableFuture<?> stopped = CompletableFuture.runAsync(workload.needsSpark() ? () -> {} : session::stop);
            List<Artifact> files = new ArrayList<>(solved.files());
            files.add(History.of(solved.result().history()));
            files.add(Summary.of(command, () -> {
                seconds.put("total", (System.nanoTime() - launchNanos) / 1e9);
                return summary(solved, session, seconds, warnings);
            }));
            folder.publish(files);
            stopped.join();
            session.keepLog(folder);
            console.out().println(Verdict.of(solved, Objects.requireNonNull(seconds.get("solve"))));
            solved.remarks().forEach(console.out()::println);
            console.out().println(folder.listing(files));
            return solved.result().status();
        }
    }

    private Map<String, @Nullable Object> summary(
            Workload.Solved solved, Session session, Map<String, Double> seconds, Set<String> warnings) {
        Map<String, @Nullable Object> all = new LinkedHashMap<>();
        Stream.of(solved.options(), solved.result().options().byName())
                .forEach(some -> some.forEach((name, value) -> all.put(name.replace('-', '_'), value)));
        all.put("engine", cluster.engine().toString());
        all.put("master", session.master());
        // The values may be credentials.
        all.put("conf", new TreeSet<>(cluster.settings().keySet()));
        all.put("out", folder.toString());
        Map<String, @Nullable Object> fields = Summary.fields(solved.result());
        fields.put("unknowns", solved.unknowns());
        fields.put("subdomains", solved.subdomains());
        fields.putAll(solved.facts());
        fields.put("engine", cluster.engine().toString());
        fields.put("result", solved.files().get(0).name());
        fields.put("seconds", seconds);
        fields.put("options", all);
        fields.put("warnings", warnings);
        return fields;
    }
}
