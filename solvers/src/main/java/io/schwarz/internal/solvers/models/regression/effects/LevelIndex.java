package io.schwarz.internal.solvers.models.regression.effects;

import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * Numbers the levels of all factors but the largest in one range, a factor after another. The driver holds a vector over that range.
 *
 * @param largest the factor whose levels are the groups
 * @param others the other factors, in their order here
 * @param first where the levels of each of those begin, and then their number
 */
record LevelIndex(Factors factors, int largest, int[] others, int[] first) implements Serializable {
    int size() {
        return first[others.length];
    }

    /** The places of a factor's levels. The largest has none. */
    IntStream places(int factor) {
        return IntStream.range(0, others.length)
                .filter(f -> others[f] == factor)
                .flatMap(f -> IntStream.range(first[f], first[f + 1]));
    }

    /** The factor of the level at a place. */
    int factor(int place) {
        int f = 0;
        while (first[f + 1] <= place) {
            f++;
        }
        return others[f];
    }
}
