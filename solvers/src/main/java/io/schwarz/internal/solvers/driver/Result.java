package io.schwarz.internal.solvers.driver;

import java.util.List;

/**
 * The end of a run.
 *
 * @param solution the last iterate after a success, and else the best
 * @param error the solution's estimated relative error, or NaN if there is no estimate
 * @param options as resolved
 */
public record Result<V>(
        V solution, double objective, double error, Status status, List<Iteration> history, Options options) {
    /** A proven bound on the minimum, or NaN. */
    public double lowerBound() {
        return history.get(history.size() - 1).lowerBound();
    }

    public <W> Result<W> with(W otherSolution) {
        return new Result<>(otherSolution, objective, error, status, history, options);
    }

    public int iterations() {
        return history.size() - 1;
    }
}
