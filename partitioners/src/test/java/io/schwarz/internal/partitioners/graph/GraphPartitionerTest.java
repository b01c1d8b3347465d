package io.schwarz.internal.partitioners.graph;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.collect.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraphPartitionerTest {
    private static Graph shuffledLattice(int side) {
        List<Integer> number =
                new ArrayList<>(IntStream.range(0, side * side).boxed().toList());
        Collections.shuffle(number, new Random(5));
        IntList first = new IntList();
        IntList second = new IntList();
        for (int v = 0; v < side * side; v++) {
            for (int w : new int[] {v % side == side - 1 ? -1 : v + 1, v + side}) {
                if (w >= 0 && w < side * side) {
                    first.add(number.get(v));
                    second.add(number.get(w));
                }
            }
        }
        return Graph.ofEdges(side * side, first.toArray(), second.toArray());
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 16, 37, 256})
    void partsAreBalancedAndCutLittleMoreThanSquaresWould(int parts) {
        Graph graph = shuffledLattice(160);
        int[] part = GraphPartitioner.partition(graph, parts);
        int[] sizes = new int[parts];
        int cut = 0;
        for (int v = 0; v < part.length; v++) {
            sizes[part[v]]++;
            for (int e = graph.start()[v]; e < graph.start()[v + 1]; e++) {
                cut += part[graph.neighbours()[e]] > part[v] ? 1 : 0;
            }
        }
        double mean = (double) part.length / parts;
        assertTrue(Arrays.stream(sizes).allMatch(size -> Math.abs(size - mean) <= 0.1 * mean), Arrays.toString(sizes));
        double squares = 2 * 160 * (Math.sqrt(parts) - 1);
        assertTrue(cut <= 1.4 * squares, cut + " against " + squares);
    }

    @Test
    void anyGraphGetsNonEmptyPartsAProperColouringAndOrders() {
        Random random = new Random(11);
        for (int trial = 0; trial < 150; trial++) {
            int size = 2 + random.nextInt(150);
            int[] first = random.ints(random.nextInt(3 * size), 0, size).toArray();
            int[] second = Arrays.stream(first)
                    .map(v -> (v + 1 + random.nextInt(size - 1)) % size)
                    .toArray();
            Graph graph = Graph.ofEdges(size, first, second);
            int parts = 1 + random.nextInt(size);
            assertEquals(
                    parts,
                    Arrays.stream(GraphPartitioner.partition(graph, parts))
                            .distinct()
                            .count());
            int[] colours = Colouring.of(graph);
            assertTrue(IntStream.range(0, first.length).allMatch(e -> colours[first[e]] != colours[second[e]]));
            for (int[] order : List.of(
                    NestedDissection.order(graph), BandOrdering.of(graph).order())) {
                assertArrayEquals(
                        IntStream.range(0, size).toArray(),
                        Arrays.stream(order).sorted().toArray());
            }
        }
    }
}
