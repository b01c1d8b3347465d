package io.schwarz.internal.solvers.models.regression.rows;

import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * The consecutive features that indicate the levels of one category. A row has at most one of them.
 *
 * @param reference the feature of the level that the others are compared with, if that occurs
 */
public record Levels(int first, int count, int reference) implements Serializable {
    public static final Levels NONE = new Levels(0, 0, 0);

    public boolean has(int feature) {
        return feature >= first && feature < first + count;
    }

    public IntStream features() {
        return IntStream.range(first, first + count);
    }
}
