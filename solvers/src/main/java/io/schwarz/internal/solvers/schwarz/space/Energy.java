package io.schwarz.internal.solvers.schwarz.space;

import io.schwarz.internal.solvers.schwarz.newton.LineSearch;
import java.util.List;

/** The function that is minimised, at feasible points. */
public interface Energy<V> {
    double at(V u);

    /** E(u + t d) - E(u) for each step t, without cancellation. */
    double[] changes(V u, V d, double... steps);

    default double change(V u, V d, double t) {
        return changes(u, d, t)[0];
    }

    /** Carries out one search along each direction from u. */
    default void search(V u, List<V> directions, List<LineSearch> searches) {
        for (int k = 0; k < searches.size(); k++) {
            while (!searches.get(k).isDone()) {
                searches.get(k)
                        .tell(change(u, directions.get(k), searches.get(k).trial()));
            }
        }
    }
}
