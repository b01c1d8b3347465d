package io.schwarz.internal.job.run;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where a run's work is done.
 *
 * @param master Spark's master, or null for that of spark-submit, and without it all cores of this machine
 * @param settings further settings of Spark
 */
public record Cluster(EngineName engine, @Nullable String master, Map<String, String> settings) {
    /** The engines by name. */
    public enum EngineName {
        AUTO,
        BROADCAST,
        THREADS;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Cluster {
        engine = engine == EngineName.AUTO ? EngineName.BROADCAST : engine;
    }

    List<String> warnings() {
        boolean unused = engine == EngineName.THREADS && master != null;
        return unused ? List.of("--master has no effect on the engine threads.") : List.of();
    }
}
