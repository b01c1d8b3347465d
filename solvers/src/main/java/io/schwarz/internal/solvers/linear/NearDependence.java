package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.direct.Cholesky;
import io.schwarz.internal.solvers.linear.direct.Fill;
import io.schwarz.internal.solvers.linear.iterative.Preconditioner;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/**
 * Finds a near dependence among the columns of A that the normal equations lose to rounding: a combination of unit
 * columns that is shorter than about 1e-6 and yet not 0. It repeats e = e - inverse(A'A + shift) A'(A e), which leaves
 * only the singular vectors whose values are below the square root of the shift.
 */
public final class NearDependence {
    private static final double SHIFT = 1e-12;
    private static final int ROUNDS = 12;

    /** A shorter combination is an exact dependence, which does no harm. */
    private static final double EXACT = 1e-13;

    private NearDependence() {}

    /**
     * A column with a large part in a short combination.
     *
     * @param exact whether the combination is 0
     */
    public record Found(int column, boolean exact) {}

    /** Searches the columns that are chosen, unless A'A is costly to factorise. */
    public static Optional<Found> among(SparseRows a, SparseRows normal, IntPredicate chosen) {
        if (!Fill.isCheap(Graph.of(normal))) {
            return Optional.empty();
        }
        int size = normal.rows();
        double[] diagonal = normal.diagonal();
        double[] unit = new double[size];
        Arrays.setAll(unit, i -> chosen.test(i) && diagonal[i] > 0 ? 1 / Math.sqrt(diagonal[i]) : 0);

        SparseRows shifted = normal.scaled(unit, unit).withoutZeros().plus(SHIFT, SparseRows.identity(size));
        Preconditioner factor = Preconditioner.of(Cholesky.of(shifted));
        SparseRows columns = a.scaled(null, unit);
        SparseRows transpose = columns.transposed(size);
        SplittableRandom random = new SplittableRandom(0);
        double[] e = Arrays.stream(unit)
                .map(scale -> scale == 0 ? 0 : random.nextDouble(-1, 1))
                .toArray();
        for (int round = 0; round < ROUNDS; round++) {
            e = factor.refine(e, transpose.times(columns.times(e)));
        }
        double[] combination = columns.times(e);
        double length = Math.sqrt(Dense.dot(e, e, size));
        return length > 1e-6
                ? Optional.of(new Found(
                        Dense.largest(e, size, 1)[0],
                        Math.sqrt(Dense.dot(combination, combination, combination.length)) <= EXACT * length))
                : Optional.empty();
    }
}
