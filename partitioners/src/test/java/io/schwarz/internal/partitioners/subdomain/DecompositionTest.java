package io.schwarz.internal.partitioners.subdomain;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.partitioners.spark.ColourPartitioner;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecompositionTest {
    private static Layout layout(String counts, int overlap) {
        return new Layout(Arrays.stream(counts.split("x")).map(Integer::valueOf).toList(), overlap);
    }

    @ParameterizedTest
    @CsvSource({
        "16, 4x4, 2",
        "17x11, 5x3, 1",
        "12, 6, 5",
        "9x7x5, 3x2x2, 2",
        "6, 6x6, 1",
        "8, 1, 1",
        "8, 2x2, 2000000000"
    })
    void subdomainsCoverTheDomainAndOneColourNeverMeetsItself(String size, String counts, int overlap) {
        Grid grid = Grid.parse(size);
        BitSet fixed = new BitSet();
        Arrays.stream(grid.groups("left").get(0).nodes()).forEach(fixed::set);
        BoxDecomposition boxes = new BoxDecomposition(grid, fixed, layout(counts, overlap));
        check(grid, fixed, boxes, boxes.colours());
        MeshGraph mesh = MeshGraph.of(grid.toMesh());
        Layout layout = MeshDecomposition.resolved(mesh.mesh(), layout(counts, overlap));
        GraphCover cover = GraphCover.of(mesh.graph(), layout.counts().get(0), layout.overlap());
        check(grid, fixed, new MeshDecomposition(mesh, fixed, cover), cover.colours());
    }

    private static void check(Grid grid, BitSet fixed, Decomposition decomposition, int[] colours) {
        Buckets around = grid.toMesh().cellsAtNodes();
        int[] owners = new int[grid.cellCount()];
        BitSet changed = new BitSet();
        Map<Integer, BitSet> cellsByColour = new HashMap<>();
        IntFunction<Subdomain> builder = decomposition.builder();
        for (int number = 0; number < colours.length; number++) {
            Subdomain subdomain = builder.apply(number);
            cells(grid, subdomain.share()).stream().forEach(cell -> owners[cell]++);
            BitSet needed = new BitSet();
            for (int i = 0; i < subdomain.reach().shape().free(); i++) {
                changed.set(subdomain.reach().nodes()[i]);
                Arrays.stream(around.get(subdomain.reach().nodes()[i])).forEach(needed::set);
            }
            BitSet ofColour = cellsByColour.computeIfAbsent(colours[number], colour -> new BitSet());
            assertFalse(ofColour.intersects(needed));
            ofColour.or(needed);
            needed.andNot(cells(grid, subdomain.reach()));
            assertTrue(needed.isEmpty());
        }
        assertTrue(Arrays.stream(owners).allMatch(count -> count == 1));
        changed.flip(0, grid.nodeCount());
        assertEquals(fixed, changed);
    }

    /** Also checks that the patch lists each cell once, with the domain's own corners. */
    private static BitSet cells(Grid grid, Patch patch) {
        BitSet cells = new BitSet();
        int[] corners = new int[grid.dimension() + 1];
        for (int c = 0; c < patch.shape().cells().length; c++) {
            cells.set(patch.cell(c));
            grid.corners(patch.cell(c), corners);
            for (int k = 0; k < corners.length; k++) {
                assertEquals(corners[k], patch.nodes()[patch.shape().corners()[c * corners.length + k]]);
            }
        }
        assertEquals(patch.shape().cells().length, cells.cardinality());
        return cells;
    }

    @Test
    void everyColourIsSpreadOverAllPartitions() {
        Grid grid = Grid.parse("64");
        int[] colours = new BoxDecomposition(grid, grid.boundary(), layout("8x8", 2)).colours();
        ColourPartitioner partitioner = new ColourPartitioner(Placement.byColour(colours, 8));
        int[][] counts = new int[partitioner.numPartitions()][4];
        for (int number = 0; number < colours.length; number++) {
            counts[partitioner.getPartition(new Placement.Key(colours[number], number))][colours[number]]++;
        }
        for (int[] partition : counts) {
            assertArrayEquals(new int[] {2, 2, 2, 2}, partition);
        }
    }

    @Test
    void rareColoursLeaveNoPartitionEmpty() {
        Placement placement = Placement.byColour(new int[] {0, 1, 2, 0}, 9);
        assertEquals(4, placement.count());
        for (int partition = 0; partition < 4; partition++) {
            assertEquals(1, placement.subdomains(partition).count());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"9x2", "2x2x2", "11", "65"})
    void boxesThatDoNotFitAreRefused(String counts) {
        Grid grid = Grid.parse("8");
        assertThrows(InputException.class, () -> new BoxDecomposition(grid, grid.boundary(), layout(counts, 1)));
    }
}
