package io.schwarz.internal.solvers.driver;

import java.util.List;
import java.util.Map;

/**
 * The end of a run.
 *
 * @param solution the last iterate after a success, and else the best
 * @param error the solution's estimated relative error, or NaN if there is no estimate
 * @param options as resolved
 * @param facts what the method has to report, as fields of a summary
 */
public record Result<V>(
        V solution,
        double objective,
        double error,
        Status status,
        List<Iteration> history,
        Options options,
        Map<String, Object> facts) {
    /** A proven bound on the minimum, or NaN. */
    public double lowerBound() {
        return history.get(history.size() - 1).lowerBound();
    }

    public <W> Result<W> with(W otherSolution) {
        return new Result<>(otherSolution, objective, error, status, history, options, facts);
    }

    /** With an objective that has been computed anew. */
    public Result<V> withObjective(double recomputed) {
        return new Result<>(solution, recomputed, error, status, history, options, facts);
    }

    /** With no estimate of the error, and so not converged. */
    public Result<V> unconfirmed() {
        Status known = status == Status.CONVERGED ? Status.STALLED : status;
        return new Result<>(solution, objective, Double.NaN, known, history, options, facts);
    }

    public int iterations() {
        return history.size() - 1;
    }
}
