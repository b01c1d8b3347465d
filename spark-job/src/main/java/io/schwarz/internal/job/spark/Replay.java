package io.schwarz.internal.job.spark;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.SparkException;
import org.apache.spark.rdd.LocalCheckpointRDD;
import org.apache.spark.shuffle.FetchFailedException;

/**
 * Starts work again when an executor has died with vectors whose lineage was cut. Every step is deterministic, so the
 * answer is the same; a checkpoint only shortens the way.
 */
public final class Replay {
    private static final int MAX_LOSSES = 8;

    /** Work that leaves nothing behind when it fails. */
    public interface Attempt<T, E extends Exception> {
        T make() throws E;
    }

    private Replay() {}

    public static <T, E extends Exception> T of(Attempt<T, E> attempt, Runnable onLoss) throws E {
        for (int losses = 0; ; losses++) {
            try {
                return attempt.make();
            } catch (Exception failure) {
                if (losses == MAX_LOSSES || !isLoss(failure)) {
                    throw failure;
                }
                onLoss.run();
            }
        }
    }

    /**
     * Spark has no exception for a loss. But a cut lineage is only ever computed to say that its block is gone. And a stage that
     * keeps losing what it fetches is aborted without a cause, by a message that quotes the last failure.
     */
    private static boolean isLoss(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(cause -> cause instanceof FetchFailedException
                        || (cause instanceof SparkException
                                && String.valueOf(cause.getMessage()).contains("FetchFailedException"))
                        || Arrays.stream(cause.getStackTrace())
                                .anyMatch(frame -> frame.getClassName().equals(LocalCheckpointRDD.class.getName())));
    }
}
