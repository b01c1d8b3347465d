package io.schwarz.internal.solvers.models.program;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.Definiteness;
import io.schwarz.internal.solvers.linear.NullSpace;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What is known of a program's matrix before it is solved. A matrix that is indefinite is refused.
 *
 * @param nulls the null space. Under bounds or constraints only its obvious part is looked for.
 */
record MatrixCheck(NullSpace nulls) {
    static MatrixCheck of(MatrixFile file, SparseRows a, boolean free) {
        NullSpace nulls = free ? NullSpace.of(a) : NullSpace.obvious(a);
        if (nulls.rest() == Definiteness.INDEFINITE) {
            double[] diagonal = nulls.grounded(a).diagonal();
            int row = IntStream.range(0, diagonal.length)
                    .filter(i -> diagonal[i] <= 0)
                    .findFirst()
                    .orElse(-1);
            throw new InputException(
                    file.name() + " is not positive definite: "
                            + (row >= 0
                                    ? "its diagonal is " + Numbers.brief(diagonal[row]) + " in row "
                                            + file.ids().of(row)
                                    : "it is indefinite")
                            + (free
                                    ? ", so there is no minimum. To solve Ax = b all the same, give option `least-squares`."
                                    : ", so the problem is not convex. If rounding has made it so, write the matrix with 17 digits or add a little to its diagonal."));
        }
        return new MatrixCheck(nulls);
    }

    boolean isSingular() {
        return nulls.pins().length > 0 || nulls.rest() == Definiteness.SINGULAR;
    }

    /** Whether only bounds or constraints can keep the objective from falling without end. */
    boolean mayBeUnbounded(double[] b) {
        return nulls.rest() == Definiteness.SINGULAR || nulls.unbalanced(b).isPresent();
    }

    /** Refuses a linear system that has no solution. */
    void requireBalanced(MatrixFile file, double[] b) {
        nulls.unbalanced(b).ifPresent(row -> {
            throw new InputException(
                    file.name()
                            + " is not positive definite: it is singular, and the right side does not balance on the unknowns that move freely with number "
                            + file.ids().of(row)
                            + ", so the objective is unbounded and there is no minimum. Fix one of them, or give option `least-squares` for the nearest solution.");
        });
    }

    Optional<String> warning(MatrixFile file, boolean free) {
        int[] pins = nulls.pins();
        if (!free && pins.length == file.rows()) {
            return Optional.empty(); // the user of a linear program knows that its matrix is 0
        }
        if (free ? pins.length == 0 : !isSingular()) {
            return Optional.empty();
        }
        return Optional.of(file.name() + " is singular"
                + (free || nulls.rest() == Definiteness.DEFINITE
                        ? ", with " + Numbers.count(pins.length, "free direction")
                        : " or nearly so")
                + (free
                        ? ", so there are other solutions. This one is 0 at unknown "
                                + file.ids().of(pins[0]) + "."
                        : ", so there may be other solutions."));
    }
}
