package io.schwarz.internal.solvers.models.regression.inference;

import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.rows.SparseRow;
import io.schwarz.internal.solvers.models.regression.family.Batch;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.PartialSum;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.runtime.Doubles;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The unpenalised indicators whose rows all have a count of 0, or all have the same one of two labels. Only an infinite
 * coefficient fits such a level, and then fits it perfectly, so its rows tell nothing of the other coefficients. They are set
 * aside, which may leave further levels in the same state.
 */
public final class SeparatedLevels {
    /** The margins of those rows are put at least so far out, which is a mean of 1e-13 under log or logit. */
    private static final double FAR = 30;

    private static final int MOST_ROUNDS = 30;

    /** For each feature, the rows where it is not 0: all, those where it is not 1, and those at either end of the response. */
    private static final int ALL = 0;

    private static final int OTHER = 1;
    private static final int LOW = 2;
    private static final int HIGH = 3;
    private static final int COUNTS = 4;

    /**
     * One of them.
     *
     * @param absent whether its rows are those where the feature is 0, and not 1
     * @param high whether their labels are all the second class, or all trials succeed
     * @param round it was found when the levels of earlier rounds had been set aside
     */
    public record Level(int feature, boolean absent, boolean high, long rows, int round) implements Serializable {}

    /** Finds the levels that a row has, by their numbers in a list. */
    private static final class Matcher {
        private final int[] levelOfColumn;
        private final int[] absent;
        private final List<Level> levels;
        private final boolean[] present;
        final SparseRow entries = new SparseRow();
        final IntList found = new IntList();

        Matcher(List<Level> levels, int[] features) {
            this.levels = levels;
            levelOfColumn = new int[features.length];
            Arrays.fill(levelOfColumn, -1);
            for (int k = 0; k < levels.size(); k++) {
                int column = Arrays.binarySearch(features, levels.get(k).feature);
                if (column >= 0) {
                    levelOfColumn[column] = k;
                }
            }
            absent = IntStream.range(0, levels.size())
                    .filter(k -> levels.get(k).absent)
                    .toArray();
            present = new boolean[levels.size()];
        }

        boolean match(RowBlock block, int row) {
            entries.read(block, row);
            found.truncate(0);
            for (int e = 0; e < entries.length; e++) {
                int k = levelOfColumn[entries.columns[e]];
                if (k >= 0 && levels.get(k).absent) {
                    present[k] = true;
                } else if (k >= 0) {
                    found.add(k);
                }
            }
            for (int k : absent) {
                if (!present[k]) {
                    found.add(k);
                }
                present[k] = false;
            }
            return found.size() > 0;
        }
    }

    private final List<Level> levels;
    private final @Nullable RowEngine aside;

    private SeparatedLevels(List<Level> levels, @Nullable RowEngine aside) {
        this.levels = levels;
        this.aside = aside;
    }

    /**
     * Finds them among some features, and takes their rows out of the engine. It takes one pass for each round. Nothing is taken
     * out if only rows of one label would be left, since the table is then separable as a whole.
     *
     * @param twoSided whether the rows that lack a feature are a level too, as those of a boolean are beside an intercept
     */
    public static SeparatedLevels setAside(TrainingRows rows, IntPredicate unpenalised, IntPredicate twoSided) {
        Family family = rows.family();
        Moments moments = rows.moments();
        int[] candidates = IntStream.range(0, moments.width())
                .filter(j -> unpenalised.test(j) && moments.counts()[j] < moments.rows())
                .toArray();
        List<Level> all = new ArrayList<>();
        for (int round = 0;
                round < MOST_ROUNDS && candidates.length > 0 && family.outputs() == 1 && family.mostResidual(0) == 0;
                round++) {
            List<Level> known = new ArrayList<>(all);
            double[] counts = new double[(moments.width() + 1) * COUNTS];
            PartialSum.total(
                    rows.engine()
                            .sums(
                                    in -> count(in.rows(), family, known),
                                    PartialSum::sum,
                                    counts.length,
                                    List.of(),
                                    List.of()),
                    COUNTS,
                    counts);
            int total = moments.width() * COUNTS;
            if (Math.max(counts[total + LOW], counts[total + HIGH]) == counts[total + ALL]) {
                return new SeparatedLevels(List.of(), null);
            }
            for (int j : candidates) {
                find(j, counts, twoSided.test(j), round).ifPresent(all::add);
            }
            if (all.size() == known.size()) {
                break;
            }
        }
        if (all.isEmpty()) {
            return new SeparatedLevels(all, null);
        }
        RowEngine aside = rows.engine().view(own -> select(own, all, true)).cached();
        rows.engine().change(own -> select(own, all, false));
        return new SeparatedLevels(all, aside);
    }

