package io.schwarz.internal.solvers.models.program;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.solvers.models.sparse.ConjugateTerms;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Writes linear constraints as the {@link ConjugateTerms} of an augmented Lagrangian, whose maximisers are the
 * multipliers. A long row would make C'C dense, so it is summed in a tree: each short run of its entries defines a
 * further unknown, by a further equality.
 */
final class ConstraintTerms {
    private static final int LONGEST_ROW = 48;

    private static final int RUN = 16;

    /** With at most this many unknowns, a dense C'C is cheap, and a long row stays whole. */
    private static final int DENSE_UP_TO = 300;

    private ConstraintTerms() {}

    /** The terms of the constraints, followed by those of the partial sums. */
    static ConjugateTerms of(ScaledConstraints scaled) {
        LinearConstraints constraints = scaled.constraints;
        int count = constraints.count();
        Triplets forms = new Triplets();
        int sums = 0;
        for (int row = 0; row < count; row++) {
            sums = addRow(scaled, forms, row, sums);
        }
        int all = count + sums;
        return new ConjugateTerms(
                forms.toRows(all),
                IntStream.range(0, all)
                        .mapToDouble(row -> row < count ? -constraints.targets()[row] / scaled.norms[row] : 0)
                        .toArray(),
                new double[all],
                2,
                IntStream.range(0, all)
                        .mapToDouble(row -> row < constraints.inequalities() ? 0 : Double.NEGATIVE_INFINITY)
                        .toArray(),
                DoubleStream.generate(() -> Double.POSITIVE_INFINITY).limit(all).toArray());
    }

    /** Adds a row, negated and normalised, with the rows of its partial sums. Returns the new number of sums. */
    private static int addRow(ScaledConstraints scaled, Triplets forms, int row, int sumsBefore) {
        LinearConstraints constraints = scaled.constraints;
        int unknowns = scaled.inverseDiagonal.length;
        SparseRows c = constraints.rows();
        int[] columns = Arrays.copyOfRange(c.columns(), c.start()[row], c.start()[row + 1]);
        double[] values = Arrays.copyOfRange(c.values(), c.start()[row], c.start()[row + 1]);
        int length = columns.length;
        int sums = sumsBefore;
        while (length > LONGEST_ROW && unknowns > DENSE_UP_TO) {
            for (int from = 0; from < length; from += RUN, sums++) {
                int to = Math.min(length, from + RUN);
                double norm = Math.sqrt(IntStream.range(from, to)
                        .mapToDouble(e -> values[e] * values[e] * scaled.inverseDiagonal(columns[e]))
                        .sum());
                for (int e = from; e < to; e++) {
                    forms.add(constraints.count() + sums, columns[e], -values[e] / norm);
                }
                forms.add(constraints.count() + sums, unknowns + sums, 1);
                columns[from / RUN] = unknowns + sums;
                values[from / RUN] = norm;
            }
            length = (length + RUN - 1) / RUN;
        }
        for (int e = 0; e < length; e++) {
            forms.add(row, columns[e], -values[e] / scaled.norms[row]);
        }
        return sums;
    }
}
