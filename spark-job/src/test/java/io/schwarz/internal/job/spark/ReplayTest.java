package io.schwarz.internal.job.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.schwarz.internal.job.LocalSpark;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.ShuffleDependency;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.shuffle.FetchFailedException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class ReplayTest {
    /** The failures are Spark's own: a task says that it cannot fetch, until its stage is aborted. */
    @Tag("slow")
    @Test
    void aStageThatKeepsLosingItsInputIsReplayed() {
        try (JavaSparkContext context =
                new JavaSparkContext(LocalSpark.settings().set("spark.stage.maxConsecutiveAttempts", "2"))) {
            int[] losses = {0};
            long count = Replay.of(
                    () -> {
                        boolean loses = losses[0] == 0;
                        JavaPairRDD<Integer, Integer> shuffled = context.parallelizePairs(
                                        List.of(new Tuple2<>(1, 1)), 1)
                                .partitionBy(new HashPartitioner(1));
                        int shuffle = ((ShuffleDependency<?, ?, ?>)
                                        shuffled.rdd().dependencies().head())
                                .shuffleId();
                        return shuffled.map(pair -> {
                                    if (loses) {
                                        throw new FetchFailedException(
                                                SparkEnv.get().blockManager().blockManagerId(),
                                                shuffle,
                                                0,
                                                0,
                                                0,
                                                "lost",
                                                null);
                                    }
                                    return pair;
                                })
                                .count();
                    },
                    () -> losses[0]++);
            assertEquals(1, count);
            assertEquals(1, losses[0]);
        }
    }
}
