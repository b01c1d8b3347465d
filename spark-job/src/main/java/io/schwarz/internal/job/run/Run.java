package io.schwarz.internal.job.run;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.OptionNames;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.CheckpointFolder;
import io.schwarz.internal.job.files.Deployment;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.job.files.RunRecord;
import io.schwarz.internal.job.report.RunReport;
import io.schwarz.internal.job.spark.Replay;
import io.schwarz.internal.solvers.runtime.Background;
import io.schwarz.internal.solvers.schwarz.driver.Checkpoint;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A run of a solving command. Bad input leaves no file behind. */
public final class Run {
    /**
     * Spark is started only after this time, so that errors in options and small files are reported at once. If reading
     * takes longer, Spark starts alongside it.
     */
    private static final Duration QUICK_READ = Duration.ofMillis(700);

    private static final int COPIES = 4;
    private static final List<String> OF_EVERY_RUN =
            List.of(RunFolder.SUMMARY, RunReport.FILE, "figures.json", "history.csv");

    private final Job job;
    private final Cluster cluster;
    private final RunFolder folder;
    private final Console console;
    private final long launchNanos;
    private final Inputs inputs;
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Map<String, Double> seconds = new LinkedHashMap<>(Map.of("startup", 0.0));

    /** Times count from {@code launchNanos}, when the process began. */
    public Run(Job job, Cluster cluster, RunFolder folder, Console console, long launchNanos) {
        this.job = job;
        this.cluster = cluster;
        this.folder = folder;
        this.console = console;
        this.launchNanos = launchNanos;
        this.inputs = new Inputs(cluster.settings());
    }

    /** Reads, solves and writes. */
    public Status execute() throws IOException {
        Integer every = job.values().whole("checkpoint-every");
        if (every != null && every < 1) {
            throw OptionValues.invalid("checkpoint-every", "at least 1", every.toString());
        }
        Options options = job.options();
        warnings.addAll(cluster.warnings());
        Deployment deployment = Deployment.current(cluster.settings());
        warnings.addAll(deployment.warnings(folder.location()));
        long begun = System.nanoTime();
        CompletableFuture<?> preloaded = Session.preload(cluster);
        CompletableFuture<Workload> reading = Background.start(() -> {
            Workload read = job.read(inputs, warnings::add);
            read.files().forEach(path -> folder.spare(inputs.location(path)));
            Optional.ofNullable(read.output()).ifPresent(file -> {
                deployment.requireLasting(file, "OUTPUT");
                folder.claim(file);
            });
            seconds.put("read", since(begun));
            return read;
        });

        try (folder;
                Progress progress = new Progress(console, !job.values().flag("quiet"), launchNanos);
                Session session = new Session(cluster, "schwarz " + job.command());
                Interruption interruption = new Interruption()) {
            progress.step("reading the input");
            if (Deployment.current().isYarn() || !Background.endsWithin(reading, QUICK_READ)) {
                preloaded.join();
                session.start(false);
            }
            Workload workload = Background.result(reading);
            long posing = System.nanoTime();
            workload.narrate(progress::step);
            progress.step("checking the problem");
            workload.pose(options, warnings::add);
            progress.step("starting Spark");
            seconds.put("solve", since(posing));
            preloaded.join();
            session.start(workload.needsSpark());
            seconds.put(
                    "startup",
                    since(launchNanos)
                            - seconds.values().stream()
                                    .mapToDouble(Double::doubleValue)
                                    .sum());
            CheckpointFolder checkpoints = new CheckpointFolder(
                    folder,
                    () -> job.identity(workload, inputs, session),
                    every,
                    interruption::isRequested,
                    iteration -> interruption.stopIfRequested(iteration, folder));
            folder.prepare(Stream.concat(OF_EVERY_RUN.stream(), workload.results().stream())
                    .toList());
            warnings.addAll(session.warnings());
            session.beforeResident(
                    () -> requireShared(session, workload, every != null || checkpoints.latest() != null));
            try {
                resume(checkpoints);
                workload.goOnFrom(checkpoints.begunIn());
                return Replay.of(
                        () -> attempt(workload, session, checkpoints, interruption, progress),
                        () -> warnings.add(
                                "An executor was lost with its vectors, so the iterations since the last checkpoint were repeated."));
            } catch (InputException e) {
                folder.abandon();
                throw e;
            } catch (Throwable failure) {
                session.keepLog(folder);
                throw failure;
            }
        }
    }

