package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.solvers.schwarz.newton.LineSearch;
import io.schwarz.internal.solvers.schwarz.newton.Newton;
import io.schwarz.internal.solvers.schwarz.space.Space;
import io.schwarz.internal.solvers.schwarz.space.Vectors;
import java.util.List;

/**
 * A step of some size along a direction, and the energy's change.
 *
 * @param conjugate whether the direction builds on earlier steps
 */
record Descent<V>(V direction, double size, double change, boolean conjugate) {
    /** Changes are computed without cancellation, so the change over a step this small gives the slope. */
    static final double TINY = 1e-30;

    /** The minimum of a quadratic energy along a line, from its slope and one value. */
    static <V> Descent<V> exact(Space<V> space, V u, V direction, double slope, double guess) {
        double curvature = 2 * (space.energy().change(u, direction, guess) - slope * guess) / (guess * guess);
        double size = slope < 0 && curvature > 0 ? -slope / curvature : 0;
        return new Descent<>(direction, size, size * slope / 2, true);
    }

    /** Searches the line, given its slope and the change at a first trial. */
    static <V> Descent<V> searched(
            Space<V> space, V u, V direction, double slope, double trial, double change, double limit) {
        LineSearch search = new LineSearch().start(slope, trial, limit, Newton.SEARCH_ACCURACY);
        if (!search.isDone()) {
            search.tell(change);
        }
        space.energy().search(u, List.of(direction), List.of(search));
        return new Descent<>(direction, search.step(), search.change(), true);
    }

    Descent<V> restarted() {
        return new Descent<>(direction, size, change, false);
    }

    V from(Vectors<V> vectors, V u) {
        return size == 0 ? u : vectors.advance(u, size, direction);
    }
}
