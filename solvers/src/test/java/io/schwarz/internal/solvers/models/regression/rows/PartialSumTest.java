package io.schwarz.internal.solvers.models.regression.rows;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.schwarz.internal.solvers.runtime.Doubles;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartialSumTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aSumOfSparseTalliesHasTheirTotal(int outputs) {
        Random random = new Random(outputs);
        List<PartialSum> tallies = new ArrayList<>();
        for (int k = 0; k < 6; k++) {
            int[] features = random.ints(3 * k, 0, 30).distinct().sorted().toArray();
            double[] product = random.ints(k == 2 ? 0 : (features.length + 1) * outputs, -9, 9)
                    .asDoubleStream()
                    .toArray();
            tallies.add(new PartialSum(new double[] {k}, features, new Doubles(product)));
        }
        PartialSum.Total direct = PartialSum.total(tallies, outputs, new double[31 * outputs]);
        PartialSum.Total byTree = PartialSum.total(
                List.of(PartialSum.sum(tallies.subList(0, 4)), PartialSum.sum(tallies.subList(4, 6))),
                outputs,
                new double[31 * outputs]);
        assertArrayEquals(direct.product(), byTree.product());
        assertArrayEquals(new double[] {15}, byTree.sums());
    }
}
