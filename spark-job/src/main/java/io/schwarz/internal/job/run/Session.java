package io.schwarz.internal.job.run;

import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.job.files.Fingerprint;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.job.spark.BroadcastEngine;
import io.schwarz.internal.job.spark.Jobs;
import io.schwarz.internal.job.spark.Parcel;
import io.schwarz.internal.job.spark.ResidentEngine;
import io.schwarz.internal.job.spark.SparkRowEngine;
import io.schwarz.internal.job.table.Table;
import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.engine.RowEngine;
import io.schwarz.internal.solvers.engine.ThreadsEngine;
import io.schwarz.internal.solvers.engine.ThreadsRowEngine;
import io.schwarz.internal.solvers.problem.Splitting;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** The running means of a cluster: a Spark context with its log, unless nothing needs one. */
public final class Session implements AutoCloseable {
    /** What an entry costs a driver that holds the vectors and their broadcasts. */
    private static final double BROADCAST_BYTES = 200;

    /** The most entries in a slab, so that a task's few vectors are a few hundred megabytes. */
    private static final int SLAB_ENTRIES = 12_000_000;

    private final Cluster cluster;
    private final @Nullable ContextSession spark;
    private final List<Runnable> closers = new ArrayList<>();
    private Cluster.EngineName running;

    public Session(Cluster cluster, String name, boolean needsSpark) throws IOException {
        this.cluster = cluster;
        this.running = cluster.engine() == Cluster.EngineName.AUTO ? Cluster.EngineName.BROADCAST : cluster.engine();
        this.spark = needsSpark || !usesThreads(cluster) ? ContextSession.start(cluster, name) : null;
    }

    private static boolean usesThreads(Cluster cluster) {
        return cluster.engine() == Cluster.EngineName.THREADS;
    }

    /** Begins, on another thread, the part of starting that has no effect but to load Spark's code. */
    static CompletableFuture<?> preload(Cluster cluster) {
        return usesThreads(cluster) ? CompletableFuture.completedFuture(cluster) : ContextSession.preload();
    }

    public JavaSparkContext context() {
        return Objects.requireNonNull(spark).context();
    }

    public Table table(String path, Set<String> named) {
        return Table.open(context(), path, cluster.settings(), named);
    }

    /** An engine that stays open with the session. {@code auto} is resident from some size, or if the driver is too small. */
    Engine<?> engine(Splitting splitting, int residentFrom) {
        if (usesThreads(cluster)) {
            return new ThreadsEngine(
                    splitting, splitting.tasksFor(Runtime.getRuntime().availableProcessors()));
        }
        int size = splitting.problem().size();
        int cores = context().defaultParallelism();
        if (cluster.engine() == Cluster.EngineName.AUTO) {
            boolean large = size >= residentFrom || (!cluster.isLocal() && !Memory.holds(BROADCAST_BYTES * size));
            running = large ? Cluster.EngineName.RESIDENT : Cluster.EngineName.BROADCAST;
        }
        Engine<?> engine = isResident()
                ? new ResidentEngine(
                        context(), splitting, splitting.tasksFor(cores) * (1 + size / cores / SLAB_ENTRIES))
                : new BroadcastEngine(context(), splitting, splitting.tasksFor(cores));
        closers.add(engine::close);
        return engine;
    }

    boolean isResident() {
        return running == Cluster.EngineName.RESIDENT;
    }

    /** The engine that ran last. */
    String engineName() {
        return running.toString();
    }

    void closeEngines() {
        closers.forEach(Runnable::run);
        closers.clear();
    }

    /** Executors do the work where they read the files anyway, and it is worth a job. */
    List<Long> checksums(List<Fingerprint.Range> ranges, boolean onExecutors) {
        return onExecutors && ranges.size() > 4
                ? Jobs.run(
                        context().parallelize(ranges.stream().map(Parcel::new).toList(), ranges.size()),
                        range -> range.value().checksum())
                : ranges.stream().map(Fingerprint.Range::checksum).toList();
    }

    RowEngine engine(JavaRDD<RowBlock> blocks, int width) {
        SparkRowEngine engine = new SparkRowEngine(blocks, width);
        if (!usesThreads(cluster)) {
            return engine;
        }
        try (engine) {
            return new ThreadsRowEngine(engine.collect());
        }
    }

    @Nullable
    String master() {
        return spark == null ? null : context().master();
    }

    /** Gives up the cluster. */
    void stop() {
        if (spark != null) {
            spark.context().stop();
        }
    }

    /** Stops, and adds Spark's log to the folder. */
    void keepLog(RunFolder folder) {
        if (spark != null) {
            stop();
            try {
                folder.add(spark.log().artifact());
            } catch (IOException full) {
                return; // the result, or the failure that is being reported, matters more
            }
        }
    }

    @Override
    public void close() throws IOException {
        if (spark != null) {
            stop();
            spark.log().close();
        }
    }
}
