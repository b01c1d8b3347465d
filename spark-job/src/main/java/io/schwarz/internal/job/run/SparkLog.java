package io.schwarz.internal.job.run;

import io.schwarz.internal.job.files.Artifact;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.appender.FileAppender;
import org.apache.logging.log4j.core.config.AbstractConfiguration;
import org.apache.logging.log4j.core.config.ConfigurationSource;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.layout.PatternLayout;

/** Takes the log of Spark and Hadoop off the console and into a temporary file. */
final class SparkLog implements Closeable {
    /** These write a dozen lines a job. */
    private static final List<String> TALKATIVE =
            List.of("scheduler", "storage", "executor", "broadcast", "rdd", "SparkContext");

    private final Path file;

    private SparkLog(Path file) {
        this.file = file;
    }

    static SparkLog open() throws IOException {
        Path file = Files.createTempFile("schwarz-", ".log");
        file.toFile().deleteOnExit();
        Configurator.reconfigure(new AbstractConfiguration(null, ConfigurationSource.NULL_SOURCE) {
            @Override
            protected void doConfigure() {
                FileAppender appender = FileAppender.newBuilder()
                        .setName("spark.log")
                        .withFileName(file.toString())
                        .setConfiguration(this)
                        .setLayout(PatternLayout.newBuilder()
                                .withConfiguration(this)
                                .withPattern("%d{ISO8601} %p %c{1}: %m%n")
                                .build())
                        .build();
                addAppender(appender);
                getRootLogger().addAppender(appender, null, null);
                getRootLogger().setLevel(Level.INFO);
                for (String part : TALKATIVE) {
                    addLogger(
                            "org.apache.spark." + part, new LoggerConfig("org.apache.spark." + part, Level.WARN, true));
                }
            }
        });
        return new SparkLog(file);
    }

    Artifact artifact() {
        return new Artifact("spark.log", out -> Files.copy(file, out));
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(file);
    }
}
