package io.schwarz.internal.solvers.schwarz.model;

import java.util.Locale;

/** Why a run ended. */
public enum Status {
    /** The error is within the tolerance. */
    CONVERGED,
    /** The iterations that a tolerance of 0 asked for are done. */
    COMPLETED,
    ITERATION_LIMIT,
    /** More iterations would gain next to nothing, or the energy has blown up. */
    STALLED;

    public boolean isSuccess() {
        return this == CONVERGED || this == COMPLETED;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
