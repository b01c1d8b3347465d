package io.schwarz.internal.solvers.models.regression.inference;

import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.linear.dense.DroppingCholesky;
import io.schwarz.internal.solvers.models.regression.family.Gaussian;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.GramMatrices;
import io.schwarz.internal.solvers.models.regression.rows.PartialSum;
import io.schwarz.internal.solvers.models.regression.rows.RowPass;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the aliased features, as R does: in the order of the columns, after the intercept. They are the pivots that vanish in a
 * Cholesky factorisation of X'WX.
 */
public final class Aliases {
    /** A feature is aliased if the earlier ones leave less than this share of its sum of squares unexplained. */
    private static final double TOLERANCE = 1e-11;

    /** Dense rows are first tried on so many for each feature. If those have no alias, the whole table has none. */
    private static final double SAMPLE = 8;

    /** The sources are found for so many aliases. */
    private static final int EXPLAINED = 10;

    private Aliases() {}

    /** Among some features, which are rising. It takes one pass over the rows, or two. */
    public static List<Alias> of(TrainingRows rows, int[] features, boolean intercept) {
        int stride = (int) (rows.moments().rows() / (SAMPLE * features.length + 1000));
        if (rows.moments().isDense()
                && stride > 1
                && among(gram(rows, features, stride), rows, features, intercept)
                        .isEmpty()) {
            return List.of();
        }
        return among(gram(rows, features, 1), rows, features, intercept);
    }

    private static List<Alias> among(double[] gram, TrainingRows rows, int[] features, boolean intercept) {
        int shift = intercept ? 1 : 0;
        int[] order = IntStream.range(-shift, features.length)
                .map(a -> a < 0 ? features.length : a)
                .toArray();
        GramMatrices layout = new GramMatrices(features, GramMatrices.Kind.SHARED, 1);
        DroppingCholesky factor = new DroppingCholesky(
                order.length,
                (row, column) ->
                        gram[layout.place(Math.max(order[row], order[column]), Math.min(order[row], order[column]))],
                TOLERANCE);
        List<Alias> aliases = new ArrayList<>();
        factor.dropped().stream()
                .filter(a -> a >= shift)
                .forEach(a -> aliases.add(new Alias(
                        features[a - shift],
                        aliases.size() >= EXPLAINED
                                ? new int[0]
                                : Arrays.stream(factor.sources(a))
                                        .map(b -> b < shift ? rows.moments().width() : features[b - shift])
                                        .sorted()
                                        .toArray())));
        return aliases;
    }

    /** X'WX on every so many rows. The Gaussian family stands in for the rows' own, since its curvature is 1. */
    private static double[] gram(TrainingRows rows, int[] features, int stride) {
        GramMatrices grams = new GramMatrices(features, GramMatrices.Kind.SHARED, 1);
        double weight = rows.moments().weight();
        List<PartialSum> parts = rows.engine()
                .sums(
                        in -> {
                            RowPartition some =
                                    stride == 1 ? in.rows() : in.rows().masked(row -> row % stride == 0);
                            return new GramPass(grams.new Accumulator(some)).over(some, List.of(), weight, false);
                        },
                        PartialSum::sum,
                        grams.length(),
                        List.of(),
                        List.of());
        return PartialSum.total(parts, 1, new double[0]).sums();
    }

    private static final class GramPass extends RowPass {
        private final GramMatrices.Accumulator accumulator;

        GramPass(GramMatrices.Accumulator accumulator) {
            super(new Gaussian(), 0);
            this.accumulator = accumulator;
            Arrays.fill(batch.curvatures, 1);
        }

        @Override
        protected void process(DesignMatrix x) {
            accumulator.add(x, batch, weights);
        }

        @Override
        protected double[] results() {
            return accumulator.sums;
        }
    }
}