    private void resume(CheckpointFolder checkpoints) throws IOException {
        boolean asked = job.values().flag("resume");
        boolean resumed = (asked || (folder.isInherited() && checkpoints.isOwn())) && checkpoints.resume();
        if (folder.isInherited()) {
            warnings.add("An earlier attempt of the application was lost, and this one "
                    + (resumed ? "went on from its checkpoint." : "began at the start."));
        } else if (asked && !resumed) {
            warnings.add(folder + " holds no checkpoint, so the run begins at the start.");
        }
    }

    /**
     * Executors must see the folder to write checkpoints, or a result that the driver could not hold {@link #COPIES}
     * times.
     */
    private void requireShared(Session session, Workload workload, boolean checkpoints) {
        if (!cluster.isLocal() && (checkpoints || !Memory.holds(COPIES * workload.bytesFromTasks()))) {
            folder.requireShared(
                    session::allSee, checkpoints ? "its checkpoints" : "a result that is too large for the driver");
        }
    }

    private static double since(long nanos) {
        return (System.nanoTime() - nanos) / 1e9;
    }

    private Status attempt(
            Workload workload,
            Session session,
            CheckpointFolder checkpoints,
            Interruption interruption,
            Progress progress)
            throws IOException {
        session.closeEngines();
        progress.step("reading the input");
        long begun = System.nanoTime();
        workload.load(session, warnings::add);
        seconds.merge("read", since(begun), Double::sum);
        interruption.listen(console);
        long solveStart = System.nanoTime() - (long) (1e9 * seconds.getOrDefault("solve", 0.0));
        Supplier<Workload.Solved> finish;
        Checkpoint saved = checkpoints.latest();
        Options options = saved == null ? job.options() : job.options().resuming(saved.options());
        try {
            progress.step("setting up");
            Driver driver = new Driver(row -> progress.show(row, options), solveStart, checkpoints);
            finish = workload.solve(session, options, driver, warnings::add);
        } finally {
            seconds.put("solve", since(solveStart));
        }
        progress.step("writing the result");
        Workload.Solved solved = finish.get();
        Workload.Products products = solved.products().get();

        CompletableFuture<?> stopped =
                CompletableFuture.runAsync(workload.needsSpark() || session.isResident() ? () -> {} : session::stop);
        Supplier<Map<String, @Nullable Object>> summary =
                () -> summary(solved, session, products.files().get(0));
        List<Artifact> files = products.withRecord(solved.result().history(), summary);
        folder.publish(files);
        checkpoints.tidy(solved.result().status().isSuccess());
        stopped.join();
        session.keepLog(folder);
        progress.close();
        warnings.forEach(warning -> console.err().println("Warning: " + OptionNames.asFlags(warning)));
        console.out().println(new RunRecord(summary.get(), List.of()).sentence() + "\n" + Verdict.of(solved.result()));
        solved.remarks().forEach(console.out()::println);
        console.out().println(folder.listing(files));
        return solved.result().status();
    }

    private Map<String, @Nullable Object> summary(Workload.Solved solved, Session session, Artifact main) {
        seconds.put("total", since(launchNanos));
        Map<String, @Nullable Object> fields = job.summary(solved, session, seconds, warnings, OptionNames::asFlags);
        Map<String, @Nullable Object> all = new RunRecord(fields, List.of()).section("options");
        all.put("master", session.master());
        // The values may be credentials.
        all.put("conf", new TreeSet<>(cluster.settings().keySet()));
        all.put("out", folder.toString());
        all.put("checkpoint_every", job.values().whole("checkpoint-every"));
        all.put("resume", job.values().flag("resume"));

        fields.put("result", main.path());
        return fields;
    }
}
