package io.schwarz.internal.job.run;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.job.spark.BroadcastEngine;
import io.schwarz.internal.job.spark.SparkRowEngine;
import io.schwarz.internal.job.table.Table;
import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.engine.RowEngine;
import io.schwarz.internal.solvers.engine.ThreadsEngine;
import io.schwarz.internal.solvers.engine.ThreadsRowEngine;
import io.schwarz.internal.solvers.problem.Splitting;
import java.io.IOException;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** The running means of a cluster: a Spark context with its log, unless nothing needs one. */
public final class Session implements AutoCloseable {
    private final Cluster cluster;
    private final @Nullable ContextSession spark;

    public Session(Cluster cluster, String name, boolean needsSpark) throws IOException {
        this.cluster = cluster;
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

    Engine<double[]> engine(Splitting splitting) {
        return usesThreads(cluster)
                ? new ThreadsEngine(
                        splitting, splitting.tasksFor(Runtime.getRuntime().availableProcessors()))
                : new BroadcastEngine(
                        context(), splitting, splitting.tasksFor(context().defaultParallelism()));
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
    void keepLog(RunFolder folder) throws IOException {
        if (spark != null) {
            stop();
            folder.add(spark.log().artifact());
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
