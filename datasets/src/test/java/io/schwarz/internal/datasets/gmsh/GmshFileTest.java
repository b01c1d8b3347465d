package io.schwarz.internal.datasets.gmsh;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.Mutations;
import io.schwarz.internal.datasets.Savings;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.datasets.mesh.Field;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.datasets.mesh.Mesh;
import io.schwarz.internal.datasets.mesh.Simplex;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class GmshFileTest {
    @TempDir
    Path folder;

    static Stream<byte[]> encodings() {
        return Stream.of(
                MshText.of("2.2", null, 8),
                MshText.of("2.2", ByteOrder.LITTLE_ENDIAN, 8),
                MshText.of("2.2", ByteOrder.BIG_ENDIAN, 8),
                MshText.of("4.1", null, 8),
                MshText.of("4.1", ByteOrder.LITTLE_ENDIAN, 8),
                MshText.of("4.1", ByteOrder.BIG_ENDIAN, 4));
    }

    static Stream<byte[]> savedByOthers() throws IOException {
        String text = text("4.1");
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(MshText.of("4.1", ByteOrder.LITTLE_ENDIAN, 8));
        }
        return Stream.concat(
                Stream.of(
                                text.replace(" \n", "\t\n"),
                                text.replace("1.0", "0.1D+01"),
                                "$Comments\n$Nodes\n$EndComments\n" + text + "$NodeData\n1\n\"x\"\n$EndNodeData\n")
                        .map(variant -> variant.getBytes(StandardCharsets.UTF_8)),
                Stream.concat(Stream.of(packed.toByteArray()), Savings.of(text).stream()));
    }

    @ParameterizedTest
    @MethodSource({"encodings", "savedByOthers"})
    void everyFormGivesTheSameMesh(byte[] bytes) throws IOException {
        GmshFile file = read(bytes);
        Mesh mesh = file.mesh();
        assertArrayEquals(new double[] {0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 1, 0, 1, 1, 0, 2, 1, 0}, mesh.points());
        assertArrayEquals(new int[] {0, 1, 3, 1, 3, 4, 1, 2, 5, 1, 5, 4}, mesh.cells());
        assertEquals(Map.of("triangle", 2, "quadrilateral", 1), file.cellTypes());
        assertArrayEquals(
                new int[] {0, 3}, mesh.groups("c\u00f4t\u00e9 gauche").get(0).nodes());
        assertArrayEquals(new int[] {0, 1}, mesh.groups("STEEL").get(0).cells());
        assertArrayEquals(new int[] {2, 3}, mesh.groups("2").get(0).cells());
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("encodings")
    void aFileCutOffAnywhereIsRefused(byte[] bytes) {
        for (int length = 0; length < bytes.length - 1; length++) {
            byte[] part = Arrays.copyOf(bytes, length);
            String message =
                    assertThrows(InputException.class, () -> read(part)).getMessage();
            assertTrue(message.contains("cut off") || length < "$MeshFormat".length(), length + ": " + message);
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("encodings")
    void aDamagedFileGivesAMeshOrAnInputError(byte[] bytes) throws IOException {
        Mutations.check(bytes, damaged -> assertTrue(read(damaged).mesh().cellCount() > 0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            2.2 0 8        | 4 0 8              | line 2: MSH version 4 is not supported
            41 2.0 1.0     | 41 2,0 1.0         | line 17: a number is expected, but '2,0' is there. Write decimals
            41 2.0 1.0     | 41 nan 1.0         | line 17: a number is expected
            41 2.0 1.0     | 41 2.0             | line 18: this line has too many numbers, or the one before
            41 2.0 1.0     | 9 2.0 1.0          | line 17: node 9 is defined twice
            1 1 70 3 5     | 1 1 70 3 99        | line 24: element 2 uses node 99
            1 1 70 3 5     | 1 1 70 3           | line 24: element 2 lists too few nodes
            1 1 70 3 5     | 1 1 70 3 12        | element 2, at (0, 0), has no area
            2 2 2 1        | 2 77 2 1           | element type 77 is not supported
            "$Nodes;7"     | $Nodes;99999999999 | a whole number is expected, but '$EndNodes' is there
            "$Nodes;7"     | $Nodes;6           | holds more than it declares
            """)
    void faultsAreNamedWithTheirPlace(String from, String to, String expected) {
        String text = text("2.2").replace(from.replace(';', '\n'), to.replace(';', '\n'));
        String message = assertThrows(InputException.class, () -> read(text)).getMessage();
        assertTrue(message.startsWith(folder.toString()) && message.contains(expected), message);
    }

    @Test
    void aCellUnderTwoGroupsCountsOnce() throws IOException {
        Mesh mesh = read(withElements("1 2 1 5 70 3 5", "2 2 1 6 3 5 70")).mesh();
        assertEquals(1, mesh.cellCount());
        assertArrayEquals(new int[] {0}, mesh.groups("5").get(0).cells());
        assertArrayEquals(new int[] {0}, mesh.groups("6").get(0).cells());
    }

    @Test
    void secondOrderCellsUseTheirCornersWithAWarning() throws IOException {
        GmshFile file = read(withElements("1 9 0 70 12 5 3 9 41"));
        assertEquals(3, file.mesh().nodeCount());
        assertTrue(file.warnings().get(0).contains("only their corners"));
    }

    @Test
    void onlyBoundaryCellsSuggestAPhysicalSurface() {
        assertTrue(assertThrows(InputException.class, () -> read(withElements("1 1 0 70 3")))
                .getMessage()
                .contains("Physical Surface"));
    }

    @Test
    void aQuadrilateralWithADentIsCutInside() {
        double[] points = {0, 0, 0, 4, 0, 0, 3, 0.5, 0, 4, 1, 0};
        for (int turn = 0; turn < 4; turn++) {
            int[] corners = {turn, (turn + 1) % 4, (turn + 2) % 4, (turn + 3) % 4};
            int[] cells = CellSplitter.split(CellShape.QUADRILATERAL, corners, points);
            assertEquals(1.5, Simplex.measure(2, points, cells, 0) + Simplex.measure(2, points, cells, 3), 1e-14);
        }
    }

    @Test
    void hexahedraSplitConforminglyUnderAnyNumbering() {
        Grid grid = new Grid(3, 3, 3);
        List<Integer> number = new ArrayList<>(IntStream.range(0, 64).boxed().toList());
        Collections.shuffle(number, new Random(3));
        double[] points = new double[3 * 64];
        for (int node = 0; node < 64; node++) {
            System.arraycopy(grid.toMesh().points(), 3 * node, points, 3 * number.get(node), 3);
        }
        IntList cells = new IntList();
        for (int box = 0; box < 27; box++) {
            int lowest = grid.node(box % 3, box / 3 % 3, box / 9);
            int[] corners = IntStream.of(0, 1, 5, 4, 16, 17, 21, 20)
                    .map(offset -> number.get(lowest + offset))
                    .toArray();
            cells.addAll(CellSplitter.split(CellShape.HEXAHEDRON, corners, points));
        }
        Mesh mesh = new Mesh(3, points, cells.toArray(), List.of());
        assertEquals(
                1,
                IntStream.range(0, mesh.cellCount()).mapToDouble(mesh::measure).sum(),
                1e-14);
        assertEquals(64 - 8, mesh.boundary().cardinality());
    }

    private static String text(String version) {
        return new String(MshText.of(version, null, 8), StandardCharsets.UTF_8);
    }

    private static String withElements(String... lines) {
        String text = text("2.2");
        return text.substring(0, text.indexOf("$Elements")) + "$Elements\n" + lines.length + "\n"
                + String.join("\n", lines) + "\n$EndElements\n";
    }

    private GmshFile read(String text) throws IOException {
        return read(text.getBytes(StandardCharsets.UTF_8));
    }

    private GmshFile read(byte[] bytes) throws IOException {
        return GmshFile.read(new LocalFile(Files.write(folder.resolve("a mesh"), bytes)));
    }

    @Test
    void cellsThatTouchWithoutSharingNodesGetAWarning() throws IOException {
        String text = withElements("1 2 1 1 70 3 5", "2 2 1 1 8 12 9");
        assertEquals(List.of(), read(text).warnings());
        assertTrue(read(withElements("1 2 1 0 70 3 5")).warnings().get(0).contains("SaveAll"));
        assertTrue(read(text.replace("9.0 9.0", "1.0 0.0")).warnings().get(0).contains("Coherence"));
    }

    @ParameterizedTest
    @MethodSource("encodings")
    void scalarFieldsFollowTheirTags(byte[] bytes) throws IOException {
        String head = new String(bytes, 0, 24, StandardCharsets.ISO_8859_1);
        boolean binary = head.charAt(16) == '1';
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.write(bytes);
        file.write("$NodeData\n1\n\"Heat Load\"\n1\n0.0\n3\n0\n1\n1\n".getBytes(StandardCharsets.UTF_8));
        file.write(
                binary
                        ? java.nio.ByteBuffer.allocate(12)
                                .order(head.charAt(20) == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN)
                                .putInt(12)
                                .putDouble(2.5)
                                .array()
                        : "12 2.5".getBytes(StandardCharsets.UTF_8));
        file.write("\n$EndNodeData\n".getBytes(StandardCharsets.UTF_8));
        Field field = read(file.toByteArray()).mesh().fields().get(0);
        assertEquals("heat_load", field.name());
        assertEquals(2.5, field.atNodes()[2]);
        assertEquals(Double.NaN, field.atNodes()[0]);
    }

    @Test
    void aFieldOfElementsHoldsOnAllTheirCells() throws IOException {
        Field field = read(withElements("7 2 1 1 70 3 5", "4 3 1 1 3 12 41 9")
                        + "$ElementData\n1\n\"k\"\n0\n3\n0\n1\n2\n4 10\n7 2\n$EndElementData\n")
                .mesh()
                .fields()
                .get(0);
        assertArrayEquals(new double[] {2, 10, 10}, field.atCells());
        assertEquals(6, field.atNodes()[1]);
    }
}
