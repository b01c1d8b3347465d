package io.schwarz.internal.job.ml;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.rows.SparseRow;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;

/**
 * The separated levels that have no feature. OneHotEncoder drops the last level of a category, whose rows are then those where all
 * of a run of indicators are 0. If they all have the label 0, or all the same class, the intercept and the whole run have no finite
 * estimate. The fit finds only levels that have a feature, so such a level takes over the feature of a sound one, which becomes
 * the reference. That changes no prediction, since neither the run nor the intercept has a penalty.
 */
record DroppedLevels(List<Group> groups) implements Serializable {
    static final DroppedLevels NONE = new DroppedLevels(List.of());

    /**
     * For each feature, the rows where it is not 0: all, those where it is not 1, and those at either end of the response. Then 1
     * plus the nearest earlier feature that shares a row with it.
     */
    private static final int ALL = 0;

    private static final int OTHER = 1;
    private static final int LOW = 2;
    private static final int HIGH = 3;
    private static final int SHARING = 4;
    private static final int COUNTS = 5;

    /** Indicators of which no row has two. The dropped level takes the feature of the {@code reference}. */
    record Group(int first, int last, int reference) implements Serializable {}

    /** One pass over rows of so many features. */
    static DroppedLevels find(RowEngine engine, Family family, int width, IntPredicate unpenalised) {
        double[] counts = merged(engine.sums(
                in -> count(in.rows(), family, width),
                DroppedLevels::merged,
                COUNTS * (width + 1.0),
                List.of(),
                List.of()));
        List<Group> groups = new ArrayList<>();
        int first = 0;
        for (int j = 0; j <= width; j++) {
            int next = j == width || counts[j * COUNTS + OTHER] > 0 || !unpenalised.test(j)
                    ? j + 1
                    : (int) counts[j * COUNTS + SHARING];
            if (next > first) {
                Optional<Group> group = separated(counts, first, j);
                group.ifPresent(groups::add);
                first = group.isPresent() ? Math.max(next, j) : next;
            }
        }
        return new DroppedLevels(groups);
    }

    /** The features from one up to another, if the rows that have none of them are at one end of the response. */
    private static Optional<Group> separated(double[] counts, int from, int until) {
        int[] used = IntStream.range(from, until)
                .filter(j -> counts[j * COUNTS + ALL] > 0)
                .toArray();
        double[] rest = Arrays.copyOfRange(counts, counts.length - COUNTS, counts.length);
        Arrays.stream(used).forEach(j -> DesignMatrix.addScaled(-1, counts, j * COUNTS, rest, 0, COUNTS));
        if (used.length < 2 || rest[ALL] == 0 || !isPure(rest, 0)) {
            return Optional.empty();
        }
        return Arrays.stream(used)
                .filter(j -> !isPure(counts, j * COUNTS))
                .boxed()
                .max(Comparator.comparingDouble(j -> counts[j * COUNTS + ALL]))
                .map(reference -> new Group(used[0], used[used.length - 1], reference));
    }

    private static boolean isPure(double[] counts, int at) {
        return Math.max(counts[at + LOW], counts[at + HIGH]) == counts[at + ALL];
    }

    /** The totals stand in the intercept's place. */
    private static double[] count(RowPartition rows, Family family, int width) {
        double[] counts = new double[(width + 1) * COUNTS];
        SparseRow entries = new SparseRow();
        for (RowBlock block : rows.blocks()) {
            for (int row = 0; row < block.rows(); row++) {
                if (block.weights()[row] > 0) {
                    entries.read(block, row);
                    int low = family.mostResidual(block.responses()[row]) == 0 ? 1 : 0;
                    int high = family.leastResidual(block.responses()[row]) == 0 ? 1 : 0;
                    for (int e = 0, previous = -1; e <= entries.length; e++) {
                        int feature = e < entries.length ? rows.features()[entries.columns[e]] : width;
                        int at = feature * COUNTS;
                        counts[at + ALL]++;
                        counts[at + OTHER] += e < entries.length && entries.values[e] != 1 ? 1 : 0;
                        counts[at + LOW] += low;
                        counts[at + HIGH] += high;
                        counts[at + SHARING] = Math.max(counts[at + SHARING], previous + 1);
                        previous = feature;
                    }
                }
            }
        }
        return counts;
    }

    private static double[] merged(List<double[]> parts) {
        double[] all = new double[parts.get(0).length];
        for (double[] part : parts) {
            for (int i = 0; i < all.length; i++) {
                all[i] = i % COUNTS == SHARING ? Math.max(all[i], part[i]) : all[i] + part[i];
            }
        }
        return all;
    }

    /** A row's features, with each dropped level in the place of its reference. */
    Vector recoded(Vector given) {
        Vector vector = given;
        for (Group group : groups) {
            SparseVector sparse = vector.toSparse();
            int[] indices = sparse.indices();
            int found = Arrays.binarySearch(indices, group.first);
            int at = found < 0 ? ~found : found;
            if (at == indices.length || indices[at] > group.last) {
                int[] longer = new int[indices.length + 1];
                double[] values = new double[longer.length];
                Arrays.setAll(longer, e -> e == at ? group.reference : indices[e < at ? e : e - 1]);
                Arrays.setAll(values, e -> e == at ? 1 : sparse.values()[e < at ? e : e - 1]);
                vector = new SparseVector(given.size(), longer, values);
            } else if (indices[at] == group.reference) {
                double[] values = sparse.values().clone();
                values[at] = 0;
                vector = new SparseVector(given.size(), indices, values);
            }
        }
        return vector;
    }

    /** The coefficients that give the same margins on the user's features as these do on the recoded ones. */
    double[] restored(double[] recoded) {
        double[] b = recoded.clone();
        for (Group group : groups) {
            double dropped = b[group.reference];
            b[group.reference] = 0;
            for (int j = group.first; j <= group.last; j++) {
                b[j] -= dropped;
            }
            b[b.length - 1] += dropped;
        }
        return b;
    }

    /** The group whose dropped level has taken a feature. */
    Optional<Group> behind(int feature) {
        return groups.stream().filter(group -> group.reference == feature).findFirst();
    }
}
