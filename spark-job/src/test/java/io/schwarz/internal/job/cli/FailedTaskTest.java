package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.SparkPlugin;
import org.apache.spark.util.TaskCompletionListener;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A task that fails after all its work, and is tried again, must change nothing. */
public @Tag("slow") class FailedTaskTest {
    private static final AtomicInteger FAILURES = new AtomicInteger();

    /** Fails the first attempt of every third task. */
    public static final class Saboteur implements SparkPlugin, ExecutorPlugin {
        @Override
        public DriverPlugin driverPlugin() {
            return null;
        }

        @Override
        public ExecutorPlugin executorPlugin() {
            return this;
        }

        @Override
        public void onTaskStart() {
            TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> {
                if (task.attemptNumber() == 0 && task.taskAttemptId() % 3 == 0) {
                    throw new IllegalStateException("failure " + FAILURES.incrementAndGet());
                }
            });
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "fit ../datasets/samples/crops.csv --label crop --form dual --subdomains 2",
                "solve s-laplace --grid 96 --engine resident"
            })
    void changesNothing(String problem, @TempDir Path folder) throws IOException {
        String command = problem + " --master local[2,3] --tolerance 0 --max-iterations 4";
        FAILURES.set(0);
        Invocation.of(command, "--out", folder.resolve("calm")).succeeds();
        Invocation.of(command, "--conf spark.plugins=" + Saboteur.class.getName(), "--out", folder.resolve("rough"))
                .succeeds();
        assertTrue(FAILURES.get() > 4);
        assertEquals(ResumeTest.history(folder.resolve("calm")), ResumeTest.history(folder.resolve("rough")));
    }
}
