package io.schwarz.internal.job.files;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.OptionNames;
import java.io.IOException;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.SparkException;
import org.jspecify.annotations.Nullable;

/** Finds the cause of a failure, which Spark wraps when a task throws it. */
public final class Failures {
    private static final Pattern KILLED =
            Pattern.compile("(?i)(code|status:?) 52\\b|exceeding (physical )?memory limits|OOMKilled");

    private Failures() {}

    private static <T extends Throwable> @Nullable T cause(Throwable failure, Class<T> kind) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .filter(kind::isInstance)
                .map(kind::cast)
                .findFirst()
                .orElse(null);
    }

    /** The failure of a file operation, or null. */
    static @Nullable IOException ofFile(Throwable failure) {
        return cause(failure, IOException.class);
    }

    /** The command line's message for a failure that the user can mend: bad input, or too little memory. Otherwise null. */
    public static @Nullable String ofInput(Throwable failure) {
        InputException input = cause(failure, InputException.class);
        if (input != null) {
            return OptionNames.asFlags(String.valueOf(input.getMessage()));
        }
        SparkException job = cause(failure, SparkException.class);
        boolean memory = cause(failure, OutOfMemoryError.class) != null;
        // An executor that has died of it leaves only words: Spark's exit code for it, or those of YARN or Kubernetes.
        if (job != null
                && (memory
                        ? !isEmbedded(job)
                        : KILLED.matcher(String.valueOf(job.getMessage())).find())) {
            return "An executor ran out of memory. Raise --executor-memory or spark.executor.memoryOverhead, or give smaller partitions by a larger spark.default.parallelism.";
        }
        return memory ? "Out of memory. " + Memory.advice() : null;
    }

    private static boolean isEmbedded(SparkException job) {
        return String.valueOf(job.getMessage()).contains("executor driver)");
    }
}
