package io.schwarz.internal.job.sweep;

import io.schwarz.internal.job.files.Failures;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.files.Recorded;
import io.schwarz.internal.job.run.Job;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.run.Workload;
import io.schwarz.internal.job.spark.Replay;
import io.schwarz.internal.solvers.driver.Driver;
import io.schwarz.internal.solvers.driver.Options;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * One case, which can run on the driver or in a task.
 *
 * @param start the solution to begin from, or none
 * @param cores how many its work is split for in a task
 * @param handsOn whether the next case begins from its solution
 */
record Case(int index, Job job, double[] start, int cores, boolean handsOn) implements Serializable {
    /** What came of it, with its solution if that is handed on. */
    record Outcome(int index, Recorded run, double[] solution) implements Serializable {}

    Outcome runInTask(Inputs inputs) {
        return run(() -> Session.inTask(cores), inputs);
    }

    /** A failure is an outcome too, unless Spark itself has stopped. */
    Outcome run(Supplier<Session> sessions, Inputs inputs) {
        try {
            return Replay.of(
                    () -> {
                        try (Session session = sessions.get()) {
                            return attempt(session, inputs);
                        }
                    },
                    () -> {});
        } catch (Exception | OutOfMemoryError e) {
            return failed(index, e);
        }
    }

    static Outcome failed(int index, Throwable failure) {
        String message = Failures.ofInput(failure);
        return new Outcome(
                index,
                Recorded.failure(
                        message != null
                                ? message
                                : failure.toString().lines().findFirst().orElse("")),
                new double[0]);
    }

    private Outcome attempt(Session session, Inputs inputs) {
        Set<String> warnings = new LinkedHashSet<>();
        long begun = System.nanoTime();
        Options options = job.options();
        Workload workload = job.read(inputs, warnings::add);
        workload.load(session, warnings::add);
        if (start.length > 0) {
            workload.startFrom(start);
        }
        long read = System.nanoTime();
        workload.pose(options, warnings::add);
        Supplier<Workload.Solved> finish = workload.solve(session, options, new Driver(row -> {}, read), warnings::add);
        Map<String, Double> seconds = new LinkedHashMap<>(Map.of("startup", 0.0));
        seconds.put("read", (read - begun) / 1e9);
        seconds.put("solve", (System.nanoTime() - read) / 1e9);
        Workload.Solved solved = finish.get();
        seconds.put("total", (System.nanoTime() - begun) / 1e9);
        return new Outcome(
                index,
                new Recorded(
                        job.summary(solved, session, seconds, warnings),
                        solved.result().history()),
                handsOn && solved.result().solution() instanceof double[] solution ? solution : new double[0]);
    }
}
