package io.schwarz.internal.solvers.models.regression.factors;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.schwarz.internal.datasets.matrix.SparseRows;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparseGramTest {
    private static final int SIZE = 60;

    /** The terms are dealt to two matrices, as tasks share them, and every column of the sum is compared with a dense one. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 9, SIZE})
    void anyNumberOfLeadingColumnsGivesTheDenseSum(int leading) {
        Random random = new Random(leading);
        List<SparseGram> halves = List.of(new SparseGram(SIZE, leading), new SparseGram(SIZE, leading));
        double[][] expected = new double[SIZE][SIZE];
        for (int term = 0; term < 300; term++) {
            int[] places = random.ints(0, SIZE).distinct().limit(2 + term % 5).toArray();
            double[] x = term % 5 == 0
                    ? new double[] {1, -1}
                    : random.doubles(places.length, -1, 1).toArray();
            double weight = random.nextDouble();
            for (int a = 0; a < places.length; a++) {
                for (int b = 0; b < places.length; b++) {
                    expected[places[a]][places[b]] += weight * x[a] * x[b];
                }
            }
            if (term % 5 == 0) {
                halves.get(term % 2).addEdge(places[0], places[1], weight);
            } else {
                halves.get(term % 2).addOuter(places, x, places.length, weight);
            }
        }
        SparseRows sum = SparseGram.sum(halves.stream().map(SparseGram::lower).toList());
        for (int column = 0; column < SIZE; column++) {
            double[] unit = new double[SIZE];
            unit[column] = 1;
            assertArrayEquals(expected[column], SparseGram.times(sum, unit), 1e-12);
        }
    }
}
