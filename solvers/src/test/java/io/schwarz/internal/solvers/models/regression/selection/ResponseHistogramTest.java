package io.schwarz.internal.solvers.models.regression.selection;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResponseHistogramTest {
    private static ResponseHistogram of(double[] keys, int from, int to) {
        ResponseHistogram histogram = new ResponseHistogram();
        Arrays.stream(keys, from, to).forEach(key -> histogram.add(key, 1, 2, 3));
        return histogram;
    }

    @ParameterizedTest
    @ValueSource(strings = {"signed", "skewed", "far from 0"})
    void decilesAreThoseOfTheSortedKeysHoweverTheRowsAreSplit(String shape) {
        double[] keys = DoubleStream.generate(new Random(1)::nextGaussian)
                .limit(20_000)
                .map(z -> shape.equals("signed") ? z : shape.equals("skewed") ? Math.exp(4 * z) : 1e9 + z)
                .toArray();
        ResponseHistogram whole = of(keys, 0, keys.length);
        assertEquals(
                whole.cells(),
                ResponseHistogram.sum(List.of(of(keys, 0, 100), of(keys, 100, 9000), of(keys, 9000, keys.length)))
                        .cells());
        Arrays.sort(keys);
        List<ResponseHistogram.Bin> deciles = whole.quantiles(10);
        assertEquals(10, deciles.size());
        int first = 0;
        for (ResponseHistogram.Bin decile : deciles) {
            int rows = (int) decile.exposure();
            assertEquals(2000, rows, 200);
            assertEquals(
                    new ResponseHistogram.Bin(keys[first], keys[first + rows - 1], rows, 2 * rows, 3 * rows, rows),
                    decile);
            first += rows;
        }
    }

    @Test
    void aTieStaysTogetherAndLeavesNoSliverBesideIt() {
        double[] keys =
                IntStream.range(0, 1000).mapToDouble(i -> Math.min(i, 401)).toArray();
        assertEquals(
                List.of(100.0, 100.0, 100.0, 101.0, 599.0),
                of(keys, 0, keys.length).quantiles(10).stream()
                        .map(ResponseHistogram.Bin::exposure)
                        .toList());
    }
}
