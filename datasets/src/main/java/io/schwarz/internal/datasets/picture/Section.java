package io.schwarz.internal.datasets.picture;

import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.datasets.mesh.Mesh;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Triangles on which to draw a domain's fields: the domain itself, a sample of a fine grid, or a cut through a solid at
 * half its height. Each of their nodes lies on an edge of the domain.
 *
 * @param nodes the domain's nodes that are needed, rising
 * @param ends for each node of the triangles, its edge's two places among those
 * @param fractions how far along that edge it lies
 */
public record Section(Domain triangles, int[] nodes, int[] ends, double[] fractions) {
    /** A grid is sampled to at most so many cells along an axis. */
    public static Section of(Domain domain, int most) {
        if (domain instanceof Grid grid) {
            Grid flat = new Grid(Math.min(grid.nx(), most), Math.min(grid.ny(), most), 0);
            int row = flat.nx() + 1;
            return atNodes(
                    flat,
                    IntStream.range(0, flat.nodeCount())
                            .map(node -> grid.node(
                                    nearest(node % row, flat.nx(), grid.nx()),
                                    nearest(node / row, flat.ny(), grid.ny()),
                                    grid.nz() / 2))
                            .toArray());
        }
        return domain.dimension() == 2
                ? atNodes(domain, IntStream.range(0, domain.nodeCount()).toArray())
                : cut(domain.toMesh());
    }

    private static int nearest(int index, int cells, int fineCells) {
        return (int) Math.round((double) index * fineCells / cells);
    }

    private static Section atNodes(Domain triangles, int[] nodes) {
        int[] ends = new int[2 * nodes.length];
        Arrays.setAll(ends, i -> i / 2);
        return new Section(triangles, nodes, ends, new double[nodes.length]);
    }

    /** The plane goes through the centre of the cell that is nearest to half the height, so it cuts at least that. */
    private static Section cut(Mesh mesh) {
        double[] points = mesh.points();
        int[] cells = mesh.cells();
        double[][] box = mesh.boundingBox();
        double middle = (box[0][2] + box[1][2]) / 2;
        double level = Double.POSITIVE_INFINITY;
        for (int c = 0; c < cells.length; c += 4) {
            double centre = (points[3 * cells[c] + 2]
                            + points[3 * cells[c + 1] + 2]
                            + points[3 * cells[c + 2] + 2]
                            + points[3 * cells[c + 3] + 2])
                    / 4;
            level = Math.abs(centre - middle) < Math.abs(level - middle) ? centre : level;
        }
        int[] edges = crossings(mesh, level);
        int[] nodes = Arrays.stream(edges).sorted().distinct().toArray();
        double[] fractions = new double[edges.length / 2];
        double[] flat = new double[3 * fractions.length];
        for (int k = 0; k < fractions.length; k++) {
            int a = 3 * edges[2 * k];
            int b = 3 * edges[2 * k + 1];
            fractions[k] = (level - points[a + 2]) / (points[b + 2] - points[a + 2]);
            flat[3 * k] = points[a] + fractions[k] * (points[b] - points[a]);
            flat[3 * k + 1] = points[a + 1] + fractions[k] * (points[b + 1] - points[a + 1]);
        }
        return new Section(
                new Mesh(2, flat, IntStream.range(0, fractions.length).toArray(), List.of()),
                nodes,
                Arrays.stream(edges)
                        .map(node -> Arrays.binarySearch(nodes, node))
                        .toArray(),
                fractions);
    }

    /** Three edges for each triangle of the cut. A cell has three that cross, or four, which make two triangles. */
    private static int[] crossings(Mesh mesh, double level) {
        IntList edges = new IntList();
        int[] found = new int[8];
        for (int c = 0; c < mesh.cells().length; c += 4) {
            int count = 0;
            int low = 0;
            for (int corner = c; corner < c + 4; corner++) {
                low += mesh.points()[3 * mesh.cells()[corner] + 2] < level ? 1 : 0;
            }
            for (int pair = 0; pair < 16 && low % 4 > 0; pair++) {
                int below = mesh.cells()[c + pair / 4];
                int above = mesh.cells()[c + pair % 4];
                if (mesh.points()[3 * below + 2] < level && mesh.points()[3 * above + 2] >= level) {
                    found[count++] = below;
                    found[count++] = above;
                }
            }
            for (int first = 0; first + 6 <= count; first += 2) {
                edges.addAll(Arrays.copyOfRange(found, first, first + 6));
            }
        }
        return edges.toArray();
    }

    /** A field on the triangles, from its values at {@link #nodes}. */
    public double[] interpolated(double[] values) {
        double[] field = new double[fractions.length];
        Arrays.setAll(field, k -> values[ends[2 * k]] + fractions[k] * (values[ends[2 * k + 1]] - values[ends[2 * k]]));
        return field;
    }

    /** Likewise, but each value is that of the nearer node. */
    public double[] nearest(double[] values) {
        double[] field = new double[fractions.length];
        Arrays.setAll(field, k -> values[ends[2 * k + (fractions[k] > 0.5 ? 1 : 0)]]);
        return field;
    }
}
