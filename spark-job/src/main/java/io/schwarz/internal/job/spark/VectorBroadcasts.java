package io.schwarz.internal.job.spark;

import io.schwarz.internal.solvers.runtime.Doubles;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** The broadcasts of the vectors that recent jobs read. Vectors never change, so one that is read again is not sent again. */
final class VectorBroadcasts implements AutoCloseable {
    /** A broadcast is destroyed when so many jobs in a row have not read it. */
    private static final int IDLE_JOBS = 2;

    private record Sent(Broadcast<Doubles> broadcast, long lastJob) {}

    private final JavaSparkContext context;
    private final Map<double[], Sent> sent = new IdentityHashMap<>();
    private final List<double[]> inUse = new ArrayList<>();
    private long job;

    VectorBroadcasts(JavaSparkContext context) {
        this.context = context;
    }

    /** Runs a job beside others. Its broadcasts last until it ends, however many jobs begin meanwhile. */
    <R> R during(List<double[]> vectors, Function<List<Broadcast<Doubles>>, R> work) {
        List<Broadcast<Doubles>> broadcasts;
        synchronized (this) {
            inUse.addAll(vectors);
            broadcasts = forJob(vectors);
        }
        try {
            return work.apply(broadcasts);
        } finally {
            synchronized (this) {
                vectors.forEach(inUse::remove);
            }
        }
    }

    /** The broadcasts of the next job's inputs. */
    private List<Broadcast<Doubles>> forJob(List<double[]> vectors) {
        job++;
        List<Broadcast<Doubles>> broadcasts = new ArrayList<>();
        for (double[] vector : vectors) {
            Sent known = sent.get(vector);
            Broadcast<Doubles> broadcast = known == null ? context.broadcast(new Doubles(vector)) : known.broadcast;
            sent.put(vector, new Sent(broadcast, job));
            broadcasts.add(broadcast);
        }
        destroyUpTo(job - IDLE_JOBS, false);
        return broadcasts;
    }

    private void destroyUpTo(long lastJob, boolean wait) {
        for (Iterator<Sent> all = sent.values().iterator(); all.hasNext(); ) {
            Sent next = all.next();
            if (next.lastJob <= lastJob && inUse.stream().noneMatch(vector -> sent.get(vector) == next)) {
                next.broadcast.destroy(wait);
                all.remove();
            }
        }
    }

    @Override
    public void close() {
        // A removal that is still under way when the context stops prints a stack trace.
        destroyUpTo(job, true);
    }
}
