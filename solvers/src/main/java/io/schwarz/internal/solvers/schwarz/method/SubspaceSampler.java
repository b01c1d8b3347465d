package io.schwarz.internal.solvers.schwarz.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;

/** Draws batches of distinct subspaces. An iteration's draws depend on nothing but the seed and its number. */
public final class SubspaceSampler {
    private final double[] totals;
    private final int batch;
    private final long seed;

    /** How subspaces are drawn, and how many at once. */
    record Rules(Sampling sampling, int batch, int seed) {
        static Rules of(Tuning tuning, Traits traits) {
            return new Rules(
                    tuning.take(Setting.SAMPLING, Sampling.UNIFORM),
                    tuning.take(Setting.BATCH, traits.batch()),
                    tuning.take(Setting.SEED, 0));
        }
    }

    SubspaceSampler(double[] weights, Rules rules) {
        double floor = 1e-3 * Arrays.stream(weights).average().orElse(1); // every subspace must have a chance
        this.totals = Arrays.stream(weights)
                .map(weight -> rules.sampling == Sampling.WEIGHTED ? weight + floor : 1)
                .toArray();
        Arrays.parallelPrefix(totals, Double::sum);
        this.batch = Math.min(rules.batch, weights.length);
        this.seed = rules.seed;
    }

    /** Batches with as many subspaces in all as there are. */
    List<BitSet> batches(int iteration) {
        SplittableRandom random = new SplittableRandom((seed << 32) + iteration);
        List<BitSet> batches = new ArrayList<>();
        for (int left = totals.length; left > 0; left -= batch) {
            BitSet chosen = new BitSet();
            for (int drawn = 0; drawn < Math.min(batch, left); ) {
                int k = Arrays.binarySearch(totals, random.nextDouble(totals[totals.length - 1]));
                k = k < 0 ? -k - 1 : k;
                drawn += chosen.get(k) ? 0 : 1;
                chosen.set(k);
            }
            batches.add(chosen);
        }
        return batches;
    }

    long seed() {
        return seed;
    }
}
