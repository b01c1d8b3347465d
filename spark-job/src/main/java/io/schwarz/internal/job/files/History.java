package io.schwarz.internal.job.files;

import io.schwarz.internal.solvers.driver.Iteration;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** history.csv: one row an iteration. */
public final class History {
    private History() {}

    public static Artifact of(List<Iteration> rows) {
        return new Artifact("history.csv", out -> {
            Writer text = new OutputStreamWriter(out, StandardCharsets.UTF_8);
            text.write("iteration,objective,lower_bound,step,restarted,seconds\n");
            for (Iteration row : rows) {
                text.write(row.number() + "," + row.objective() + ","
                        + (Double.isNaN(row.lowerBound()) ? "" : row.lowerBound()) + "," + row.step() + ","
                        + (row.restarted() ? 1 : 0) + "," + row.seconds() + "\n");
            }
            text.flush();
        });
    }
}
