package io.schwarz.internal.solvers.method;

import io.schwarz.internal.solvers.newton.LineSearch;
import io.schwarz.internal.solvers.newton.Newton;
import io.schwarz.internal.solvers.space.Subspaces;
import io.schwarz.internal.solvers.space.Vectors;
import java.util.List;

/**
 * A step of some size along a direction, and the energy's change.
 *
 * @param conjugate whether the direction builds on earlier steps
 */
record Descent<V>(V direction, double size, double change, boolean conjugate) {
    /** The minimum of a quadratic energy along a line, from its slope and one value. */
    static <V> Descent<V> exact(Subspaces<V> space, V u, V direction, double slope, double guess) {
        double curvature = 2 * (space.energy().change(u, direction, guess) - slope * guess) / (guess * guess);
        double size = slope < 0 && curvature > 0 ? -slope / curvature : 0;
        return new Descent<>(direction, size, size * slope / 2, true);
    }

    /** Searches the line from a guess. Its slope comes from a tiny step, in the same pass as the guess. */
    static <V> Descent<V> searched(
            Subspaces<V> space, V u, V direction, double guess, double limit, boolean conjugate) {
        double tiny = 1e-30 * guess;
        double[] first = space.energy().changes(u, direction, tiny, guess);
        LineSearch search = new LineSearch().start(first[0] / tiny, guess, limit, Newton.SEARCH_ACCURACY);
        if (!search.isDone()) {
            search.tell(first[1]);
        }
        space.energy().search(u, List.of(direction), List.of(search));
        return new Descent<>(direction, search.step(), search.change(), conjugate);
    }

    V from(Vectors<V> vectors, V u) {
        return size == 0 ? u : vectors.project(vectors.addScaled(u, size, direction));
    }
}
