package io.schwarz.internal.job.run;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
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
        RESIDENT,
        THREADS;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static Cluster read(OptionValues values) {
        Map<String, String> settings = new LinkedHashMap<>();
        for (String setting : values.all("conf")) {
            int equals = setting.indexOf('=');
            if (equals < 1) {
                throw new InputException("--conf must be KEY=VALUE, but is '" + setting + "'.");
            }
            settings.put(setting.substring(0, equals), setting.substring(equals + 1));
        }
        return new Cluster(
                Objects.requireNonNullElse(values.choice("engine", EngineName.values()), EngineName.AUTO),
                values.text("master"),
                settings);
    }

    /** The master that will be used. */
    String resolvedMaster() {
        return master != null
                ? master
                : settings.getOrDefault("spark.master", System.getProperty("spark.master", "local[*]"));
    }

    /** Whether no engine on Spark has been asked for. */
    public boolean mayStayHere() {
        return engine == EngineName.AUTO || engine == EngineName.THREADS;
    }

    /** Whether all the work is done in this process. */
    public boolean isLocal() {
        return engine == EngineName.THREADS || resolvedMaster().matches("local(\\[.*)?");
    }

    List<String> warnings() {
        boolean unused = engine == EngineName.THREADS && master != null;
        return unused ? List.of("--master has no effect on the engine threads.") : List.of();
    }
}
