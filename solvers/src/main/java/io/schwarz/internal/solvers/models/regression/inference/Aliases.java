package io.schwarz.internal.solvers.models.regression.inference;

import io.schwarz.internal.solvers.linear.dense.DenseMatrix;
import io.schwarz.internal.solvers.linear.dense.DroppingCholesky;
import io.schwarz.internal.solvers.models.regression.rows.BlockElimination;
import io.schwarz.internal.solvers.models.regression.rows.GramMatrices;
import io.schwarz.internal.solvers.models.regression.rows.GramPass;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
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
    private static final int EXPLAINED = 3;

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

    /**
     * The same for a model that is too wide for that. The levels of the matrices' category come first, wherever its column stands,
     * so only their Schur complement is factorised. No sources are found.
     */
    public static List<Alias> afterLevels(TrainingRows rows, GramMatrices grams, BitSet searched, boolean intercept) {
        double[] sums = GramPass.sum(rows.engine(), rows.family(), grams, GramPass.Factor.ONE, List.of());
        int count = grams.features().length;
        double[] pivots = grams.levels()
                .features()
                .mapToDouble(j -> searched.get(j)
                        ? sums[grams.placeOfLevel(j - grams.levels().first()) + count + 1]
                        : Double.POSITIVE_INFINITY)
                .toArray();
        DenseMatrix eliminated = BlockElimination.eliminated(grams, sums, pivots);
        int[] order = interceptFirst(count, intercept);
        DroppingCholesky factor = new DroppingCholesky(
                order.length,
                (a, b) -> {
                    int row = Math.max(order[a], order[b]);
                    int column = Math.min(order[a], order[b]);
                    return sums[grams.place(row, column)] - eliminated.get(row, column);
                },
                a -> TOLERANCE * sums[grams.place(order[a], order[a])]);
        return factor.dropped().stream()
                .filter(a -> order[a] < count)
                .mapToObj(a -> new Alias(grams.features()[order[a]], new int[0]))
                .toList();
    }

    private static int[] interceptFirst(int features, boolean intercept) {
        return IntStream.range(intercept ? -1 : 0, features)
                .map(a -> a < 0 ? features : a)
                .toArray();
    }

    private static List<Alias> among(double[] gram, TrainingRows rows, int[] features, boolean intercept) {
        int shift = intercept ? 1 : 0;
        int[] order = interceptFirst(features.length, intercept);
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

    /** X'WX on every so many rows. */
    private static double[] gram(TrainingRows rows, int[] features, int stride) {
        return GramPass.sum(
                stride == 1 ? rows.engine() : rows.engine().view(own -> own.masked(row -> row % stride == 0)),
                rows.family(),
                new GramMatrices(features, GramMatrices.Kind.SHARED, 1),
                GramPass.Factor.ONE,
                List.of());
    }
}
