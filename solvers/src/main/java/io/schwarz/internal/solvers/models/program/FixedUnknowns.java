package io.schwarz.internal.solvers.models.program;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A symmetric program, made from one whose boundary values were imposed by clearing rows but not columns. A row that
 * holds only its diagonal then fixes its unknown, whatever bounds and constraints would prefer. Where the columns are
 * clear too, such a row is an ordinary term of the objective.
 */
record FixedUnknowns(SparseRows a, double[] b, Bounds bounds, LinearConstraints constraints) {
    /** An entry this small beside its own row's diagonal, and its column's, is 0 up to rounding. */
    private static final double ROUNDING = 1e-12;

    static FixedUnknowns eliminate(MatrixFile file, double[] b, Bounds bounds, LinearConstraints constraints) {
        BitSet fixed = file.rows() == file.columns() ? fixed(file.matrix().withoutZeros()) : new BitSet();
        if (fixed.isEmpty()) {
            return new FixedUnknowns(file.symmetric(), b, bounds, constraints);
        }
        double[] diagonal = file.matrix().diagonal();
        double[] values = new double[b.length];
        fixed.stream().forEach(i -> values[i] = b[i] / diagonal[i]);
        double[] free = IntStream.range(0, b.length)
                .mapToDouble(i -> fixed.get(i) ? 0 : 1)
                .toArray();
        double[] own = IntStream.range(0, b.length)
                .mapToDouble(i -> fixed.get(i) ? Math.abs(diagonal[i]) : 0)
                .toArray();
        double[] reduced = Stripes.residual(file.matrix(), values, b);
        Bounds kept = bounds.range(0, b.length);
        fixed.stream().forEach(i -> {
            reduced[i] = Math.signum(diagonal[i]) * b[i];
            if (!kept.isEmpty() && Math.abs(kept.clip(i, values[i]) - values[i]) > ROUNDING * Math.abs(values[i])) {
                throw new InputException(file.name() + ": row " + (i + 1)
                        + " holds only its diagonal, which fixes that unknown at " + Numbers.brief(values[i])
                        + ". That is outside its bounds, so the problem is infeasible.");
            }
            if (kept.kinks().length > 0) {
                kept.kinks()[i] = 0;
            }
        });
        SparseRows cleared = file.matrix().scaled(free, free).plus(1, SparseRows.diagonalOf(own));
        return new FixedUnknowns(
                new MatrixFile(file.name(), cleared, file.columns(), file.entries(), file.format()).symmetric(),
                reduced,
                kept,
                constraints.without(free, values));
    }

    /** All rows that hold only their diagonal, if the column of any holds more. */
    private static BitSet fixed(SparseRows a) {
        BitSet lone = new BitSet();
        for (int i = 0; i < a.rows(); i++) {
            lone.set(i, a.start()[i + 1] - a.start()[i] == 1 && a.columns()[a.start()[i]] == i);
        }
        double[] diagonal = lone.isEmpty() ? new double[0] : a.diagonal();
        for (int i = 0; i < diagonal.length; i++) {
            for (int e = a.start()[i]; e < a.start()[i + 1]; e++) {
                int j = a.columns()[e];
                if (j != i
                        && lone.get(j)
                        && Math.abs(a.values()[e])
                                > ROUNDING * Math.min(Math.abs(diagonal[i]), Math.abs(diagonal[j]))) {
                    return lone;
                }
            }
        }
        return new BitSet();
    }
}
