package io.schwarz.internal.job.run;

import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.engine.ThreadsEngine;
import io.schwarz.internal.solvers.problem.Splitting;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The running means of a cluster: a Spark context with its log, or nothing at all for threads. */
sealed interface Session extends AutoCloseable permits Session.Threads, ContextSession {
    /** Begins, on another thread, the part of starting that has no effect but to load Spark's code. */
    static CompletableFuture<?> preload(Cluster cluster) {
        return cluster.engine() == Cluster.EngineName.THREADS
                ? CompletableFuture.completedFuture(cluster)
                : ContextSession.preload();
    }

    static Session start(Cluster cluster, String name) throws IOException {
        return cluster.engine() == Cluster.EngineName.THREADS ? new Threads() : ContextSession.start(cluster, name);
    }

    Engine<double[]> engine(Splitting splitting);

    /** Spark's master, if there is one. */
    @Nullable
    String master();

    /** Gives up the cluster. */
    void stop();

    /** Stops the session, and adds its log to the folder. */
    void keepLog(RunFolder folder) throws IOException;

    @Override
    void close() throws IOException;

    record Threads() implements Session {
        @Override
        public Engine<double[]> engine(Splitting splitting) {
            return new ThreadsEngine(
                    splitting, splitting.tasksFor(Runtime.getRuntime().availableProcessors()));
        }

        @Override
        public @Nullable String master() {
            return null;
        }

        @Override
        public void stop() {
            // Nothing was started.
        }

        @Override
        public void keepLog(RunFolder folder) {
            // There is none.
        }

        @Override
        public void close() {
            stop();
        }
    }
}
