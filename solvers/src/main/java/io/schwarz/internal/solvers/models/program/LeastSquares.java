package io.schwarz.internal.solvers.models.program;

import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.NearDependence;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The matrix and the right side of |Ax - b|^2 / 2, which is minimised through the normal equations A'A x = A'b. */
record LeastSquares(String name, SparseRows a, SparseRows transpose, double[] b) {
    /** Refuses a matrix for which A'A would not fit the heap. */
    static LeastSquares of(MatrixFile file, double[] b) {
        SparseRows a = file.matrix().withoutZeros();
        double products = IntStream.range(0, a.rows())
                .mapToDouble(i -> Math.pow(a.start()[i + 1] - a.start()[i], 2))
                .sum();
        double longest = IntStream.range(0, a.rows())
                .map(i -> a.start()[i + 1] - a.start()[i])
                .max()
                .orElse(0);
        Memory.require(
                file.name() + ": A'A",
                50 * Math.max(longest * longest, Math.min(products, Math.pow(file.columns(), 2)) / 4));
        return new LeastSquares(file.name(), a, a.transposed(file.columns()), b);
    }

    double at(double[] x) {
        CompensatedSum sum = new CompensatedSum();
        Arrays.stream(Stripes.residual(a, x, b)).forEach(misfit -> sum.add(misfit * misfit / 2));
        return sum.value();
    }

    /**
     * The message for a chosen column that is nearly a combination of the other chosen ones, which A'A cannot resolve.
     * An exact combination does no harm, and only gives a warning.
     */
    Optional<String> nearDependence(SparseRows normalMatrix, IntPredicate chosen, Consumer<String> warnings) {
        NearDependence.Found found =
                NearDependence.among(a, normalMatrix, chosen).orElse(null);
        if (found == null) {
            return Optional.empty();
        }
        String column = name + ": column " + (found.column() + 1);
        if (found.exact()) {
            warnings.accept(column + " is a combination of the others, so there are other solutions.");
            return Optional.empty();
        }
        return Optional.of(
                column + " is within about a millionth of a combination of the others, and least squares through"
                        + " A'A cannot resolve that. Centre columns such as dates, use an orthogonal basis, or drop it.");
    }
}
