package io.schwarz.internal.job.run;

import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.job.files.Locations;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** Reaches Spark's catalogue, and the jars that its table formats need. */
final class Catalogue {
    private static final String IMPLEMENTATION = "spark.sql.catalogImplementation";

    private static final String WAREHOUSE = "spark.sql.warehouse.dir";

    private Catalogue() {}

    /** The caller's session if there is one. A new one uses Hive's metastore where Spark has the jars, as Spark's shells do. */
    static SparkSession session(JavaSparkContext context) {
        SparkSession.Builder builder = SparkSession.builder().sparkContext(context.sc());
        if (SparkSession.getDefaultSession().isDefined() || context.getConf().contains(IMPLEMENTATION)) {
            return builder.getOrCreate();
        }
        if (Catalogue.class.getResource("/org/apache/hadoop/hive/conf/HiveConf.class") != null
                && Catalogue.class.getResource("/org/apache/spark/sql/hive/HiveSessionStateBuilder.class") != null) {
            return builder.config(IMPLEMENTATION, "hive").getOrCreate();
        }
        // A catalogue in memory has no tables, but would leave an empty folder for them in the working folder.
        return builder.config(
                        WAREHOUSE,
                        context.getConf()
                                .get(
                                        WAREHOUSE,
                                        Path.of(System.getProperty("java.io.tmpdir"))
                                                .toUri()
                                                .toString()))
                .getOrCreate();
    }

    /** Spark sends {@code spark.jars} to the executors, but only spark-submit would load them on the driver too. */
    static void loadJars(Map<String, String> settings) throws IOException {
        List<URL> jars = new ArrayList<>();
        for (String jar : settings.getOrDefault("spark.jars", "").split(",")) {
            if (!jar.isBlank()
                    && !jar.strip().matches("(?!file:)[A-Za-z][\\w+.-]+:/.*")
                    && Locations.existing(Locations.of(jar.strip(), Map.of())) instanceof LocalFile file) {
                jars.add(file.path().toUri().toURL());
            }
        }
        if (!jars.isEmpty()) {
            Thread thread = Thread.currentThread();
            thread.setContextClassLoader(new URLClassLoader(jars.toArray(URL[]::new), thread.getContextClassLoader()));
        }
    }
}
