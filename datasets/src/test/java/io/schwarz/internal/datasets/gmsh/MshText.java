package io.schwarz.internal.datasets.gmsh;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Writes one small mesh in every encoding of the format: two triangles and a quadrilateral, with awkward tags. */
final class MshText {
    private static final long[] TAGS = {70, 3, 12, 5, 9, 41, 8};
    // The last node is in no cell.
    private static final double[][] POINTS = {{0, 0}, {1, 0}, {2, 0}, {0, 1}, {1, 1}, {2, 1}, {9, 9}};
    // Type, group and nodes. The second triangle is clockwise.
    private static final int[][] ELEMENTS = {{1, 1, 70, 5}, {2, 1, 70, 3, 5}, {2, 1, 3, 5, 9}, {3, 2, 3, 12, 41, 9}};

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteOrder order;
    private final int sizeBytes;

    /** Text if the order is null. */
    private MshText(ByteOrder order, int sizeBytes) {
        this.order = order;
        this.sizeBytes = sizeBytes;
    }

    static byte[] of(String version, ByteOrder order, int sizeBytes) {
        MshText file = new MshText(order, sizeBytes);
        file.text("$MeshFormat\n" + version + (order == null ? " 0 " : " 1 ") + sizeBytes + "\n");
        if (order != null) {
            file.whole(4, 1);
        }
        file.text(
                "\n$EndMeshFormat\n$PhysicalNames\n2\n1 1 \"c\u00f4t\u00e9 gauche\"\n2 1 \"steel\"\n$EndPhysicalNames\n");
        if (version.equals("2.2")) {
            file.lists();
        } else {
            file.blocks();
        }
        file.text("\n$EndElements\n");
        return file.out.toByteArray();
    }

    private void lists() {
        text("$Nodes\n7\n");
        for (int i = 0; i < TAGS.length; i++) {
            whole(4, TAGS[i]).reals(POINTS[i][0], POINTS[i][1], 0).end();
        }
        text("\n$EndNodes\n$Elements\n4\n");
        for (int e = 0; e < ELEMENTS.length; e++) {
            int[] element = ELEMENTS[e];
            if (order == null) {
                whole(4, e + 1, element[0], 2, element[1], 1);
            } else {
                whole(4, element[0], 1, 2, e + 1, element[1], 1);
            }
            whole(4, Arrays.stream(element).skip(2).asLongStream().toArray()).end();
        }
    }

    private void blocks() {
        text("$Entities\n").whole(sizeBytes, 0, 1, 2, 0).end();
        for (int tag : new int[] {1, 1, 2}) {
            whole(4, tag)
                    .reals(0, 0, 0, 2, 1, 0)
                    .whole(sizeBytes, 1)
                    .whole(4, tag)
                    .whole(sizeBytes, 0)
                    .end();
        }
        text("\n$EndEntities\n$Nodes\n").whole(sizeBytes, 1, 7, 3, 70).end();
        whole(4, 2, 1, 1).whole(sizeBytes, 7).end().whole(sizeBytes, TAGS).end();
        for (double[] point : POINTS) {
            reals(point[0], point[1], 0, 0.25, 0.75).end();
        }
        text("\n$EndNodes\n$Elements\n").whole(sizeBytes, 4, 4, 1, 4).end();
        for (int e = 0; e < ELEMENTS.length; e++) {
            int[] element = ELEMENTS[e];
            whole(4, e == 0 ? 1 : 2, element[1], element[0]).whole(sizeBytes, 1).end();
            whole(sizeBytes, e + 1)
                    .whole(
                            sizeBytes,
                            Arrays.stream(element).skip(2).asLongStream().toArray())
                    .end();
        }
    }

    private MshText text(String text) {
        out.writeBytes(text.getBytes(StandardCharsets.UTF_8));
        return this;
    }

    private MshText end() {
        return order == null ? text("\n") : this;
    }

    private MshText whole(int bytes, long... values) {
        for (long value : values) {
            if (order == null) {
                text(value + " ");
            } else {
                ByteBuffer buffer = ByteBuffer.allocate(bytes).order(order);
                out.writeBytes((bytes == 4 ? buffer.putInt((int) value) : buffer.putLong(value)).array());
            }
        }
        return this;
    }

    private MshText reals(double... values) {
        for (double value : values) {
            if (order == null) {
                text(value + " ");
            } else {
                whole(8, Double.doubleToLongBits(value));
            }
        }
        return this;
    }
}
