package io.schwarz.internal.solvers.graph;

/** Hashes of the keys of nodes. They stand in for random numbers, so that every task draws the same ones. */
public final class Keys {
    private Keys() {}

    /** The finaliser of SplitMix64. */
    static long mix(long key) {
        long z = (key ^ key >>> 30) * 0xBF58476D1CE4E5B9L;
        z = (z ^ z >>> 27) * 0x94D049BB133111EBL;
        return z ^ z >>> 31;
    }

    /** A number in [0, 1). */
    public static double uniform(long key, long seed) {
        return (mix(key + 0x9E3779B97F4A7C15L * (seed + 1)) >>> 11) * 0x1p-53;
    }

    /** The partition that holds a node until the graph has been partitioned. */
    public static int home(long key, int partitions) {
        return (int) ((mix(key) >>> 32) * partitions >>> 32);
    }
}
