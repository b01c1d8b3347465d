package io.schwarz.internal.solvers.models.regression.primal;

import java.util.Locale;

/**
 * Which part of each output's Hessian the preconditioner keeps as a full block. The other features keep their diagonal.
 *
 * @param features those of the block, rising; the intercept follows them
 * @param sampleSize the rows to draw for each output; infinite for all of them
 */
public record BlockShape(Kind kind, int[] features, double sampleSize) {
    public static final BlockShape DIAGONAL = new BlockShape(Kind.DIAGONAL, new int[0], 0);

    /** The names are those of the summary's {@code solver}. */
    public enum Kind {
        /** Dense rows: all features, from a sample. */
        SAMPLED_BLOCKS,
        /** Dense rows and many classes: one block, times each class's share of the curvature. */
        SHARED_BLOCK,
        /** Sparse rows: the features that most rows have. Those make the system ill-conditioned. */
        FREQUENT_FEATURES,
        DIAGONAL;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** Whether measuring and factorising the blocks costs little more than a pass. */
    public boolean isCheap(int outputs) {
        return outputs * Math.pow(features.length, 2) < 1e5;
    }
}
