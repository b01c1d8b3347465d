package io.schwarz.internal.solvers.models.regression.selection;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.rows.SparseRow;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Tells whether the identical rows of a class are copies, as oversampling and careless joins make them. Copies must share a
 * fold, or a held-out row has been seen. But a table of a few categories has identical rows by chance. Those are independent,
 * and holding all of them out at once would leave the fit only the rows that contradict them.
 *
 * <p>Chance shows by contradiction: rows with the same features have other responses too. Copies never do.
 */
final class Copies {
    /** The test uses about so many rows. They are drawn by their features, so that identical rows stay together. */
    private static final int SAMPLE = 200_000;

    /** Rows are copies if they are contradicted at most this often, relative to rows that are alike by chance. */
    private static final double CONTRADICTED = 0.2;

    /** A table with more rows than this for each distinct one is a table of counts. */
    private static final double MOST_COPIES = 20;

    private static final int FEWEST_DISTINCT = 20;

    /** How many rows have the features with this hash, and this response. */
    private record Group(long features, double response, long rows) implements Serializable {}

    private Copies() {}

    /** For each class, whether its identical rows are copies. A quantity has one class. It takes one pass. */
    static boolean[] byClass(TrainingRows rows, int folds) {
        Moments moments = rows.moments();
        boolean[] copied = new boolean[Math.max(1, rows.family().classes())];
        if (moments.entries() <= moments.rows()) {
            return copied; // a held-out level of a lone category could not be predicted at all
        }
        long stride = 1 + moments.rows() / SAMPLE;
        List<Group> groups = merged(rows.engine().run(in -> sample(in.rows(), stride), List.of(), List.of()).stream()
                .flatMap(List::stream)
                .toList());
        Map<Long, Long> alike =
                groups.stream().collect(Collectors.groupingBy(Group::features, Collectors.summingLong(Group::rows)));
        Map<Double, Long> responses =
                groups.stream().collect(Collectors.groupingBy(Group::response, Collectors.summingLong(Group::rows)));
        double total = groups.stream().mapToLong(Group::rows).sum();
        double[] contradicted = new double[copied.length];
        double[] byChance = new double[copied.length];
        for (Group group : groups) {
            int c = copied.length == 1 ? 0 : (int) group.response;
            long same = alike.getOrDefault(group.features, 0L);
            contradicted[c] += same > group.rows ? group.rows : 0;
            byChance[c] += group.rows * (1 - Math.pow(responses.getOrDefault(group.response, 0L) / total, same - 1.0));
        }
        boolean varied =
                alike.size() * stride >= Math.max(FEWEST_DISTINCT, folds) && total <= MOST_COPIES * alike.size();
        for (int c = 0; c < copied.length; c++) {
            copied[c] = varied && contradicted[c] <= CONTRADICTED * byChance[c];
        }
        return copied;
    }

    private static ArrayList<Group> sample(RowPartition rows, long stride) {
        List<Group> drawn = new ArrayList<>();
        SparseRow entries = new SparseRow();
        for (RowBlock block : rows.blocks()) {
            for (int row = 0; row < block.rows(); row++) {
                entries.read(block, row);
                long hash = Folds.hash(block, row, entries, rows.features());
                if (block.weights()[row] > 0 && Math.floorMod(hash, stride) == 0) {
                    drawn.add(new Group(hash, block.responses()[row], 1));
                }
            }
        }
        return merged(drawn);
    }

    /** In the order of their hashes, whatever that of the rows. */
    private static ArrayList<Group> merged(List<Group> groups) {
        ArrayList<Group> merged = new ArrayList<>();
        for (Group next : groups.stream()
                .sorted(Comparator.comparingLong(Group::features).thenComparingDouble(Group::response))
                .toList()) {
            Group last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
            if (last != null && last.features == next.features && last.response == next.response) {
                merged.set(merged.size() - 1, new Group(last.features, last.response, last.rows + next.rows));
            } else {
                merged.add(next);
            }
        }
        return merged;
    }
}
