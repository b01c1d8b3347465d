package io.schwarz.internal.datasets.mesh;

import io.schwarz.internal.datasets.collect.Buckets;
import java.util.Arrays;
import java.util.List;

/**
 * A mesh whose nodes and cells are numbered in Morton (Z) order, so that neighbours in space are near in memory. Mesh
 * generators number them almost at random, which makes every later pass several times slower.
 *
 * @param rank the new number of each node
 * @param cellRank the new number of each cell
 */
public record Renumbering(Mesh mesh, int[] rank, int[] cellRank) {
    public static Renumbering of(Mesh old) {
        int[] rank = curveRanks(old);
        double[] points = new double[old.points().length];
        for (int node = 0; node < rank.length; node++) {
            System.arraycopy(old.points(), 3 * node, points, 3 * rank[node], 3);
        }
        int width = old.dimension() + 1;
        int[] firstCorners = new int[old.cellCount()];
        Arrays.setAll(firstCorners, cell -> rank[old.cells()[width * cell]]);
        int[] cellOrder = Buckets.invert(firstCorners, 1, rank.length).items();
        int[] cellRank = new int[cellOrder.length];
        int[] cells = new int[old.cells().length];
        for (int cell = 0; cell < cellOrder.length; cell++) {
            cellRank[cellOrder[cell]] = cell;
            for (int c = 0; c < width; c++) {
                cells[width * cell + c] = rank[old.cells()[width * cellOrder[cell] + c]];
            }
        }
        List<Group> groups = old.groups().stream()
                .map(group -> new Group(
                        group.name(),
                        group.tag(),
                        group.dimension(),
                        lookUp(group.nodes(), rank),
                        lookUp(group.cells(), cellRank),
                        lookUp(group.facets(), rank)))
                .toList();
        int[] nodeOrder = Buckets.invert(rank, 1, rank.length).items();
        return new Renumbering(
                new Mesh(
                        old.dimension(),
                        points,
                        cells,
                        groups,
                        old.fields().stream()
                                .map(field -> field.on(nodeOrder, cellOrder))
                                .toList()),
                rank,
                cellRank);
    }

    /** A field on the renumbered nodes, in the order of the old ones. */
    public double[] restore(double[] field) {
        double[] restored = new double[field.length];
        Arrays.setAll(restored, node -> field[rank[node]]);
        return restored;
    }

    private static int[] lookUp(int[] indices, int[] table) {
        int[] values = new int[indices.length];
        Arrays.setAll(values, i -> table[indices[i]]);
        return values;
    }

    /** A key interleaves the bits of the coordinates, and has the node's number below them. */
    private static int[] curveRanks(Mesh mesh) {
        double[][] box = mesh.boundingBox();
        int axes = box[0][2] == box[1][2] ? 2 : 3;
        int indexBits = Integer.SIZE - Integer.numberOfLeadingZeros(mesh.nodeCount());
        int bits = (Long.SIZE - 1 - indexBits) / axes;
        double scale = ((1L << bits) - 1)
                / Math.max(box[1][0] - box[0][0], Math.max(box[1][1] - box[0][1], box[1][2] - box[0][2]));
        long[] keys = new long[mesh.nodeCount()];
        Arrays.setAll(keys, node -> {
            long key = 0;
            for (int axis = 0; axis < axes; axis++) {
                long at = (long) ((mesh.points()[3 * node + axis] - box[0][axis]) * scale);
                for (int bit = 0; bit < bits; bit++) {
                    key |= (at >> bit & 1) << (axes * bit + axis);
                }
            }
            return key << indexBits | node;
        });
        Arrays.sort(keys);
        int[] rank = new int[keys.length];
        for (int i = 0; i < keys.length; i++) {
            rank[(int) (keys[i] & ((1L << indexBits) - 1))] = i;
        }
        return rank;
    }
}
