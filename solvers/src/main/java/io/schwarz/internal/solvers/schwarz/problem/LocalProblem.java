package io.schwarz.internal.solvers.schwarz.problem;

import io.schwarz.internal.solvers.kernel.Workspace;
import org.jspecify.annotations.Nullable;

/** One subdomain's part of a problem. Its arrays are numbered locally, and may be longer than is needed. */
public interface LocalProblem {
    /** The entries that a correction reads: those of the subdomain, and then the fixed ones around it. */
    int[] reach();

    /** How many entries of the reach a correction may change. */
    int free();

    /**
     * For each free entry, a positive weight that grows with its distance from the subdomain's boundary. Normalised
     * over the subdomains, the depths are a partition of unity.
     */
    double[] depths();

    /** The problem's bounds on the free entries. */
    Bounds bounds();

    /** Writes the solver's minimiser w of E(u + w) within some bounds, and returns E(u + w) - E(u). */
    double correct(double[] u, Bounds within, LocalSolver solver, double[] w, Workspace workspace);

    /**
     * Writes the solution w of H w = -residual, where H is the local Hessian at u. With nodal subspaces the solution is
     * approximate. The map is linear and symmetric, or nearly so if it iterates. Where {@code mask} is 0, so is w.
     */
    void precondition(double[] u, double[] residual, double @Nullable [] mask, double[] w, Workspace workspace);

    /** All terms that touch the free entries, on the entries that it reaches. */
    Terms terms();

    /** The terms that this subdomain owns. The shares of all subdomains add up to F. */
    Terms share();
}
