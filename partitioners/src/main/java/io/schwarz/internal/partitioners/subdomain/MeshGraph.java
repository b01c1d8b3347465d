package io.schwarz.internal.partitioners.subdomain;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.mesh.Mesh;
import io.schwarz.internal.datasets.mesh.Simplex;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A mesh's nodes, with the cells around each and the edges between them. */
public record MeshGraph(Mesh mesh, Buckets cellsAtNodes, Graph graph) implements Serializable {
    public static MeshGraph of(Mesh mesh) {
        Buckets around = mesh.cellsAtNodes();
        int corners = mesh.dimension() + 1;
        int[] start = new int[mesh.nodeCount() + 1];
        int[] seenFrom = new int[mesh.nodeCount()];
        IntList neighbours = new IntList();
        for (int node = 0; node < seenFrom.length; node++) {
            seenFrom[node] = node + 1;
            for (int a = around.start()[node]; a < around.start()[node + 1]; a++) {
                for (int c = 0; c < corners; c++) {
                    int other = mesh.cells()[corners * around.items()[a] + c];
                    if (seenFrom[other] != node + 1) {
                        seenFrom[other] = node + 1;
                        neighbours.add(other);
                    }
                }
            }
            start[node + 1] = neighbours.size();
        }
        return new MeshGraph(mesh, around, new Graph(start, neighbours.toArray()));
    }

    /**
     * For each entry of the graph, the sum of weight / length^2 over the cells at that edge. With the weight of a cell
     * as its coefficient times its volume, this has the size of the stiffness matrix's entry and is always positive.
     */
    public double[] edgeWeights(double[] cellWeights) {
        int corners = mesh.dimension() + 1;
        double[] edgeWeights = new double[graph.neighbours().length];
        double[] sums = new double[graph.size()];
        for (int node = 0; node < sums.length; node++) {
            for (int a = cellsAtNodes.start()[node]; a < cellsAtNodes.start()[node + 1]; a++) {
                int cell = cellsAtNodes.items()[a];
                for (int c = 0; c < corners; c++) {
                    sums[mesh.cells()[corners * cell + c]] += cellWeights[cell];
                }
            }
            for (int e = graph.start()[node]; e < graph.start()[node + 1]; e++) {
                int other = graph.neighbours()[e];
                edgeWeights[e] = sums[other] / Simplex.squaredDistance(mesh.points(), node, other);
                sums[other] = 0;
            }
            sums[node] = 0;
        }
        return edgeWeights;
    }

    /** The cells whose corners are all members of a neighbourhood, in increasing order. */
    public int[] cellsWithin(Neighbourhood near) {
        int width = mesh.dimension() + 1;
        BitSet touched = new BitSet();
        for (int node : near.members()) {
            for (int a = cellsAtNodes.start()[node]; a < cellsAtNodes.start()[node + 1]; a++) {
                touched.set(cellsAtNodes.items()[a]);
            }
        }
        return touched.stream()
                .filter(cell -> {
                    int least = 0;
                    for (int c = width * cell; c < width * (cell + 1); c++) {
                        least = Math.min(least, near.position(mesh.cells()[c]));
                    }
                    return least == 0;
                })
                .toArray();
    }

    /** The mesh of those cells, with the members as its nodes. It has no groups. */
    public Mesh region(Neighbourhood near, int[] cells) {
        int width = mesh.dimension() + 1;
        double[] points = new double[3 * near.size()];
        Arrays.setAll(points, i -> mesh.points()[3 * near.member(i / 3) + i % 3]);
        int[] corners = new int[width * cells.length];
        Arrays.setAll(corners, i -> near.position(mesh.cells()[width * cells[i / width] + i % width]));
        return new Mesh(
                mesh.dimension(),
                points,
                corners,
                List.of(),
                mesh.fields().stream()
                        .map(field -> field.on(near.members(), cells))
                        .toList());
    }
}
