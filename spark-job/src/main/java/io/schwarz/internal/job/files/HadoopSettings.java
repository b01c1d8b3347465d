package io.schwarz.internal.job.files;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.jspecify.annotations.Nullable;

/** Hadoop's settings beyond its defaults. The driver resolves them, so that an executor needs no files of its own. */
record HadoopSettings(TreeMap<String, String> values) implements Serializable {
    private static final String PREFIX = "spark.hadoop.";

    /** Making a configuration parses XML, so the last is kept. */
    private static final AtomicReference<Map.@Nullable Entry<HadoopSettings, Configuration>> LAST =
            new AtomicReference<>();

    /**
     * The settings that a Spark context would have, from the cluster's files, the environment, spark-submit and these
     * further settings.
     */
    static HadoopSettings ofSpark(Map<String, String> settings) {
        SparkConf conf = new SparkConf();
        settings.forEach(conf::set);
        return of(SparkHadoopUtil.get().newConfiguration(conf));
    }

    static HadoopSettings of(Configuration configuration) {
        TreeMap<String, String> values = new TreeMap<>();
        for (Map.Entry<String, String> entry : configuration) {
            String[] sources = configuration.getPropertySources(entry.getKey());
            if (sources == null || Arrays.stream(sources).noneMatch(source -> source.endsWith("-default.xml"))) {
                values.put(entry.getKey(), entry.getValue());
            }
        }
        return new HadoopSettings(values);
    }

    Map<String, String> asSparks() {
        return values.entrySet().stream()
                .collect(Collectors.toMap(entry -> PREFIX + entry.getKey(), Map.Entry::getValue));
    }

    Configuration configuration() {
        Map.Entry<HadoopSettings, Configuration> last = LAST.get();
        if (last != null && last.getKey().equals(this)) {
            return last.getValue();
        }
        Configuration configuration = new Configuration();
        // Since Hadoop 3.4.3 the default stream of S3A prefetches by its own guess, and cannot be told the range.
        configuration.set("fs.s3a.input.stream.type", "classic");
        values.forEach(configuration::set);
        LAST.set(Map.entry(this, configuration));
        return configuration;
    }

    /** The values may be credentials. */
    @Override
    public String toString() {
        return values.keySet().toString();
    }
}
