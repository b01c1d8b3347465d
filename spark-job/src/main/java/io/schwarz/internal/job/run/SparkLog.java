package io.schwarz.internal.job.run;

import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Deployment;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.FileAppender;
import org.apache.logging.log4j.core.appender.NullAppender;
import org.apache.logging.log4j.core.config.AbstractConfiguration;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.ConfigurationSource;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.layout.PatternLayout;
import org.apache.spark.SparkConf;

/**
 * Copies the log of Spark and Hadoop into a temporary file. It is taken off the console, unless a cluster collects it
 * or the user has said where it goes.
 */
final class SparkLog implements Closeable {
    /** These write a dozen lines a job. */
    private static final List<String> TALKATIVE =
            List.of("scheduler", "storage", "executor", "broadcast", "rdd", "SparkContext");

    /** Log4j holds its context weakly until there is a logger, and would forget the configuration. */
    private static final LoggerContext CONTEXT = LoggerContext.getContext(false);

    private final Path file;

    private static boolean isKept() {
        return Deployment.current().isLogCollected()
                || (System.getProperty("SPARK_SUBMIT") != null
                        && String.valueOf(CONTEXT.getConfiguration()
                                        .getConfigurationSource()
                                        .getLocation())
                                .matches(".*(?<!-defaults)\\.(properties|xml|json|ya?ml)"));
    }

    private SparkLog(Path file) {
        this.file = file;
    }

    /** Drops the log until a file is opened for it. Without any appender, Spark would set up its own. */
    static void silence() {
        if (!isKept()) {
            sendTo(configuration -> NullAppender.createAppender("none"));
        }
        // After spark-submit, some versions put their defaults back when they next log. Let that happen now.
        new SparkConf(false).initializeLogIfNecessary(false, true);
    }

    static SparkLog open() throws IOException {
        silence();
        Path file = Files.createTempFile("schwarz-", ".log");
        file.toFile().deleteOnExit();
        sendTo(configuration -> FileAppender.newBuilder()
                .setName("spark.log")
                .withFileName(file.toString())
                .setConfiguration(configuration)
                .setLayout(PatternLayout.newBuilder()
                        .withConfiguration(configuration)
                        .withPattern("%d{ISO8601} %p %c{1}: %m%n")
                        .build())
                .build());
        return new SparkLog(file);
    }

    private static void sendTo(Function<Configuration, Appender> target) {
        if (isKept()) {
            Appender appender = target.apply(CONTEXT.getConfiguration());
            appender.start();
            CONTEXT.getRootLogger().addAppender(appender);
            return;
        }
        CONTEXT.reconfigure(new AbstractConfiguration(null, ConfigurationSource.NULL_SOURCE) {
            @Override
            protected void doConfigure() {
                Appender appender = target.apply(this);
                addAppender(appender);
                getRootLogger().addAppender(appender, null, null);
                getRootLogger().setLevel(Level.INFO);
                for (String part : TALKATIVE) {
                    addLogger(
                            "org.apache.spark." + part, new LoggerConfig("org.apache.spark." + part, Level.WARN, true));
                }
            }
        });
    }

    Artifact artifact() {
        return new Artifact("spark.log", out -> Files.copy(file, out));
    }

    @Override
    public void close() {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
