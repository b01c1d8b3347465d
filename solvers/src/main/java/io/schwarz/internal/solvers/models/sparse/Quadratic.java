package io.schwarz.internal.solvers.models.sparse;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.problem.AffineScaling;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.Conditioning;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The quadratic constant + v'Av / 2 - b'v within bounds.
 *
 * @param semidefinite whether A may be singular
 * @param squares whether it is a sum of squares, whose minimum may be 0
 * @param scaling the map from v to the solution
 */
public record Quadratic(
        SparseRows a,
        double[] b,
        double constant,
        Bounds bounds,
        boolean semidefinite,
        boolean squares,
        AffineScaling scaling,
        Conditioning conditioning)
        implements Serializable {
    /** The linear function -b'v. */
    public static Quadratic linear(double[] b) {
        return new Quadratic(
                SparseRows.empty(b.length),
                b,
                0,
                Bounds.NONE,
                false,
                false,
                AffineScaling.at(b.length, 0),
                Conditioning.UNKNOWN);
    }

    /** The same with further unknowns, which are unbounded and have no terms. */
    public Quadratic widened(int unknowns) {
        return new Quadratic(
                SparseRows.stacked(List.of(a, SparseRows.empty(unknowns - b.length))),
                Arrays.copyOf(b, unknowns),
                constant,
                bounds.range(0, unknowns),
                semidefinite,
                squares,
                scaling,
                conditioning);
    }

    /** The quadratic on the members of a neighbourhood, in their order. */
    Quadratic restrictedTo(Neighbourhood near) {
        int[] members = near.members();
        return new Quadratic(
                a.rows(members, near::position),
                Dense.pick(b, members),
                constant,
                bounds.at(members.length, i -> members[i]),
                semidefinite,
                squares,
                new AffineScaling(
                        members.length,
                        scaling.level(),
                        Dense.pick(scaling.origins(), members),
                        Dense.pick(scaling.units(), members)),
                conditioning);
    }
}
