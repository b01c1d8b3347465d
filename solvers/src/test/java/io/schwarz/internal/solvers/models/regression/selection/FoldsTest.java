package io.schwarz.internal.solvers.models.regression.selection;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.rows.RowBlockBuilder;
import io.schwarz.internal.solvers.models.regression.Tables;
import io.schwarz.internal.solvers.models.regression.family.Multinomial;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FoldsTest {
    private static TrainingRows rows(int count, IntUnaryOperator label, int classes) {
        RowBlockBuilder block = new RowBlockBuilder();
        for (int row = 0; row < count; row++) {
            block.add(0, row);
            block.endRow(label.applyAsInt(row), 1, 0);
        }
        return TrainingRows.of(Tables.engine(block.build(1), 1), new Multinomial(classes), 1);
    }

    /** Over a million rows are ranked in several buckets. The classes have from 1 to 20 rows, but for the first. */
    @ParameterizedTest
    @ValueSource(ints = {1000, 1_100_000})
    void everyClassOfTwoRowsOrMoreIsHeldOutEvenly(int count) {
        int[] rare = IntStream.rangeClosed(1, 20)
                .flatMap(c -> IntStream.range(0, c).map(row -> c))
                .toArray();
        int[] folds = Folds.assign(rows(count, row -> row < rare.length ? rare[row] : 0, 21), 5, 7)
                .collect(own -> own)
                .get(0);
        int[][] held = new int[21][5];
        assertEquals(-1, folds[0]);
        for (int row = 1; row < rare.length; row++) {
            held[rare[row]][folds[row]]++;
        }
        for (int c = 2; c <= 20; c++) {
            IntSummaryStatistics sizes = Arrays.stream(held[c]).summaryStatistics();
            assertTrue(sizes.getMax() - sizes.getMin() <= 1, Arrays.toString(held[c]));
        }
    }
}
