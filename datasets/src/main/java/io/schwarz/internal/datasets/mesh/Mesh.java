package io.schwarz.internal.datasets.mesh;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;

/**
 * An unstructured mesh.
 *
 * @param points x, y and z of each node
 * @param cells the {@code dimension + 1} nodes of each cell, in either orientation
 */
public record Mesh(int dimension, double[] points, int[] cells, List<Group> groups, List<Field> fields)
        implements Domain {
    public Mesh(int dimension, double[] points, int[] cells, List<Group> groups) {
        this(dimension, points, cells, groups, List.of());
    }

    @Override
    public int nodeCount() {
        return points.length / 3;
    }

    @Override
    public int cellCount() {
        return cells.length / (dimension + 1);
    }

    @Override
    public void corners(int cell, int[] nodes) {
        for (int c = 0; c <= dimension; c++) {
            nodes[c] = cells[(dimension + 1) * cell + c];
        }
    }

    @Override
    public void position(int node, double[] xyz) {
        xyz[0] = points[3 * node];
        xyz[1] = points[3 * node + 1];
        xyz[2] = points[3 * node + 2];
        for (int k = 3; k < xyz.length; k++) {
            xyz[k] = fields.get(k - 3).atNodes()[node];
        }
    }

    @Override
    public Mesh toMesh() {
        return this;
    }

    /** The cells around each node. */
    public Buckets cellsAtNodes() {
        return Buckets.invert(cells, dimension + 1, nodeCount());
    }

    /** The cell's area or volume. */
    public double measure(int cell) {
        return Simplex.measure(dimension, points, cells, (dimension + 1) * cell);
    }

    @Override
    public double[][] boundingBox() {
        double[][] box = {Arrays.copyOf(points, 3), Arrays.copyOf(points, 3)};
        for (int i = 0; i < points.length; i++) {
            box[0][i % 3] = Math.min(box[0][i % 3], points[i]);
            box[1][i % 3] = Math.max(box[1][i % 3], points[i]);
        }
        return box;
    }

    @Override
    public double[] masses(int[] nodes) {
        double[] all = new double[nodeCount()];
        for (int cell = 0; cell < cellCount(); cell++) {
            double share = measure(cell) / (dimension + 1);
            for (int c = 0; c <= dimension; c++) {
                all[cells[(dimension + 1) * cell + c]] += share;
            }
        }
        return Arrays.stream(nodes).mapToDouble(node -> all[node]).toArray();
    }

    @Override
    public BitSet boundary() {
        BitSet boundary = new BitSet(nodeCount());
        Arrays.stream(boundaryFacets()).forEach(boundary::set);
        return boundary;
    }

    @Override
    public int[] boundaryFacets() {
        Buckets around = cellsAtNodes();
        long[] unpaired = unpairedFacets();
        IntList boundary = new IntList();
        long[] facets = new long[64];
        for (int node = 0; node < nodeCount(); node++) {
            if (unpaired[node] == 0) {
                continue;
            }
            int most = dimension * (around.start()[node + 1] - around.start()[node]);
            facets = facets.length < most ? new long[most] : facets;
            int count = 0;
            for (int a = around.start()[node]; a < around.start()[node + 1]; a++) {
                count = addFacetsFrom(node, around.items()[a], facets, count);
            }
            Arrays.sort(facets, 0, count);
            for (int f = 0; f < count; f++) {
                if ((f == 0 || facets[f - 1] != facets[f]) && (f == count - 1 || facets[f + 1] != facets[f])) {
                    boundary.addAll(Arrays.copyOf(
                            new int[] {node, (int) (facets[f] >> 32), (int) facets[f]}, dimension));
                }
            }
        }
        return boundary.toArray();
    }

    /**
     * For each node, the exclusive or of the hashes of the facets at it. Those that two cells share cancel, so it is 0
     * inside.
     */
    private long[] unpairedFacets() {
        long[] hashes = new SplittableRandom(0).longs(nodeCount()).toArray();
        long[] unpaired = new long[nodeCount()];
        for (int first = 0; first < cells.length; first += dimension + 1) {
            addFacetHashes(first, hashes, unpaired);
        }
        return unpaired;
    }

    private void addFacetHashes(int first, long[] hashes, long[] unpaired) {
        long sum = 0;
        for (int c = first; c <= first + dimension; c++) {
            sum += hashes[cells[c]];
        }
        long all = 0;
        for (int c = first; c <= first + dimension; c++) {
            long facet = sum - hashes[cells[c]];
            long opposite = (facet ^ facet >>> 32) * 0x9E3779B97F4A7C15L;
            all ^= opposite;
            unpaired[cells[c]] ^= opposite;
        }
        for (int c = first; c <= first + dimension; c++) {
            unpaired[cells[c]] ^= all;
        }
    }

    /**
     * Adds the cell's facets whose lowest node is {@code node}, each as its other two nodes, or its other one twice.
     */
    private int addFacetsFrom(int node, int cell, long[] facets, int count) {
        int first = (dimension + 1) * cell;
        int added = count;
        for (int a = first; a <= first + dimension; a++) {
            for (int b = first; b <= first + dimension && cells[a] > node; b++) {
                if (dimension == 2 ? a == b : cells[b] > cells[a]) {
                    facets[added++] = (long) cells[a] << 32 | cells[b];
                }
            }
        }
        return added;
    }
}
