package io.schwarz.internal.job.run;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.solvers.driver.Options;
import io.schwarz.internal.solvers.driver.Result;
import io.schwarz.internal.solvers.driver.Status;
import io.schwarz.internal.solvers.problem.Splitting;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** A run's outcome in words, with what to try if it fell short. */
final class Verdict {
    private Verdict() {}

    static String of(Result<?> result, Splitting splitting, double seconds) {
        String iterations = Numbers.count(result.iterations(), "iteration");
        String outcome = switch (result.status()) {
            case CONVERGED -> "Converged in " + iterations;
            case COMPLETED -> "Completed " + iterations;
            case ITERATION_LIMIT -> "Not converged: stopped at the limit of " + iterations;
            case STALLED -> "Not converged: stalled after " + iterations;
        };
        String error = Double.isFinite(result.error())
                ? ", estimated relative error " + Numbers.rounded(result.error(), 2)
                : "";
        return outcome + " (" + Numbers.count(splitting.problem().unknowns(), "unknown") + ", "
                + Numbers.count(splitting.subdomains(), "subdomain") + ", " + Numbers.rounded(seconds, 3)
                + " s).\nObjective "
                + Numbers.rounded(result.objective(), 12) + error + "."
                + (result.status().isSuccess() ? "" : "\nThe best iterate is written. " + advice(result, splitting));
    }

    private static String advice(Result<?> result, Splitting splitting) {
        Options options = result.options();
        if (options.step() != null && options.shrink() == null && options.step() * splitting.colourCount() > 1) {
            return "Try a smaller --step, or leave it out.";
        }
        if (result.status() == Status.STALLED && result.error() < 1e-12) {
            return "Rounding allows no more: try a larger --tolerance.";
        }
        List<String> tries = new ArrayList<>();
        tries.add(result.status() == Status.ITERATION_LIMIT ? "a larger --max-iterations" : "a larger --tolerance");
        if (options.coarse() != Options.Coarse.JOINT) {
            tries.add("--method auto");
        }
        tries.add(
                Objects.equals(options.levels(), 1) && splitting.subdomains() > 1
                        ? "--levels 2"
                        : "a larger --overlap");
        return "Try " + String.join(", or ", tries) + ".";
    }
}