    private static Optional<Level> find(int feature, double[] counts, boolean twoSided, int round) {
        int at = feature * COUNTS;
        int total = counts.length - COUNTS;
        double with = counts[at + ALL];
        double without = counts[total + ALL] - with;
        for (int end = LOW; end <= HIGH && with > 0 && without > 0 && counts[at + OTHER] == 0; end++) {
            if (counts[at + end] == with || (twoSided && counts[total + end] - counts[at + end] == without)) {
                boolean absent = counts[at + end] != with;
                return Optional.of(new Level(feature, absent, end == HIGH, (long) (absent ? without : with), round));
            }
        }
        return Optional.empty();
    }

    /** The totals stand in the intercept's place. */
    private static PartialSum count(RowPartition rows, Family family, List<Level> known) {
        double[] counts = new double[(rows.features().length + 1) * COUNTS];
        Matcher matcher = new Matcher(known, rows.features());
        SparseRow entries = matcher.entries;
        for (RowBlock block : rows.blocks()) {
            for (int row = 0; row < block.rows(); row++) {
                if (block.weights()[row] > 0 && !matcher.match(block, row)) {
                    double y = block.responses()[row];
                    int low = family.mostResidual(y) == 0 ? 1 : 0;
                    int high = family.leastResidual(y) == 0 ? 1 : 0;
                    for (int e = 0; e <= entries.length; e++) {
                        int at = e < entries.length ? entries.columns[e] * COUNTS : counts.length - COUNTS;
                        counts[at + ALL]++;
                        counts[at + OTHER] += e < entries.length && entries.values[e] != 1 ? 1 : 0;
                        counts[at + LOW] += low;
                        counts[at + HIGH] += high;
                    }
                }
            }
        }
        return new PartialSum(new double[0], rows.features(), new Doubles(counts));
    }

    private static RowPartition select(RowPartition rows, List<Level> levels, boolean matching) {
        Matcher matcher = new Matcher(levels, rows.features());
        return rows.map(block -> block.select(IntStream.range(0, block.rows())
                .filter(row -> matcher.match(block, row) == matching)
                .toArray()));
    }

    public List<Level> levels() {
        return levels;
    }

    /** The coefficients of the other rows, with these levels moved so far that their own rows are fitted. Later rounds go first. */
    public double[] completed(double[] fitted) {
        double[] b = fitted.clone();
        List<Level> own = levels;
        for (int round = own.isEmpty() ? -1 : own.get(own.size() - 1).round; round >= 0; round--) {
            int which = round;
            List<double[]> parts = Objects.requireNonNull(aside)
                    .run(in -> shortfalls(in.rows(), own, which, in.shared().get(0)), List.of(b.clone()), List.of());
            for (int k = 0; k < own.size(); k++) {
                int number = k;
                Level level = own.get(k);
                double move = (level.high ? 1 : -1)
                        * Math.ceil(parts.stream()
                                .mapToDouble(part -> part[number])
                                .max()
                                .orElse(0));
                b[level.feature] += level.absent ? -move : move;
                b[b.length - 1] += level.absent ? move : 0;
            }
        }
        return b;
    }

    /** For each level of a round, how far the margin of its worst row is short of being far out. */
    private static double[] shortfalls(RowPartition rows, List<Level> levels, int round, double[] b) {
        double[] most = new double[levels.size()];
        Matcher matcher = new Matcher(levels, rows.features());
        double[] local = DesignMatrix.gather(b, rows.features(), 1);
        double[] margins = new double[Batch.ROWS];
        for (RowBlock block : rows.blocks()) {
            for (DesignMatrix x = new DesignMatrix(block, 1); x.advance(); ) {
                x.times(local, margins);
                for (int i = 0; i < x.size; i++) {
                    matcher.match(block, x.rows[i]);
                    int[] found = matcher.found.toArray();
                    double margin = margins[i] + block.offset(x.rows[i]);
                    if (Arrays.stream(found).allMatch(k -> levels.get(k).round >= round)) {
                        Arrays.stream(found)
                                .filter(k -> levels.get(k).round == round)
                                .forEach(k ->
                                        most[k] = Math.max(most[k], FAR + (levels.get(k).high ? -margin : margin)));
                    }
                }
            }
        }
        return most;
    }
}
