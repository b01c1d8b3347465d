package io.schwarz.internal.solvers.schwarz.space;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A problem whose corrections are a linear map of its gradient, and whose vectors are arrays. */
public interface Preconditioned extends Space<double[]> {
    /**
     * The energy to first order.
     *
     * @param smooth the gradient of the smooth part
     * @param steepest the least subgradient, which is 0 where an entry is held by a bound or a kink
     * @param held those entries
     */
    record Slope(double energy, double[] smooth, double[] steepest, BitSet held) {}

    Slope slope(double[] u);

    /** Measures the curvature at u anew. */
    void refresh(double[] u);

    /** How many iterations a refresh should last, after so many in all. */
    int refreshInterval(int iteration);

    /** Hears that a step had to be cut to almost nothing, so that the next curvature should be more cautious. */
    void distrust();

    /** The minimiser of the exact quadratic model at u, within bounds and with kinks; or null where that costs too much at
     * this iteration. */
    double @Nullable [] newtonPoint(double[] u, int iteration);

    /** Overwrites r with the sum of the subspaces' Newton steps for the right side r, on the entries not held. */
    void solve(double[] r, BitSet held);

    /** u + t d, stopped at bounds and kinks. */
    double[] advance(double[] u, Slope slope, double t, double[] d);

    /** The change of the energy's other part, which is not smooth. */
    double kinkChange(double[] u, double[] next);
}
