package io.schwarz.internal.datasets.gmsh;

import org.jspecify.annotations.Nullable;

/** The shapes of Gmsh's elements. Corners come first among an element's nodes, whatever its order. */
enum CellShape {
    POINT(0, 1, new int[][] {{15, 1}}),
    LINE(1, 2, new int[][] {{1, 2}, {8, 3}, {26, 4}, {27, 5}, {28, 6}}),
    TRIANGLE(2, 3, new int[][] {{2, 3}, {9, 6}, {20, 9}, {21, 10}, {22, 12}, {23, 15}, {24, 15}, {25, 21}}),
    QUADRILATERAL(2, 4, new int[][] {{3, 4}, {10, 9}, {16, 8}, {36, 16}, {37, 25}, {38, 36}}),
    TETRAHEDRON(3, 4, new int[][] {{4, 4}, {11, 10}, {29, 20}, {30, 35}, {31, 56}}),
    PYRAMID(3, 5, new int[][] {{7, 5}, {14, 14}, {19, 13}, {118, 30}}),
    PRISM(3, 6, new int[][] {{6, 6}, {13, 18}, {18, 15}, {90, 40}}),
    HEXAHEDRON(3, 8, new int[][] {{5, 8}, {12, 27}, {17, 20}, {92, 64}, {93, 125}});

    /** A shape at some polynomial order. */
    record Type(CellShape shape, int nodes) {}

    private static final @Nullable Type[] TYPES = new Type[128];

    static {
        for (CellShape shape : values()) {
            for (int[] numberAndNodes : shape.types) {
                TYPES[numberAndNodes[0]] = new Type(shape, numberAndNodes[1]);
            }
        }
    }

    final int dimension;
    final int corners;
    private final int[][] types;

    CellShape(int dimension, int corners, int[][] types) {
        this.dimension = dimension;
        this.corners = corners;
        this.types = types;
    }

    /** The element type with Gmsh's number, or null. */
    static @Nullable Type type(int number) {
        return number >= 0 && number < TYPES.length ? TYPES[number] : null;
    }
}
