package io.schwarz.internal.datasets.mesh;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GridTest {
    @ParameterizedTest
    @ValueSource(strings = {"1", "5x3", "1x1x1", "4x3x2"})
    void cellsTileTheUnitBoxConformingly(String size) {
        Grid grid = Grid.parse(size);
        Mesh mesh = grid.toMesh();
        assertEquals(
                1,
                IntStream.range(0, mesh.cellCount()).mapToDouble(mesh::measure).sum(),
                1e-14);
        // A facet that did not match its neighbour would put inner nodes on the boundary.
        assertEquals(grid.boundary(), mesh.boundary());
    }

    @Test
    void sidesHaveTheirNames() {
        Grid grid = Grid.parse("2x3x4");
        List<String> names = List.of("left", "right", "bottom", "top", "front", "back");
        double[] xyz = new double[3];
        for (int side = 0; side < 6; side++) {
            int[] nodes = grid.groups(names.get(side)).get(0).nodes();
            assertEquals(grid.nodeCount() / (grid.size(side / 2) + 1), nodes.length);
            for (int node : nodes) {
                grid.position(node, xyz);
                assertEquals(side % 2, xyz[side / 2]);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "-4", "4x", "4x4x4x4", "4.5", "", "99999999999", "100000x100000", "2000x2000x2000"})
    void refusesOtherSizes(String size) {
        assertThrows(InputException.class, () -> Grid.parse(size));
    }

    @Test
    void renumberingKeepsTheMeshAndItsGroups() {
        Mesh old = Grid.parse("5x4x3").toMesh();
        Renumbering renumbering = Renumbering.of(old);
        Mesh mesh = renumbering.mesh();
        double[] x = IntStream.range(0, mesh.nodeCount())
                .mapToDouble(node -> mesh.points()[3 * node])
                .toArray();
        assertArrayEquals(
                IntStream.range(0, old.nodeCount())
                        .mapToDouble(node -> old.points()[3 * node])
                        .toArray(),
                renumbering.restore(x));
        assertTrue(Arrays.stream(mesh.groups("right").get(0).nodes()).allMatch(node -> x[node] == 1));
        assertEquals(old.boundary().cardinality(), mesh.boundary().cardinality());
    }
}
