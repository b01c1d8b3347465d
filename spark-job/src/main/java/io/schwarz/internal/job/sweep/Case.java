package io.schwarz.internal.job.sweep;

import io.schwarz.internal.datasets.io.OptionNames;
import io.schwarz.internal.job.files.Failures;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.files.Recorded;
import io.schwarz.internal.job.run.Job;
import io.schwarz.internal.job.run.Session;
import java.io.Serializable;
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

    /** A failure is an outcome too. */
    Outcome run(Supplier<Session> sessions, Inputs inputs) {
        try {
            Job.Done done = job.run(sessions, inputs, start, OptionNames::asFlags);
            return new Outcome(index, done.run(), handsOn ? done.solution() : new double[0]);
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
}
