package io.schwarz.internal.job.spark;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** The broadcasts of the vectors that recent jobs read. Vectors never change, so one that is read again is not sent again. */
final class VectorBroadcasts implements AutoCloseable {
    /** A broadcast is destroyed when so many jobs in a row have not read it. */
    private static final int IDLE_JOBS = 2;

    private record Sent(Broadcast<double[]> broadcast, long lastJob) {}

    private final JavaSparkContext context;
    private final Map<double[], Sent> sent = new IdentityHashMap<>();
    private long job;

    VectorBroadcasts(JavaSparkContext context) {
        this.context = context;
    }

    /** The broadcasts of the next job's inputs. */
    List<Broadcast<double[]>> forJob(List<double[]> vectors) {
        job++;
        List<Broadcast<double[]>> broadcasts = new ArrayList<>();
        for (double[] vector : vectors) {
            Sent known = sent.get(vector);
            Broadcast<double[]> broadcast = known == null ? context.broadcast(vector) : known.broadcast;
            sent.put(vector, new Sent(broadcast, job));
            broadcasts.add(broadcast);
        }
        destroyUpTo(job - IDLE_JOBS);
        return broadcasts;
    }

    private void destroyUpTo(long lastJob) {
        for (Iterator<Sent> all = sent.values().iterator(); all.hasNext(); ) {
            Sent next = all.next();
            if (next.lastJob <= lastJob) {
                next.broadcast.destroy();
                all.remove();
            }
        }
    }

    @Override
    public void close() {
        destroyUpTo(job);
    }
}
