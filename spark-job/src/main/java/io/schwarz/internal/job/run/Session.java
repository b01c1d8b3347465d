package io.schwarz.internal.job.run;

import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.engine.ThreadsEngine;
import io.schwarz.internal.solvers.problem.Splitting;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The running means of a cluster: a Spark context with its log, or nothing at all for threads. */
sealed interface Session extends AutoCloseable permits Session.Threads, ContextSession {
    static Session start(Cluster cluster, String name) throws IOException {
        return cluster.engine() == Cluster.EngineName.THREADS ? new Threads() : ContextSession.start(cluster, name);
    }

    Engine<double[]> engine(Splitting splitting);

    /** Spark's master, if there is one. */
    @Nullable
    String master();

    /** Stops the session, and adds its log to the folder. */
    void keepLog(RunFolder folder) throws IOException;

    @Override
    void close() throws IOException;

    record Threads() implements Session {
        @Override
        public Engine<double[]> engine(Splitting splitting) {
            return new ThreadsEngine(splitting, Runtime.getRuntime().availableProcessors());
        }

        @Override
        public @Nullable String master() {
            return null;
        }

        @Override
        public void keepLog(RunFolder folder) {
            // There is none.
        }

        @Override
        public void close() {
            // Nothing was started.
        }
    }
}
