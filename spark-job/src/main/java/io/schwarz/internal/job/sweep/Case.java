package io.schwarz.internal.job.sweep;

import io.schwarz.internal.datasets.io.OptionNames;
import io.schwarz.internal.job.files.Failures;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.files.RunRecord;
import io.schwarz.internal.job.run.Job;
import io.schwarz.internal.job.run.Session;
import java.io.Serializable;
import java.util.function.Supplier;

/**
 * One case of a sweep, which can run on the driver or in a task.
 *
 * @param start the warm start, or an empty array
 * @param cores how many cores its work is split for if it runs in a task, and else 0
 * @param handsOn whether the next case starts from its solution
 */
record Case(int index, Job job, double[] start, int cores, boolean handsOn) implements Serializable {
    /** The result of a case, with its solution if the next case starts from that. */
    record Outcome(int index, RunRecord run, double[] solution) implements Serializable {}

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
                RunRecord.failure(
                        message != null
                                ? message
                                : failure.toString().lines().findFirst().orElse("")),
                new double[0]);
    }
}
