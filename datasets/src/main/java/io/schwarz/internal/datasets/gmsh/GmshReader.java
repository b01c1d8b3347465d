package io.schwarz.internal.datasets.gmsh;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.io.ByteScanner;
import io.schwarz.internal.datasets.io.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Parses the sections of an MSH file. Lists grow with the data, so a false count in a header allocates nothing. */
final class GmshReader {
    private static final int[] NO_GROUPS = {};

    private final String name;
    private final ByteScanner in;
    private final MeshBuilder builder;
    private final Map<List<Integer>, int[]> groupsOfEntities = new HashMap<>();
    private final Set<List<Integer>> ghostEntities = new HashSet<>();
    private String version = "";
    private boolean binary;
    private int sizeBytes;
    private ByteOrder order = ByteOrder.LITTLE_ENDIAN;

    GmshReader(String name, InputStream stream) {
        this.name = name;
        this.in = new ByteScanner(name, stream);
        this.builder = new MeshBuilder(name);
    }

    GmshFile read() throws IOException {
        while (in.hasMore()) {
            String line = in.nextLine();
            if (line.matches("\\$\\w+")) {
                section(line.substring(1));
            } else if (version.isEmpty()) {
                break;
            }
        }
        if (version.isEmpty()) {
            throw new InputException(name + " is not a Gmsh mesh: it has no $MeshFormat section."
                    + " Export the mesh from Gmsh in format 4.1 or 2.2.");
        }
        return builder.build("gmsh " + version + (binary ? " binary" : " text"));
    }

    private void section(String section) throws IOException {
        boolean old = version.startsWith("2");
        switch (version.isEmpty() && !section.equals("MeshFormat") ? "" : section) {
            case "MeshFormat" -> format();
            case "PhysicalNames" -> names();
            case "Entities" -> entities(false);
            case "PartitionedEntities" -> entities(true);
            case "Nodes", "ParametricNodes" -> {
                if (old) {
                    nodeList(section.equals("ParametricNodes"));
                } else {
                    nodeBlocks();
                }
            }
            case "Elements" -> {
                if (old) {
                    elementList();
                } else {
                    elementBlocks();
                }
            }
            case "NodeData", "ElementData" -> {
                builder.data.read(section, in, binary ? order : null);
                return;
            }
            default -> {
                if (section.equals("Periodic")) {
                    builder.warn("its periodic links are ignored.");
                }
                in.skipPast("$End" + section);
                return;
            }
        }
        if (!in.nextWord().equals("$End" + section)) {
            throw in.error("$End" + section + " is expected: the section holds more than it declares.");
        }
    }

    private void format() throws IOException {
        version = in.nextWord();
        if (!version.matches("2(\\.\\d+)?|4\\.10*")) {
            throw in.error("MSH version " + version + " is not supported. Export the mesh in format 4.1 or 2.2.");
        }
        binary = in.nextLong() != 0;
        sizeBytes = (int) in.nextLong();
        if (binary) {
            in.skipLine();
            int one = integer();
            order = one == 1 ? order : ByteOrder.BIG_ENDIAN;
            if ((one != 1 && one != 1 << 24) || (sizeBytes != 8 && (sizeBytes != 4 || version.startsWith("2")))) {
                throw in.error("the binary header is damaged. Export the mesh again.");
            }
        }
    }

    private void names() throws IOException {
        for (long left = count(in.nextLong()); left > 0; left--) {
            int dimension = (int) in.nextLong();
            int tag = (int) in.nextLong();
            builder.name(dimension, tag, in.nextLine().replaceAll("^\"|\"$", ""));
        }
    }

    private void entities(boolean partitioned) throws IOException {
        beginData();
        if (partitioned) {
            size();
            for (long left = size(); left > 0; left--) {
                int ghost = integer();
                ghostEntities.addAll(List.of(List.of(2, ghost), List.of(3, ghost)));
                integer();
            }
        }
        long[] counts = {size(), size(), size(), size()};
        for (int dimension = 0; dimension < 4; dimension++) {
            for (long left = counts[dimension]; left > 0; left--) {
                int tag = integer();
                // An interface between partitions lists the groups of the entity that it lies in.
                boolean inherits = partitioned && integer() != dimension;
                if (partitioned) {
                    integer();
                    integers();
                }
                skipReals(dimension == 0 ? 3 : 6);
                int[] groups = integers();
                groupsOfEntities.put(List.of(dimension, tag), inherits ? NO_GROUPS : groups);
                ghostEntities.remove(List.of(dimension, tag));
                if (dimension > 0) {
                    integers();
                }
            }
        }
    }

