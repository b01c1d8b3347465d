package io.schwarz.spark;

import io.schwarz.internal.job.files.RunRecord;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The answer of {@link Schwarz#minimise}, with how it was found. */
public final class Solution {
    /**
     * A row of history.csv.
     *
     * @param iteration 0 for the start
     * @param lowerBound the best proven bound on the minimum so far, or NaN if there is none
     * @param step the step size that led to this iterate
     * @param restarted whether the method dropped its momentum or its last direction here
     * @param seconds since the solve began
     */
    public record Step(
            int iteration, double objective, double lowerBound, double step, boolean restarted, double seconds) {}

    private final double[] values;
    private final RunRecord run;

    Solution(double[] values, RunRecord run) {
        this.values = values;
        this.run = run;
    }

    /** The unknowns: the last iterate after a success, and else the best. */
    public double[] values() {
        return values.clone();
    }

    /** The energy there. */
    public double objective() {
        return run.number("objective");
    }

    /** Whether the estimated error is within the tolerance. The summary's {@code status} says why not. */
    public boolean converged() {
        return run.status().equals("converged");
    }

    /** The energy of each iterate, from the start. */
    public double[] history() {
        return run.history().stream().mapToDouble(Iteration::objective).toArray();
    }

    /** Every column of history.csv for each iterate, from the start. */
    public List<Step> steps() {
        return run.history().stream()
                .map(row -> new Step(
                        row.number(), row.objective(), row.lowerBound(), row.step(), row.restarted(), row.seconds()))
                .toList();
    }

    /** The fields that summary.json has for a command. A number that is not known is NaN. */
    public Map<String, @Nullable Object> summary() {
        return Collections.unmodifiableMap(run.summary());
    }

    @Override
    public String toString() {
        return run.sentence();
    }
}
