package io.schwarz.internal.partitioners.subdomain;

import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.mesh.Grid;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/** Makes patches from boxes of a grid. A grid's boxes have few shapes, and each is worked out once. */
final class BoxPatches {
    private record Key(int width, int height, int depth, BitSet free) {}

    private record Template(int[] nodes, Patch.Shape shape) {}

    private final Grid grid;
    private final BitSet fixed;
    private final Map<Key, Template> templates = new HashMap<>();

    BoxPatches(Grid grid, BitSet fixed) {
        this.grid = grid;
        this.fixed = fixed;
    }

    /** The patch between two corners. If it {@code changes} nodes, those are the ones with all their cells in it. */
    Patch between(int[] from, int[] to, boolean changes) {
        BitSet free = changes ? freeNodes(from, to) : new BitSet();
        Template template = templates.computeIfAbsent(
                new Key(to[0] - from[0], to[1] - from[1], to[2] - from[2], free), this::template);
        int origin = grid.node(from[0], from[1], from[2]);
        int[] nodes = template.nodes.clone();
        for (int i = 0; i < nodes.length; i++) {
            nodes[i] += origin;
        }
        return new Patch(nodes, grid.firstCell(from[0], from[1], from[2]), template.shape);
    }

    private BitSet freeNodes(int[] from, int[] to) {
        int[] first = new int[3];
        int[] last = new int[3];
        for (int axis = 0; axis < 3; axis++) {
            first[axis] = from[axis] == 0 ? 0 : from[axis] + 1;
            last[axis] = to[axis] == grid.size(axis) ? to[axis] : to[axis] - 1;
        }
        BitSet free = new BitSet();
        for (int k = first[2]; k <= last[2]; k++) {
            for (int j = first[1]; j <= last[1]; j++) {
                int row = (to[0] - from[0] + 1) * (j - from[1] + (to[1] - from[1] + 1) * (k - from[2])) - from[0];
                int gridRow = grid.node(0, j, k);
                for (int i = first[0]; i <= last[0]; i++) {
                    free.set(row + i, !fixed.get(gridRow + i));
                }
            }
        }
        return free;
    }

    private Template template(Key key) {
        int row = key.width + 1;
        int layer = row * (key.height + 1);
        IntUnaryOperator inGrid = i -> grid.node(i % row, i % layer / row, i / layer);
        Numbering nodes = new Numbering();
        key.free.stream().forEach(i -> nodes.add(inGrid.applyAsInt(i)));
        IntList cells = new IntList();
        IntList corners = new IntList();
        int[] corner = new int[grid.dimension() + 1];
        for (int box = 0; box < key.width * key.height * Math.max(key.depth, 1); box++) {
            int first = grid.firstCell(box % key.width, box / key.width % key.height, box / key.width / key.height);
            for (int cell = first; cell < first + grid.cellsPerBox(); cell++) {
                cells.add(cell);
                grid.corners(cell, corner);
                for (int node : corner) {
                    corners.add(nodes.add(node));
                }
            }
        }
        return new Template(
                nodes.intKeys(), new Patch.Shape(cells.toArray(), corners.toArray(), key.free.cardinality(), true));
    }
}
