package io.schwarz.internal.solvers.schwarz.space;

import java.util.SplittableRandom;

/**
 * Terms G_j(B_j v) for the randomized Peaceman-Rachford splitting of Jiang, Park and Xu, "Randomized subspace
 * correction methods for convex optimization", Algorithm 3. With the Bregman distance d of F, a step on term j is
 *
 * <pre>{@code
 * u' = argmin d(v - u; u) + <v_j, v> + G_j(B_j v)
 * v_j' = v_j + F'(u') - F'(u)
 * }</pre>
 *
 * Each v_j is -B_j* p_j, so only the short p_j is kept. Then u' follows from the resolvent of G_j* at B_j u.
 */
public interface SplitTerms {
    /** How many terms are touched together. */
    int AHEAD = 16;

    int count();

    /** May read a term's data before its step, so that the cache misses of several terms overlap. */
    default void touch(int term) {}

    /** The length of B_j v. */
    int width();

    /** Writes B_j u. */
    void apply(int term, double[] image);

    /** Sets p_j to the maximiser of p . image - G_j*(p) - curvature |p - p_j|^2 / 2, and writes p_j's change. */
    void resolve(int term, double[] image, double[] change);

    /** Subtracts B_j* change from F'(u). */
    void subtractAdjoint(int term, double[] change);

    /** One step on each term, in an order drawn from the seed. */
    default void sweep(long seed) {
        double[] image = new double[width()];
        double[] change = new double[width()];
        int[] order = order(count(), seed);
        for (int i = 0; i < order.length; i++) {
            for (int next = i; i % AHEAD == 0 && next < Math.min(i + AHEAD, order.length); next++) {
                touch(order[next]);
            }
            int term = order[i];
            apply(term, image);
            resolve(term, image, change);
            subtractAdjoint(term, change);
        }
    }

    static int[] order(int count, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] order = new int[count];
        for (int i = 0; i < count; i++) {
            int other = random.nextInt(i + 1);
            order[i] = order[other];
            order[other] = i;
        }
        return order;
    }
}
