package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.solvers.kernel.Workspace;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Finds what A knows and A'A has lost to rounding: a combination of columns of length 1 that is shorter than about 1e-6,
 * and yet not 0. It repeats e = e - (A'A + shift)^-1 A'(A e), which leaves only the singular vectors below the shift's root.
 */
public final class NearDependence {
    private static final double SHIFT = 1e-12;
    private static final int ROUNDS = 12;

    /** A shorter combination is an exact dependence, which does no harm. */
    private static final double EXACT = 1e-13;

    private NearDependence() {}

    /** A column with a large part in such a combination of those chosen. There is no search if A'A is costly to factorise. */
    public static OptionalInt column(SparseRows a, SparseRows normal, IntPredicate chosen) {
        if (!Definiteness.isCheapToFactorise(Graph.of(normal))) {
            return OptionalInt.empty();
        }
        int size = normal.rows();
        double[] diagonal = normal.diagonal();
        double[] unit = new double[size];
        Arrays.setAll(unit, i -> chosen.test(i) && diagonal[i] > 0 ? 1 / Math.sqrt(diagonal[i]) : 0);
        Triplets identity = new Triplets();
        IntStream.range(0, size).forEach(i -> identity.add(i, i, 1));
        Workspace workspace = new Workspace();
        Factor factor = Hessian.of(normal.scaled(unit, unit).withoutZeros().plus(SHIFT, identity.toRows(size)))
                .factor(workspace);
        SparseRows columns = a.scaled(null, unit);
        SparseRows transpose = columns.transposed(size);
        SplittableRandom random = new SplittableRandom(0);
        double[] e = Arrays.stream(unit)
                .map(scale -> scale == 0 ? 0 : random.nextDouble(-1, 1))
                .toArray();
        for (int round = 0; round < ROUNDS; round++) {
            double[] correction = transpose.times(columns.times(e));
            factor.solve(correction, workspace);
            e = Dense.combine(1, e, -1, correction);
        }
        double[] image = columns.times(e);
        double length = Math.sqrt(Dense.dot(e, e, size));
        return length > 1e-6 && Math.sqrt(Dense.dot(image, image, image.length)) > EXACT * length
                ? OptionalInt.of(Dense.largest(e, size, 1)[0])
                : OptionalInt.empty();
    }
}
