package io.schwarz.internal.solvers.models.regression.factors;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.rows.SparseRow;
import io.schwarz.internal.solvers.models.regression.rows.Levels;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the categories in rows that come as plain vectors: the runs of consecutive indicators of which no row has two. A one-hot encoder
 * makes such runs, whether or not it drops a level. It goes by the data, since metadata is often lost, and could be wrong.
 */
public final class OneHotGroups {
    /** Rows with more entries than this are no table of a few categories. */
    private static final double MOST_ENTRIES = 32;

    /** Fewer features than this need no structure. */
    private static final int FEWEST_FEATURES = 200;

    private OneHotGroups() {}

    /** It takes one pass, unless the moments show that there are none. */
    public static List<Levels> of(TrainingRows rows) {
        Moments moments = rows.moments();
        int width = moments.width();
        if (width < FEWEST_FEATURES
                || moments.isDense()
                || moments.entries() > MOST_ENTRIES * moments.rows()
                || IntStream.range(0, width).filter(moments::isIndicator).count() < width - MOST_ENTRIES) {
            return List.of();
        }
        int[] earliest = merged(rows.engine()
                .sums(in -> earliest(in.rows(), width), OneHotGroups::merged, width, List.of(), List.of()));
        List<Levels> runs = new ArrayList<>();
        for (int j = 0, first = 0; j <= width; j++) {
            if (j == width || earliest[j] > first) {
                if (j - first > 1) {
                    runs.add(new Levels(first, j - first, first));
                }
                first = j < width && earliest[j] > j ? j + 1 : j;
            }
        }
        // Words in a text are indicators too, but form very many short runs.
        return runs.size() <= MOST_ENTRIES ? runs : List.of();
    }

    /** For each feature, where a run that has it can begin: after the nearest earlier feature in any of its rows, or after itself if it is no indicator. */
    private static int[] earliest(RowPartition rows, int width) {
        int[] earliest = new int[width];
        SparseRow entries = new SparseRow();
        for (RowBlock block : rows.blocks()) {
            for (int row = 0; row < block.rows(); row++) {
                entries.read(block, row);
                for (int e = 0; e < entries.length; e++) {
                    int feature = rows.features()[entries.columns[e]];
                    entries.columns[e] = feature;
                    earliest[feature] = entries.values[e] == 1 ? earliest[feature] : feature + 1;
                }
                Arrays.sort(entries.columns, 0, entries.length);
                for (int e = 1; e < entries.length; e++) {
                    earliest[entries.columns[e]] = Math.max(earliest[entries.columns[e]], entries.columns[e - 1] + 1);
                }
            }
        }
        return earliest;
    }

    private static int[] merged(List<int[]> parts) {
        int[] all = new int[parts.get(0).length];
        parts.forEach(part -> Arrays.setAll(all, j -> Math.max(all[j], part[j])));
        return all;
    }
}
