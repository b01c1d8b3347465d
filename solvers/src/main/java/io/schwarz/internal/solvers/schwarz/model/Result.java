package io.schwarz.internal.solvers.schwarz.model;

import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The end of a run.
 *
 * @param solution the last iterate after a success, and else the best
 * @param error the solution's estimated relative error, or NaN if there is no estimate
 * @param solutionError the estimated largest error of an entry, over the solution's range; NaN if there is no estimate
 * @param facts what the method has to report, as fields of a summary
 */
public record Result<V>(
        V solution,
        double objective,
        double error,
        double solutionError,
        Status status,
        List<Iteration> history,
        Choices choices,
        Map<String, Object> facts) {

    /** Whether the solution's error is known to be beyond what the tolerance promises. */
    public boolean isLoose() {
        return solutionError > Certificate.promise(choices.tolerance());
    }

    /** A proven bound on the minimum, or NaN. */
    public double lowerBound() {
        return history.get(history.size() - 1).lowerBound();
    }

    public <W> Result<W> with(W otherSolution) {
        return new Result<>(otherSolution, objective, error, solutionError, status, history, choices, facts);
    }

    /** The result with further facts for the summary. */
    public Result<V> withFacts(Map<String, Object> more) {
        Map<String, Object> all = new TreeMap<>(facts);
        all.putAll(more);
        return new Result<>(solution, objective, error, solutionError, status, history, choices, all);
    }

    /** The result of a solver that combines no corrections. Its name then stands for the method too. */
    public Result<V> byOwnMethod(String solver) {
        return withFacts(Map.of("solver", solver, "method", solver));
    }

    /** The result with an objective that has been computed anew. */
    public Result<V> withObjective(double recomputed) {
        return new Result<>(solution, recomputed, error, solutionError, status, history, choices, facts);
    }

    /**
     * The last of the results of several independent problems, as that of them all. Its history has the others' objectives and a constant
     * added, and its status and errors are the worst of any.
     */
    public static <V> Result<V> together(List<Result<V>> all, double constant) {
        Result<V> last = all.get(all.size() - 1);
        double added = constant
                + all.stream()
                        .limit(all.size() - 1)
                        .mapToDouble(Result::objective)
                        .sum();
        return new Result<>(
                last.solution,
                last.objective + added,
                all.stream().mapToDouble(Result::error).max().orElseThrow(),
                all.stream().mapToDouble(Result::solutionError).max().orElseThrow(),
                all.stream().map(Result::status).max(Comparator.naturalOrder()).orElseThrow(),
                last.history.stream()
                        .map(row -> new Iteration(
                                row.number(),
                                row.objective() + added,
                                row.lowerBound() + added,
                                row.error(),
                                row.step(),
                                row.restarted(),
                                row.seconds()))
                        .toList(),
                last.choices,
                last.facts);
    }

    /** The result with no estimate of the error, which therefore has not converged. */
    public Result<V> unconfirmed() {
        Status known = status == Status.CONVERGED ? Status.STALLED : status;
        return new Result<>(solution, objective, Double.NaN, Double.NaN, known, history, choices, facts);
    }

    public int iterations() {
        return history.size() - 1;
    }
}
