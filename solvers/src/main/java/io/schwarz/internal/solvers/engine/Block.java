package io.schwarz.internal.solvers.engine;

import io.schwarz.internal.solvers.problem.Bounds;
import io.schwarz.internal.solvers.problem.Splitting;

/** A range of a problem's entries, with their bounds. */
public record Block(Splitting splitting, int from, int to, Bounds bounds) {
    public Block(Splitting splitting, int from, int to) {
        this(splitting, from, to, splitting.problem().bounds(from, to));
    }
}
