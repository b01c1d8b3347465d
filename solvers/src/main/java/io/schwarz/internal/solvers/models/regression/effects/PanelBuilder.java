package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.rows.SparseRow;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Makes a {@link Panel} of the rows that a partition has been sent. Levels are numbered as they first appear, which keeps neighbours close in memory. */
final class PanelBuilder {
    /** Some rows of a block. They are copied out of it only if they leave this process. */
    record Selection(RowBlock block, int[] rows) implements Serializable {

        private Object writeReplace() {
            return rows.length == block.rows()
                    ? this
                    : new Selection(
                            block.select(rows), IntStream.range(0, rows.length).toArray());
        }
    }

    /** A panel whose codes count within each factor and partition, and the keys that they stand for. */
    record Draft(Panel panel, long[][] keys) implements Serializable {}

    private final List<Selection> selections;

    /** For each selection, the place in the panel of each of its rows. */
    private final int[][] places;

    private final int count;

    private PanelBuilder(List<Selection> selections) {
        this.selections = selections;
        places = selections.stream().map(some -> new int[some.rows.length]).toArray(int[][]::new);
        count = Arrays.stream(places).map(some -> some.length).reduce(0, Math::addExact);
    }

    /** Sends each row that has weight to the partition of the level in one of its tags. */
    static Map<Integer, ArrayList<Selection>> route(RowPartition rows, int tag, int partitions) {
        Map<Integer, ArrayList<Selection>> sent = new HashMap<>();
        for (RowBlock block : rows.blocks()) {
            int[] targets = new int[block.rows()];
            int stride = block.tagCount();
            for (int row = 0; row < targets.length; row++) {
                targets[row] =
                        block.weights()[row] > 0 ? Factors.partition(block.tags()[row * stride + tag], partitions) : -1;
            }
            Buckets byTarget = Buckets.invert(targets, 1, partitions);
            for (int target = 0; target < partitions; target++) {
                int[] own = byTarget.get(target);
                if (own.length > 0) {
                    sent.computeIfAbsent(target, none -> new ArrayList<>()).add(new Selection(block, own));
                }
            }
        }
        return sent;
    }

    /** Of rows with so many features. The first of the {@code levelTags} is that of the largest factor. */
    static Draft build(List<Selection> selections, int width, int[] levelTags, int[] otherTags) {
        PanelBuilder builder = new PanelBuilder(selections);
        Numbering groups = new Numbering();
        int[] start = builder.group(levelTags[0], groups);
        int[][] codes = new int[levelTags.length - 1][];
        long[][] keys = new long[codes.length][];
        for (int f = 0; f < codes.length; f++) {
            Numbering levels = new Numbering();
            codes[f] = builder.codes(levelTags[f + 1], levels);
            keys[f] = levels.keys();
        }
        boolean offsets = selections.stream().anyMatch(some -> some.block.offsets().length > 0);
        return new Draft(
                new Panel(
                        groups.keys(),
                        start,
                        codes,
                        builder.features(width),
                        builder.column(RowBlock::responses),
                        builder.column(RowBlock::weights),
                        offsets ? builder.column(RowBlock::offsets) : new double[0],
                        Arrays.stream(otherTags).mapToObj(builder::tags).toArray(long[][]::new)),
                keys);
    }

    /** Finds the rows' places by a counting sort, and returns where each group begins. */
    private int[] group(int tag, Numbering groups) {
        for (int s = 0; s < places.length; s++) {
            number(selections.get(s), tag, groups, places[s]);
        }
        int[] start = new int[groups.size() + 1];
        for (int[] own : places) {
            for (int group : own) {
                start[group + 1]++;
            }
        }
        Buckets.accumulate(start);
        int[] next = start.clone();
        for (int[] own : places) {
            for (int i = 0; i < own.length; i++) {
                own[i] = next[own[i]]++;
            }
        }
        return start;
    }

    private static void number(Selection some, int tag, Numbering levels, int[] numbers) {
        long[] tags = some.block.tags();
        int stride = some.block.tagCount();
        int[] rows = some.rows;
        for (int i = 0; i < rows.length; i++) {
            numbers[i] = levels.add(tags[rows[i] * stride + tag]);
        }
    }

    private int[] codes(int tag, Numbering levels) {
        int[] codes = new int[count];
        for (int s = 0; s < places.length; s++) {
            int[] own = places[s];
            int[] numbers = new int[own.length];
            number(selections.get(s), tag, levels, numbers);
            for (int i = 0; i < own.length; i++) {
                codes[own[i]] = numbers[i];
            }
        }
        return codes;
    }

    private double[] column(Function<RowBlock, double[]> part) {
        double[] column = new double[count];
        for (int s = 0; s < places.length; s++) {
            double[] values = part.apply(selections.get(s).block);
            if (values.length > 0) {
                copy(values, 0, 1, s, column);
            }
        }
        return column;
    }

    private void copy(double[] values, int first, int stride, int selection, double[] column) {
        int[] rows = selections.get(selection).rows;
        int[] own = places[selection];
        for (int i = 0; i < rows.length; i++) {
            column[own[i]] = values[first + rows[i] * stride];
        }
    }

    private double[][] features(int width) {
        double[][] x = new double[width][count];
        SparseRow entries = new SparseRow();
        for (int s = 0; s < places.length; s++) {
            Selection some = selections.get(s);
            for (int j = 0; j < width && some.block.isDense(); j++) {
                copy(some.block.values(), j, width, s, x[j]);
            }
            for (int i = 0; i < some.rows.length && !some.block.isDense(); i++) {
                entries.read(some.block, some.rows[i]);
                for (int e = 0; e < entries.length; e++) {
                    x[entries.columns[e]][places[s][i]] = entries.values[e];
                }
            }
        }
        return x;
    }

    private long[] tags(int tag) {
        long[] column = new long[count];
        for (int s = 0; s < places.length; s++) {
            Selection some = selections.get(s);
            for (int i = 0; i < some.rows.length; i++) {
                column[places[s][i]] = some.block.tag(some.rows[i], tag);
            }
        }
        return column;
    }
}
