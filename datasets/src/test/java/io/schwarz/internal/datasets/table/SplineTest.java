package io.schwarz.internal.datasets.table;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SplineTest {
    private static double[] at(Spline spline, double x) {
        double[] features = new double[spline.width()];
        spline.evaluate(x, features);
        return features;
    }

    /** A natural cubic spline has two continuous derivatives, and no second one from its end knots on. */
    @ParameterizedTest
    @ValueSource(ints = {3, 4, 5, 6, 1000})
    void everyFeatureIsANaturalCubicSplineBetweenZeroAndOne(int values) {
        double[] sample = new Random(values)
                .doubles(values)
                .map(u -> Math.exp(3 * u))
                .sorted()
                .toArray();
        Spline spline = Spline.of("x", sample).orElseThrow();
        double[] knots = spline.knots();
        assertEquals(knots.length - 2, spline.width());
        for (double[][] pieces : spline.pieces()) {
            for (int k = 0; k < knots.length; k++) {
                double[] c = pieces[k];
                double t = k == 0 ? 0 : knots[k] - knots[k - 1];
                double[] reached = {
                    c[0] + t * (c[1] + t * (c[2] + t * c[3])), c[1] + t * (2 * c[2] + 3 * t * c[3]), c[2] + 3 * t * c[3]
                };
                assertArrayEquals(reached, Arrays.copyOf(pieces[k + 1], 3), 1e-9);
            }
            assertEquals(0, pieces[0][2]);
            assertEquals(0, pieces[knots.length][2]);
        }
        for (double x : sample) {
            assertTrue(Arrays.stream(at(spline, x)).allMatch(value -> value > -1e-12 && value < 1));
        }
        assertTrue(Arrays.stream(at(spline, knots[1])).sum() > 0);
    }

    @Test
    void twoValuesHaveNoSplineAndManyTiesDo() {
        assertEquals(Optional.empty(), Spline.of("x", new double[] {0, 0, 1, 1}));
        assertTrue(Spline.of(
                                "x",
                                IntStream.range(-900, 100)
                                        .mapToDouble(i -> Math.max(0, i))
                                        .toArray())
                        .orElseThrow()
                        .width()
                > 1);
    }
}
