package io.schwarz.internal.partitioners.graph;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.IntList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LevelSetPartitionerTest {
    /** Two squares that no edge joins, and some lone vertices. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 16})
    void regionsHaveTheirSharesAndShortBorders(int count) {
        int side = 40;
        IntList first = new IntList();
        IntList second = new IntList();
        for (int v = 0; v < 2 * side * side; v++) {
            for (int step : new int[] {v % side < side - 1 ? 1 : 0, v / side % side < side - 1 ? side : 0}) {
                if (step > 0) {
                    first.add(v);
                    second.add(v + step);
                }
            }
        }
        int size = 2 * side * side + 5;
        Buckets regions = LevelSetPartitioner.of(
                Graph.ofEdges(size, first.toArray(), second.toArray()),
                IntStream.rangeClosed(0, count).toArray());
        int[] labels = new int[size];
        for (int k = 0; k < count; k++) {
            assertEquals((double) size / count, regions.get(k).length, 1);
            for (int vertex : regions.get(k)) {
                labels[vertex] = k;
            }
        }
        assertEquals(size, Arrays.stream(regions.items()).distinct().count());
        long cut = IntStream.range(0, first.size())
                .filter(e -> labels[first.get(e)] != labels[second.get(e)])
                .count();
        assertTrue(cut <= 3 * Math.sqrt((double) size * count), "edges cut: " + cut);
    }
}
