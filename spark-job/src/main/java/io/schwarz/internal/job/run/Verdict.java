package io.schwarz.internal.job.run;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.solvers.driver.Options;
import io.schwarz.internal.solvers.driver.Result;
import io.schwarz.internal.solvers.driver.Status;
import io.schwarz.internal.solvers.problem.LocalSteps;
import java.util.ArrayList;
import java.util.List;

/** A run's objective and error in words, with what to try if it fell short. */
final class Verdict {
    private Verdict() {}

    static String of(Result<?> result) {
        String kind = Double.isNaN(result.lowerBound()) ? ", estimated relative error " : ", relative error at most ";
        String error = Double.isFinite(result.error()) ? kind + Numbers.rounded(result.error(), 2) : "";
        return "Objective " + Numbers.rounded(result.objective(), 12) + error
                + "."
                + (result.status().isSuccess() ? "" : "\nThe best iterate is written. " + advice(result));
    }

    private static String advice(Result<?> result) {
        Options options = result.options();
        if (options.step() != null
                && !(result.history().get(result.iterations()).objective()
                        <= result.history().get(0).objective())) {
            return "Try a smaller --step, or leave it out.";
        }
        if (result.status() == Status.STALLED && result.error() < 1e-12) {
            return "Rounding allows no more: try a larger --tolerance.";
        }
        List<String> tries = new ArrayList<>();
        tries.add(result.status() == Status.ITERATION_LIMIT ? "a larger --max-iterations" : "a larger --tolerance");
        if (!LocalSteps.ADAPTIVE.equals(options.localSteps())) {
            tries.add("--method auto");
        }
        if (options.levels() != null && options.layout().counts().stream().anyMatch(count -> count > 1)) {
            tries.add(options.levels() == 1 && Double.isNaN(result.lowerBound()) ? "--levels 2" : "a larger --overlap");
        }
        return "Try " + String.join(", or ", tries) + ".";
    }
}
