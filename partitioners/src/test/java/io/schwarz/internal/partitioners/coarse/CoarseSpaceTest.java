package io.schwarz.internal.partitioners.coarse;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.partitioners.subdomain.BoxDecomposition;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.partitioners.subdomain.MeshGraph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CoarseSpaceTest {
    private static BoxDecomposition boxes(Grid grid) {
        return new BoxDecomposition(
                grid, new BitSet(), new Layout(grid.dimension() == 2 ? List.of(4, 3) : List.of(4, 3, 2), 1));
    }

    private static CoarseSpace aggregation(Grid grid, BitSet fixed) {
        MeshGraph graph = MeshGraph.of(grid.toMesh());
        double[] weights = new Random(2)
                .doubles(grid.cellCount())
                .map(r -> r < 0.1 ? 1e6 : 1)
                .toArray();
        return new SmoothedAggregation(graph.graph(), graph.edgeWeights(weights), new double[0], fixed, 5)
                .on(boxes(grid).cores());
    }

    @ParameterizedTest
    @ValueSource(strings = {"20x18", "19x17", "13x11x9"})
    void functionsArePositiveAndSumToOneOrNearFixedNodesLess(String size) {
        Grid grid = Grid.parse(size);
        for (BitSet fixed : List.of(new BitSet(), grid.boundary())) {
            for (CoarseSpace space : List.of(new GridCoarseSpace(grid, boxes(grid), fixed), aggregation(grid, fixed))) {
                double[] coefficients = new Random(4).doubles(space.size()).toArray();
                double[] tail = new double[grid.nodeCount() - 30];
                space.addTo(tail, 25, coefficients);
                int[] functions = new int[space.longestRow()];
                double[] values = new double[space.longestRow()];
                for (int i = 0; i < tail.length; i++) {
                    int length = space.row(25 + i, functions, values);
                    double sum = Arrays.stream(values, 0, length).sum();
                    assertTrue(Arrays.stream(values, 0, length).allMatch(value -> value > 0));
                    assertTrue(fixed.get(25 + i) ? length == 0 : sum <= 1 + 1e-12);
                    assertTrue(!fixed.isEmpty() || sum >= 1 - 1e-12);
                    assertEquals(
                            IntStream.range(0, length)
                                    .mapToDouble(k -> values[k] * coefficients[functions[k]])
                                    .sum(),
                            tail[i],
                            1e-14);
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"19x17", "13x11x9"})
    void hatsReproduceLinearFunctions(String size) {
        Grid grid = Grid.parse(size);
        BoxDecomposition boxes = boxes(grid);
        DoubleList atCorners = new DoubleList();
        for (int k : Arrays.stream(boxes.cuts(2)).distinct().toArray()) {
            for (int j : boxes.cuts(1)) {
                Arrays.stream(boxes.cuts(0)).forEach(i -> atCorners.add(grid.node(i, j, k)));
            }
        }
        double[] field = new double[grid.nodeCount()];
        new GridCoarseSpace(grid, boxes, new BitSet()).addTo(field, 0, atCorners.toArray());
        assertArrayEquals(IntStream.range(0, field.length).asDoubleStream().toArray(), field, 1e-10);
    }
}
