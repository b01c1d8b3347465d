package io.schwarz.internal.solvers.models.program.interior;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A symmetric matrix with its rows and columns scaled. A dense one is kept as full rows, without any indices. */
final class ScaledMatrix {
    final double[] diagonal;

    /** The sum of the magnitudes in each row. */
    final double[] rowSizes;

    private final SparseRows given;
    private final double[] units;
    private final double[][] full;
    private @Nullable SparseRows sparse;

    ScaledMatrix(SparseRows given, double[] units) {
        this.given = given;
        this.units = units;
        diagonal = given.diagonal();
        Arrays.setAll(diagonal, i -> diagonal[i] * units[i] * units[i]);
        rowSizes = IntStream.range(0, units.length)
                .parallel()
                .mapToDouble(i -> units[i] * given.sizesTimes(i, units))
                .toArray();
        full = IntStream.range(0, given.isDense() ? units.length : 0)
                .parallel()
                .mapToObj(i -> {
                    double[] row = new double[units.length];
                    for (int e = given.start()[i]; e < given.start()[i + 1]; e++) {
                        row[given.columns()[e]] = units[i] * given.values()[e] * units[given.columns()[e]];
                    }
                    return row;
                })
                .toArray(double[][]::new);
    }

    boolean isDense() {
        return full.length > 0;
    }

    /** An entry of a dense matrix. */
    double at(int row, int column) {
        return full[row][column];
    }

    SparseRows sparse() {
        sparse = sparse == null ? given.scaled(units, units) : sparse;
        return sparse;
    }

    double[] times(double[] x) {
        double[] product = new double[x.length];
        if (!isDense()) {
            return Stripes.times(sparse(), x, product);
        }
        Stripes.each(x.length, (long) x.length * x.length, (from, to) -> {
            for (int i = from; i < to; i++) {
                product[i] = Dense.dot(full[i], x, x.length);
            }
        });
        return product;
    }
}
