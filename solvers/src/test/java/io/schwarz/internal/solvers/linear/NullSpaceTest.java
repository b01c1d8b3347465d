package io.schwarz.internal.solvers.linear;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.schwarz.internal.datasets.matrix.Triplets;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NullSpaceTest {
    /** A path of four nodes, of which only the first is anchored. Its middle edge may be stored with the weight 0. */
    @ParameterizedTest
    @CsvSource({"1, 1, 0", "1, 0, 1", "0, 1, 1", "0, 0, 2"})
    void eachPieceWithNoAnchorIsOneFreeDirection(double anchor, double middle, int free) {
        Triplets entries = new Triplets();
        entries.add(0, 0, anchor);
        double[] weights = {2, middle, 3};
        for (int i = 0; i < weights.length; i++) {
            entries.add(i, i, weights[i]);
            entries.add(i + 1, i + 1, weights[i]);
            entries.add(i, i + 1, -weights[i]);
            entries.add(i + 1, i, -weights[i]);
        }
        NullSpace found = NullSpace.of(entries.toRows(4));
        assertEquals(free, found.pins().length);
        assertEquals(Definiteness.DEFINITE, found.rest());
    }
}
