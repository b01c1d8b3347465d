package io.schwarz.internal.job.run;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.method.Setting;
import io.schwarz.internal.solvers.schwarz.model.Choices;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import io.schwarz.internal.solvers.schwarz.problem.LocalSteps;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** A run's objective and error in words, with what to try if it fell short. */
final class Verdict {
    private Verdict() {}

    static String of(Result<?> result) {
        String kind = Double.isNaN(result.lowerBound()) ? ", estimated relative error " : ", relative error at most ";
        String error = result.error() == 0 && !Double.isNaN(result.lowerBound())
                ? ", which is proven to be the minimum"
                : Double.isFinite(result.error()) ? kind + Numbers.rounded(result.error(), 2) : "";
        String solution = Double.isFinite(result.solutionError())
                ? " The solution's largest error is about " + Numbers.rounded(result.solutionError(), 1)
                        + " of its range."
                : "";
        return "Objective " + Numbers.rounded(result.objective(), 12) + error + "." + solution
                + (result.status().isSuccess() ? "" : "\nThe best iterate is written. " + advice(result));
    }

    /**
     * The warning for a run whose objective has converged, but whose solution is less accurate than the tolerance
     * implies.
     */
    static Optional<String> looseness(Result<?> result) {
        return result.status() == Status.CONVERGED && result.isLoose()
                ? Optional.of(
                        "The objective has converged, but the solution may be off by "
                                + (result.solutionError() < 1
                                        ? Numbers.rounded(result.solutionError(), 1) + " of"
                                        : "all of")
                                + " its range. Either the objective is nearly flat in some direction, or that range is at the level of rounding.")
                : Optional.empty();
    }

    private static String advice(Result<?> result) {
        Choices options = result.choices();
        if (options.byName().get(Setting.STEP.name()) != null
                && !(result.history().get(result.iterations()).objective()
                        <= result.history().get(0).objective())) {
            return "Try a smaller --step, or leave it out.";
        }
        if (result.status() == Status.STALLED && Double.isNaN(result.error()) && result.iterations() > 0) {
            return "Its error cannot be estimated.";
        }
        boolean split = options.layout().counts().stream().anyMatch(count -> count > 1);
        if (result.status() == Status.STALLED
                && result.isLoose()
                && (!split || result.error() <= options.tolerance())) {
            return "The problem is too ill-conditioned to bring the solution within "
                    + Numbers.rounded(Certificate.promise(options.tolerance()), 1) + " of its range"
                    + (split ? " on these subdomains. Try --subdomains 1, or" : " in double precision. Try")
                    + " a larger --tolerance.";
        }
        if (result.status() == Status.STALLED && result.error() < 1e-12) {
            return "Rounding allows no more: try a larger --tolerance.";
        }
        List<String> tries = new ArrayList<>();
        tries.add(result.status() == Status.ITERATION_LIMIT ? "a larger --max-iterations" : "a larger --tolerance");
        if (!LocalSteps.ADAPTIVE.equals(options.solver().steps())) {
            tries.add("--method auto");
        }
        // The solvers for graphs choose partitions that do not overlap.
        boolean overlaps = options.asked().layout().overlap() != null
                || !Objects.equals(options.layout().overlap(), 0);
        if (options.levels() > 0 && split && overlaps) {
            tries.add(options.levels() == 1 && Double.isNaN(result.lowerBound()) ? "--levels 2" : "a larger --overlap");
        }
        return "Try " + String.join(", or ", tries) + ".";
    }
}