    private void nodeList(boolean parametric) throws IOException {
        long count = count(in.nextLong());
        beginData();
        for (long i = 0; i < count; i++) {
            nodeTag(binary ? integer() : in.nextLong());
            point();
            if (parametric) {
                int dimension = integer();
                integer();
                skipReals(dimension % 3);
            }
            endRecord();
        }
    }

    private void nodeBlocks() throws IOException {
        for (long blocks = blockCount(); blocks > 0; blocks--) {
            int dimension = integer();
            integer();
            boolean parametric = integer() != 0;
            long count = size();
            for (long i = 0; i < count; i++) {
                nodeTag(size());
            }
            for (long i = 0; i < count; i++) {
                point();
                skipReals(parametric ? dimension : 0);
                endRecord();
            }
        }
    }

    private void elementList() throws IOException {
        long left = count(in.nextLong());
        beginData();
        while (left > 0) {
            long tag = binary ? 0 : in.nextLong();
            CellShape.Type type = type();
            long count = binary ? count(integer()) : 1;
            long tags = count(integer());
            for (long i = 0; i < count; i++) {
                tag = binary ? integer() : tag;
                int group = tags > 0 ? integer() : 0;
                for (long t = 1; t < tags; t++) {
                    integer();
                }
                element(tag, type, 4, group == 0 ? NO_GROUPS : new int[] {group}, true);
            }
            left -= count;
        }
    }

    private void elementBlocks() throws IOException {
        for (long blocks = blockCount(); blocks > 0; blocks--) {
            List<Integer> entity = List.of(integer(), integer());
            int[] groups = groupsOfEntities.getOrDefault(entity, NO_GROUPS);
            boolean wanted = !ghostEntities.contains(entity);
            CellShape.Type type = type();
            for (long left = size(); left > 0; left--) {
                element(size(), type, sizeBytes, groups, wanted);
            }
        }
    }

    private void element(long tag, CellShape.Type type, int tagBytes, int[] groups, boolean wanted) throws IOException {
        int[] corners = new int[type.shape().corners];
        for (int i = 0; i < type.nodes(); i++) {
            if (!binary && in.atLineEnd()) {
                throw in.error("element " + tag + " lists too few nodes for its type.");
            }
            long nodeTag = binary ? in.nextBinary(tagBytes, order) : in.nextLong();
            if (i < corners.length && wanted) {
                corners[i] = builder.node(nodeTag);
                if (corners[i] < 0) {
                    throw in.error("element " + tag + " uses node " + nodeTag + ", which is not in $Nodes.");
                }
            }
        }
        endRecord();
        if (wanted) {
            builder.element(tag, type, corners, groups);
        }
    }

    private long blockCount() throws IOException {
        beginData();
        long blocks = size();
        for (int i = 0; i < 3; i++) {
            size(); // the total, the least tag and the greatest
        }
        return blocks;
    }

    private void nodeTag(long tag) {
        if (!builder.addNode(tag)) {
            throw in.error("node " + tag + " is defined twice.");
        }
    }

    private void point() throws IOException {
        for (int axis = 0; axis < 3; axis++) {
            double value = real();
            if (!(Math.abs(value) < 1e50)) {
                throw in.error("a coordinate is " + Numbers.brief(value) + ".");
            }
            builder.addCoordinate(value);
        }
    }

    private CellShape.Type type() throws IOException {
        int number = integer();
        CellShape.Type type = CellShape.type(number);
        if (type == null) {
            throw in.error("element type " + number + " is not supported. Mesh with elements of order 1 or 2.");
        }
        return type;
    }

    private void beginData() throws IOException {
        if (binary) {
            in.skipLine();
        }
    }

    /** A text record that does not end with its line would shift every number after it. */
    private void endRecord() throws IOException {
        if (!binary && !in.atLineEnd()) {
            throw in.error("this line has too many numbers, or the one before has too few.");
        }
    }

    private int[] integers() throws IOException {
        IntList values = new IntList();
        for (long left = size(); left > 0; left--) {
            values.add(integer());
        }
        return values.toArray();
    }

    private int integer() throws IOException {
        long value = binary ? in.nextBinary(4, order) : in.nextLong();
        if (value != (int) value) {
            throw in.error(value + " is too large for a tag.");
        }
        return (int) value;
    }

    private long size() throws IOException {
        return count(binary ? in.nextBinary(sizeBytes, order) : in.nextLong());
    }

    private long count(long value) {
        if (value < 0) {
            throw in.error("a count or a tag is negative: " + value + ".");
        }
        return value;
    }

    private double real() throws IOException {
        return binary ? Double.longBitsToDouble(in.nextBinary(8, order)) : in.nextDouble();
    }

    private void skipReals(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            if (binary) {
                real();
            } else {
                in.nextWord();
            }
        }
    }
}
