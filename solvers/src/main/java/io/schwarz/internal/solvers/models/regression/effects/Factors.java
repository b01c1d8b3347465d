package io.schwarz.internal.solvers.models.regression.effects;

import java.io.Serializable;
import java.util.List;

/**
 * The factors of a model. Each row names its level of each by a tag, which is a hash of the level's text. Those tags come first.
 *
 * @param names those of the fixed factors, and then those of the random ones
 * @param fixed how many are fixed
 *
 */
public record Factors(List<String> names, int fixed) implements Serializable {
    public int count() {
        return names.size();
    }

    public boolean isRandom(int factor) {
        return factor >= fixed;
    }

    /** Which of so many partitions has a level. */
    public static int partition(long key, int partitions) {
        return (int) ((mixed(key) >>> 32) * partitions >>> 32);
    }

    /** Other bits than those by which a {@link Numbering} places the key, since the keys of a partition have these in common. */
    static long mixed(long key) {
        return (key ^ key >>> 31) * 0xBF58476D1CE4E5B9L;
    }
}
