package io.schwarz.spark;

import io.schwarz.internal.job.files.RunRecord;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import java.util.Collections;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The answer of {@link Schwarz#minimise}, with how it was found. */
public final class Solution {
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

    /** The fields that summary.json has for a command. A number that is not known is NaN. */
    public Map<String, @Nullable Object> summary() {
        return Collections.unmodifiableMap(run.summary());
    }

    @Override
    public String toString() {
        return run.sentence();
    }
}
