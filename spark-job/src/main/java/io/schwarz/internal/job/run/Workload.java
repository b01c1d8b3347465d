package io.schwarz.internal.job.run;

import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.solvers.problem.Problem;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a solving command has read: a problem, and what to make of its solution. */
public interface Workload {
    /** Sets the problem up and checks it. This counts as solving, and comes before the methods below. */
    Problem pose();

    /** The command's own options, as resolved. */
    Map<String, @Nullable Object> options();

    List<String> warnings();

    /** The files for a solution, the main one first. */
    List<Artifact> artifacts(Problem problem, double[] solution);
}
