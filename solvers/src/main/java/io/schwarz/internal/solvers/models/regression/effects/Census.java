package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.solvers.models.regression.family.Batch;
import io.schwarz.internal.solvers.models.regression.family.Family;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * How many rows each level has, once the rows that tell nothing are gone. A fixed effect fits a level of one row perfectly: a singleton. It
 * also fits a level whose counts are all 0, or whose labels are all alike, by being infinite: that level is separated. Dropping the rows of
 * either can make further levels such, so it is repeated.
 *
 * @param counts the rows of each level in the index
 * @param groupsBefore how many levels of the largest factor come before each partition, and then their number
 */
record Census(double[] counts, long[] groupsBefore, long rows, double weight, long singletons, long separated) {
    private static final int SINGLETON = 1;
    private static final int SEPARATED = 2;

    // After three counts for each level, the sums have the rows by their fate (kept, singleton or separated), and then
    // the weight of those that are kept.
    private static final int WEIGHT = 3;

    /** Drops those rows from the panels. It takes a pass for each round. */
    static Census take(Panels panels, Family family) {
        LevelIndex index = panels.index;
        int size = index.size();
        boolean fixedGroups = !index.factors().isRandom(index.largest());
        int[] fixed = IntStream.range(0, index.factors().fixed())
                .flatMap(index::places)
                .toArray();
        double[] fates = new double[size];
        while (true) {
            double[] sums = panels.sum(
                    in -> new Count(in.panel(), in.shared().get(0), family, fixedGroups).sums,
                    3 * size,
                    List.of(fates),
                    List.of());
            double[] next = fates.clone();
            for (int level : fixed) {
                next[level] += fate(sums[3 * level], sums[3 * level + 1], sums[3 * level + 2]);
            }
            if (Arrays.equals(next, fates)) {
                int end = 3 * size;
                if (sums[end + SINGLETON] + sums[end + SEPARATED] > 0) {
                    panels.filter(
                            in -> new Count(in.panel(), in.shared().get(0), family, fixedGroups).kept, List.of(fates));
                }
                return new Census(
                        IntStream.range(0, size)
                                .mapToDouble(level -> sums[3 * level])
                                .toArray(),
                        groupsBefore(panels),
                        (long) sums[end],
                        sums[end + WEIGHT],
                        (long) sums[end + SINGLETON],
                        (long) sums[end + SEPARATED]);
            }
            fates = next;
        }
    }

    private static long[] groupsBefore(Panels panels) {
        long[] before = LongStream.concat(
                        LongStream.of(0), panels.collect(Panel::groups).stream().mapToLong(groups -> groups))
                .toArray();
        Arrays.parallelPrefix(before, Long::sum);
        return before;
    }

    /** Of a level with so many rows, of which some are at the low end of the response and some at the high. It is 0 if the level stays. */
    private static int fate(double rows, double low, double high) {
        return rows == 1 ? SINGLETON : rows > 1 && Math.max(low, high) == rows ? SEPARATED : 0;
    }

    /** This census, where an earlier one was followed by dropping rows that were separated in another way. */
    Census after(Census earlier) {
        return new Census(
                counts,
                groupsBefore,
                rows,
                weight,
                earlier.singletons + singletons,
                earlier.separated + earlier.rows - rows - singletons);
    }

    /** Marks all rows but those at an end of the response whose residual is at most the {@code least}. The inputs are an iterate's. */
    static BitSet imperfect(Panels.Inputs in, Family family, int levels, double least) {
        BitSet kept = new BitSet();
        Stretch stretch = new Stretch(in.panel());
        Batch batch = new Batch(stretch.capacity, 1);
        while (stretch.advance()) {
            stretch.load(in.held(0), in.shared().get(0), levels, batch);
            family.evaluate(batch);
            for (int i = 0; i < stretch.size; i++) {
                boolean atEnd =
                        family.mostResidual(batch.responses[i]) == 0 || family.leastResidual(batch.responses[i]) == 0;
                kept.set(stretch.first + i, !atEnd || Math.abs(batch.residuals[i]) > least);
            }
        }
        return kept;
    }

    /** How many levels of a factor have rows. */
    long levels(LevelIndex index, int factor) {
        return factor == index.largest()
                ? groupsBefore[groupsBefore.length - 1]
                : index.places(factor).filter(level -> counts[level] > 0).count();
    }

    /** How many of the fixed effects are free. Each factor after the first loses one to the constant, as in R's fixest. */
    long rank(LevelIndex index) {
        int fixed = index.factors().fixed();
        return IntStream.range(0, fixed).mapToLong(f -> levels(index, f)).sum() - Math.max(0, fixed - 1);
    }

    /** One partition's counts, given the fates of the levels in the index. A group's own fate follows from the rows that it has left. */
    private static final class Count {
        final double[] sums;
        final BitSet kept = new BitSet();
        private final Panel panel;
        private final double[] fates;
        private final Family family;
        private final boolean bounded;

        Count(Panel panel, double[] fates, Family family, boolean fixedGroups) {
            this.panel = panel;
            this.fates = fates;
            this.family = family;
            bounded = family.mostResidual(0) == 0;
            sums = new double[3 * fates.length + WEIGHT + 1];
            for (int g = 0; g < panel.groups(); g++) {
                add(panel.start()[g], panel.start()[g + 1], fixedGroups);
            }
        }

        private void add(int from, int to, boolean fixed) {
            int end = 3 * fates.length;
            int rows = 0;
            int low = 0;
            int high = 0;
            for (int row = from; row < to; row++) {
                if (fateOfRow(row) == 0) {
                    rows++;
                    low += low(row);
                    high += high(row);
                }
            }
            int own = fixed ? fate(rows, low, high) : 0;

            for (int row = from; row < to; row++) {
                int fate = rows == to - from ? 0 : fateOfRow(row);
                sums[end + (fate == 0 ? own : fate)]++;
                if (fate + own == 0) {
                    keep(row);
                }
            }
        }

        private void keep(int row) {
            kept.set(row);
            sums[3 * fates.length + WEIGHT] += panel.weights()[row];
            for (int[] codes : panel.codes()) {
                sums[3 * codes[row]]++;
                sums[3 * codes[row] + 1] += low(row);
                sums[3 * codes[row] + 2] += high(row);
            }
        }

        private int fateOfRow(int row) {
            int fate = 0;
            for (int[] codes : panel.codes()) {
                fate = Math.max(fate, (int) fates[codes[row]]);
            }
            return fate;
        }

        private int low(int row) {
            return bounded && family.mostResidual(panel.y()[row]) == 0 ? 1 : 0;
        }

        private int high(int row) {
            return bounded && family.leastResidual(panel.y()[row]) == 0 ? 1 : 0;
        }
    }
}
