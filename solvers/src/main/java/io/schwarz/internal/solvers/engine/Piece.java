package io.schwarz.internal.solvers.engine;

import io.schwarz.internal.solvers.problem.Local;
import io.schwarz.internal.solvers.problem.LocalProblem;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A subdomain as tasks see it. Only a {@link LocalProblem} has coarse functions. */
public record Piece(int number, Local local, @Nullable Restriction coarse) {
    public LocalProblem problem() {
        return (LocalProblem) local;
    }

    /** The coarse functions on its share. */
    public Restriction restriction() {
        return Objects.requireNonNull(coarse);
    }
}
