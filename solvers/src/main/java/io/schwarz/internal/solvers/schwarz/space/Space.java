package io.schwarz.internal.solvers.schwarz.space;

import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * A problem as the methods see it: vectors, an energy E, and subspaces that each give a correction w_k which lowers E(v
 * + w_k).
 */
public interface Space<V> {
    /**
     * Some corrections at one point.
     *
     * @param sum the sum of the w_k
     * @param measure gives the decrement, which is the sum of E(v) - E(v + w_k). Ask for it late, because a later job
     *     may then have computed it on the way.
     */
    record Correction<V>(V sum, DoubleSupplier measure) {
        public Correction(V sum, double decrement) {
            this(sum, () -> decrement);
        }

        public double decrement() {
            return measure.getAsDouble();
        }

        /** These corrections together with those of other subspaces. */
        public Correction<V> plus(Correction<V> other, Vectors<V> vectors) {
            return new Correction<>(vectors.addScaled(sum, 1, other.sum), decrement() + other.decrement());
        }
    }

    /** Corrections with the gradient at the same point. */
    record WithGradient<V>(Correction<V> correction, V gradient) {}

    Vectors<V> vectors();

    Energy<V> energy();

    /** For each subspace, how much it matters. Weighted sampling draws in proportion. */
    double[] weights();

    /** The corrections of the chosen subspaces at v. */
    Correction<V> some(V v, BitSet chosen);

    /** A step tau along the sum of the chosen corrections that surely gains tau times their decrement. */
    double safeStep(BitSet chosen);

    WithGradient<V> allWithGradient(V v);

    default Correction<V> all(V v) {
        return some(v, range(0, weights().length));
    }

    default double safeStep() {
        return safeStep(range(0, weights().length));
    }

    /** The stages of a sweep. Each is a set of subspaces, such as a colour, on which a full step is safe. */
    default int stages() {
        return weights().length;
    }

    default Correction<V> stage(V v, int stage) {
        return some(v, range(stage, stage + 1));
    }

    /** Groups of subspaces that can be corrected at the same time from different points, or none if they cannot. */
    default List<BitSet> groups() {
        return List.of();
    }

    /** Whether the minimum solves a linear system. */
    default boolean isLinear() {
        return false;
    }

    /** A part of E(u) - E* that the decrements might not show. */
    default double hiddenError(V u) {
        return 0;
    }

    /** Where the minimum may be exactly 0, the size of the energy as the data suggest it. Elsewhere 0. */
    default double scale() {
        return 0;
    }

    /** A value below which the energy can fall only by rounding. */
    default double floor() {
        return Double.NEGATIVE_INFINITY;
    }

    /** Saves whatever the space has kept that later corrections depend on. {@link #recall} restores it. */
    default void note(SavedState<V> notes) {}

    default void recall(SavedState<V> notes) {}

    private static BitSet range(int from, int to) {
        BitSet range = new BitSet();
        range.set(from, to);
        return range;
    }
}
