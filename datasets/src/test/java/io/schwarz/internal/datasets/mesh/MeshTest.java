package io.schwarz.internal.datasets.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MeshTest {
    /** With cells taken out at random, so that there are holes, pinches and loose pieces. */
    @ParameterizedTest
    @ValueSource(strings = {"9x7", "5x6x4"})
    void theBoundaryIsTheFacetsOfOneCell(String size) {
        Mesh whole = Grid.parse(size).toMesh();
        int width = whole.dimension() + 1;
        Random random = new Random(1);
        for (double share : new double[] {1, 0.9, 0.5, 0.1}) {
            int[] cells = IntStream.range(0, whole.cellCount())
                    .filter(cell -> random.nextDouble() < share)
                    .flatMap(cell -> Arrays.stream(whole.cells(), width * cell, width * (cell + 1)))
                    .toArray();
            Map<Set<Integer>, Integer> counts = new HashMap<>();
            for (int c = 0; c < cells.length; c++) {
                Set<Integer> facet = nodes(cells, c - c % width, width);
                facet.remove(cells[c]);
                counts.merge(facet, 1, Integer::sum);
            }
            counts.values().removeIf(count -> count != 1);
            int[] found = new Mesh(whole.dimension(), whole.points(), cells, List.of()).boundaryFacets();
            assertEquals(counts.size() * (width - 1), found.length);
            assertEquals(
                    counts.keySet(),
                    IntStream.range(0, counts.size())
                            .mapToObj(f -> nodes(found, f * (width - 1), width - 1))
                            .collect(Collectors.toSet()));
        }
    }

    private static Set<Integer> nodes(int[] all, int first, int count) {
        return Arrays.stream(all, first, first + count).boxed().collect(Collectors.toCollection(HashSet::new));
    }
}
